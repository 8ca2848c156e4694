import { indexRange } from '../base/arrays.ts';
import { quantile } from '../base/numbers.ts';
import { spreadOut } from '../moveout/analysis-sites.ts';
import { binGathers, supergather } from '../moveout/bin-gathers.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';

/** The traces around one bin, by rising offset. */
export interface TestGather {
  readonly bin: number;
  readonly traces: Int32Array;
}

/** A gather grows until it has this many traces, or reaches `MOST_MARGIN` bins each way: dip smears wider ones. */
const WANTED_TRACES = 24;
const MOST_MARGIN = 3;
const MOST_TRACES = 40;
const LEAST_TRACES = 4;
/** Gathers with less than this share of the usual number of traces see too few offsets. */
const LEAST_SHARE = 0.5;
const BINS_LOOKED_AT = 400;

/**
 * Two sets of up to `most` supergathers all over the survey, which share no trace: one to choose on, and one to judge
 * the choice.
 */
export function testGathers(
  { survey, traces }: TraceSource,
  most: number,
): Record<'choosing' | 'heldOut', TestGather[]> {
  const { bins, offset } = survey;
  const byBin = binGathers(survey, traces);
  for (let margin = 0; ; margin++) {
    const isCentre = (place: number, size: number): boolean => place % (2 * margin + 1) === Math.min(margin, size - 1);
    const centres = indexRange(0, bins.x.length).filter(
      (bin) => isCentre(bin % bins.columns, bins.columns) && isCentre(Math.floor(bin / bins.columns), bins.rows),
    );
    const all = spreadOut(centres, BINS_LOOKED_AT)
      .map((bin) => ({ bin, traces: supergather(byBin, bin, margin, bins) }))
      .filter((gather) => gather.traces.length > 0);
    const usual = quantile(
      all.map((gather) => gather.traces.length),
      0.75,
    );
    if (usual < WANTED_TRACES && margin < MOST_MARGIN) continue;
    const full = all.filter((gather) => gather.traces.length >= Math.max(LEAST_TRACES, LEAST_SHARE * usual));
    const { source, receiver } = survey.stations;
    const byOffset = (a: number, b: number): number =>
      offset[a] - offset[b] || source.ofTrace[a] - source.ofTrace[b] || receiver.ofTrace[a] - receiver.ofTrace[b];
    const gathers = spreadOut(full, 2 * most).map(({ bin, traces: own }) => ({
      bin,
      traces: Int32Array.from(spreadOut(own.toSorted(byOffset), MOST_TRACES)),
    }));
    return { choosing: gathers.filter((_, k) => k % 2 === 0), heldOut: gathers.filter((_, k) => k % 2 === 1) };
  }
}
