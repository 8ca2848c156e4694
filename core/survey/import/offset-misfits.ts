// The shots, receivers and traces that disagree with their offset words, in a survey where the others agree.
import { sharedFilter } from '../../base/arrays.ts';
import { median, quantile } from '../../base/numbers.ts';
import { numbered, roughly } from '../../base/wording.ts';
import { spreadTraces } from '../../formats/segy/choose-layout.ts';
import type { Geometry } from '../survey.ts';
import { readColumn } from './columns.ts';
import type { Findings } from './findings.ts';
import { recordsOf, tracesNamed } from './keys.ts';
import type { Scan } from './scan.ts';

const SAMPLED_TRACES = 2000;
/** In the unit of the words, which may be cut to a whole number, as each coordinate may. */
const ROUNDING = 2.5;
/** Where the words are nominal, a misfit counts from this many times the usual one. */
const BEYOND_USUAL = 4;
/** Share of a station's traces. At a bend of the line, nominal words still fit the nearest ones. */
const THROUGHOUT = 0.9;

export function checkOffsetMisfits(
  scan: Scan,
  { live, offset, stations }: Geometry,
  receiverIds: readonly string[],
  metresPerUnit: number,
  findings: Findings,
): void {
  const words = readColumn(scan, 'offset');
  const stated = sharedFilter(live, (trace) => words[trace] !== 0);
  const misfit = (trace: number): number => Math.abs(Math.abs(words[trace]) * metresPerUnit - offset[trace]);
  const sampled = spreadTraces(stated.length, SAMPLED_TRACES).map((k) => misfit(stated[k]));
  const [rounding, usual] = [ROUNDING * metresPerUnit, quantile(sampled, 0.7)];
  const nominal = Math.max(rounding, BEYOND_USUAL * usual);
  // Where many words are exact, even a large part of the survey that is wrong throughout stands out.
  const least = quantile(sampled, 0.25) <= rounding / 4 ? rounding : nominal;
  let unexplained = Array.from(sharedFilter(stated, (trace) => misfit(trace) > least));
  if (unexplained.length === 0) return;
  const by = (traces: number[]): string => `by about ${roughly(median(traces.map(misfit)))} m`;
  const cure = 'The coordinates are used; check them, or exclude what is misplaced.';

  /** Takes the misfits of those groups in which most traces are. */
  const takeGroups = (keyOf: (trace: number) => number): number[] => {
    const groups = Map.groupBy(unexplained, keyOf);
    const sizes = new Map<number, number>();
    for (const trace of stated)
      if (groups.has(keyOf(trace))) sizes.set(keyOf(trace), (sizes.get(keyOf(trace)) ?? 0) + 1);
    const wrong = new Set(
      [...groups].flatMap(([key, traces]) => {
        const far = traces.filter((trace) => misfit(trace) > nominal);
        return far.length > sizes.get(key)! / 2 || traces.length > THROUGHOUT * sizes.get(key)! ? key : [];
      }),
    );
    const isWrong = (trace: number): boolean => wrong.has(keyOf(trace));
    const taken = unexplained.filter(isWrong);
    unexplained = unexplained.filter((trace) => !isWrong(trace));
    return taken;
  };
  const { source, receiver } = stations;
  const record = readColumn(scan, 'record');
  const ofShots = takeGroups((trace) => record[trace] * source.count + source.ofTrace[trace]);
  const ofReceivers = takeGroups((trace) => receiver.ofTrace[trace]);
  const disagree = (what: string, traces: number[]): void =>
    findings.warn(`The offset words (bytes 37-40) disagree with the coordinates of ${what}, ${by(traces)}. ${cure}`);
  if (ofShots.length) disagree(recordsOf(scan, ofShots), ofShots);
  if (ofReceivers.length) {
    const wrong = Int32Array.from(new Set(ofReceivers.map((trace) => receiver.ofTrace[trace]))).sort();
    const place = `(${receiver.x[wrong[0]].toFixed(1)}, ${receiver.y[wrong[0]].toFixed(1)})`;
    const ids = Array.from(wrong, (station) => receiverIds[station]);
    disagree(`${numbered('receiver', ids)}, ${wrong.length > 1 ? 'the first ' : ''}at ${place}`, ofReceivers);
  }
  // Nominal words stray furthest at the bends of a line, so there single traces tell nothing.
  if (unexplained.length && usual <= rounding)
    disagree(`${tracesNamed(unexplained)}, of ${recordsOf(scan, unexplained)}`, unexplained);
}
