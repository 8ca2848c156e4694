import { defineTask } from '../base/job.ts';
import { blockFrom, packBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { spreadOut } from '../moveout/analysis-sites.ts';
import { binsOf, widen } from '../moveout/bin-gathers.ts';
import { nmo } from '../moveout/nmo.ts';
import { pickPanel } from '../moveout/pick-panel.ts';
import { dominantPeriod, scanVelocities, semblanceOf } from '../moveout/semblance.ts';
import type { VelocityFunction } from '../moveout/velocity-field.ts';
import { applyAgc } from '../signal/gain.ts';
import type { Survey } from '../survey/survey.ts';
import type { TraceSource } from '../survey/trace-source.ts';
import type { OffsetGather } from './csp.ts';
import { readPacked, tracesOfBin, type Traces } from './gather.ts';

const MOST_TRACES = 240;
const TRIAL_VELOCITIES = 121;
/** Gain windows in a trace. Without gain, first breaks and ground roll would set the period and the semblance. */
const AGC_WINDOWS = 6;

/** The traces of a bin and of those within `margin` bins of it, by offset. */
export function supergatherTraces(survey: Survey, bin: number, margin: number): Int32Array {
  const { bins, offset } = survey;
  const centre = { column: bin % bins.columns, row: Math.floor(bin / bins.columns), columns: 1, rows: 1 };
  const traces = binsOf(widen(centre, margin, bins), bins).flatMap((near) => Array.from(tracesOfBin(survey, near)));
  return Int32Array.from(
    spreadOut(
      traces.sort((a, b) => offset[a] - offset[b]),
      MOST_TRACES,
    ),
  );
}

export function readSupergather(source: TraceSource, bin: number, margin: number): OffsetGather {
  const traces = supergatherTraces(source.survey, bin, margin);
  return { ...readPacked(source, traces), offsets: Float64Array.from(traces, (trace) => source.survey.offset[trace]) };
}

export interface SemblanceChoice {
  readonly gather: OffsetGather;
  /** The slowest and the fastest trial velocity, in m/s. */
  readonly range: readonly [number, number];
  readonly stretch: number;
}

/** A row of semblance for each of some evenly spaced velocities, and the events that stand out of it. */
export interface Semblance extends Traces {
  readonly velocities: Float64Array;
  readonly suggested: Pick<VelocityFunction, 'times' | 'velocities'>;
}

export const semblanceTask = defineTask('views/semblance', ({ gather, range, stretch }: SemblanceChoice): Semblance => {
  const { time, offsets } = gather;
  const step = (range[1] - range[0]) / (TRIAL_VELOCITIES - 1);
  const velocities = Float64Array.from({ length: TRIAL_VELOCITIES }, (_, trial) => range[0] + trial * step);
  const panel = withHeap(() => {
    const block = blockFrom(gather.samples, time.samples);
    applyAgc(block, block.samples / AGC_WINDOWS);
    const period = dominantPeriod(block, time.interval);
    return scanVelocities([{ block, offsets }], { time, velocities, window: period, stretch });
  });
  const picks = pickPanel(panel);
  return {
    time,
    velocities,
    samples: semblanceOf(panel),
    suggested: { times: picks.times, velocities: picks.velocities },
  };
});

/** The gather with its moveout taken out, given an rms velocity per sample. */
export function flatten(
  { time, offsets, samples }: OffsetGather,
  velocities: Float32Array,
  stretch: number,
): OffsetGather {
  const flat = withHeap(() => packBlock(nmo(blockFrom(samples, time.samples), { time, offsets, velocities, stretch })));
  return { time, offsets, samples: flat };
}
