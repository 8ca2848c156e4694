import { defineTask } from '../base/job.ts';
import { cspScanTask, offsetClasses } from '../imaging/migration/csp-semblance.ts';
import { planMigration } from '../imaging/migration/plan.ts';
import { blockFrom, packBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { tracesNear } from '../mapping/gathers.ts';
import { placeOfBin } from '../mapping/places.ts';
import { spreadOut } from '../moveout/analysis-sites.ts';
import { nmo } from '../moveout/nmo.ts';
import { pickPanel } from '../moveout/pick-panel.ts';
import { analysisSource, periodOf } from '../moveout/pick-velocities.ts';
import { dominantPeriod, scanVelocities, semblanceOf, type VelocityPanel } from '../moveout/semblance.ts';
import type { VelocityField, VelocityFunction } from '../moveout/velocity-field.ts';
import { balanceRoughly } from '../signal/gain.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import type { CspChoice, OffsetGather } from './csp.ts';
import { readPacked, tracesAround, type Traces } from './gather.ts';

const MOST_TRACES = 240;
/** Classes of offset in a CSP scan. With fewer, no peak of a single gather stands out of noise enough to be picked. */
const CSP_CLASSES = 16;
/** Semblance fades where the mute leaves so few pairs of traces that they may agree by chance. */
const FEW_PAIRS = 12;
const TRIALS = 101;

/** The traces within `margin` bins of a bin, by offset. Converted waves are binned as their stacks are. */
export function readSupergather(source: TraceSource, bin: number, margin: number, gamma: number): OffsetGather {
  const { offset } = source.survey;
  const all = tracesAround(source.survey, bin, margin, gamma).sort((a, b) => offset[a] - offset[b]);
  const traces = Int32Array.from(spreadOut(all, MOST_TRACES));
  return { ...readPacked(source, traces), offsets: Float64Array.from(traces, (trace) => offset[trace]) };
}

/** The slowest and the fastest trial velocity, in m/s. */
type VelocityRange = readonly [number, number];

/** A row of semblance for each of some evenly spaced velocities, and the events that stand out of it. */
export interface Semblance extends Traces {
  readonly velocities: Float64Array;
  readonly suggested: Pick<VelocityFunction, 'times' | 'velocities'>;
}

function trialsOver([slowest, fastest]: VelocityRange): number[] {
  return Array.from({ length: TRIALS }, (_, trial) => slowest + (trial * (fastest - slowest)) / (TRIALS - 1));
}

function semblanceFrom(panel: VelocityPanel): Semblance {
  const { times, velocities } = pickPanel(panel);
  const { pairs } = panel;
  const samples = semblanceOf(panel).map((value, at) => (value * pairs[at]) / (pairs[at] + FEW_PAIRS));
  return {
    time: panel.time,
    velocities: Float64Array.from(panel.velocities),
    samples,
    suggested: { times, velocities },
  };
}

interface CmpScan {
  readonly gather: OffsetGather;
  readonly range: VelocityRange;
  readonly stretch: number;
}

export const cmpSemblanceTask = defineTask('views/cmp semblance', ({ gather, range, stretch }: CmpScan): Semblance =>
  withHeap(() => {
    const { time, offsets } = gather;
    const block = blockFrom(gather.samples, time.samples);
    balanceRoughly(block);
    const window = dominantPeriod(block, time.interval);
    return semblanceFrom(
      scanVelocities([{ block, offsets }], { time, velocities: trialsOver(range), window, stretch }),
    );
  }),
);

interface CspScan extends CspChoice {
  readonly velocity: VelocityField;
  readonly range: VelocityRange;
}

/** Migration's own scan. Plain semblance across the gather would take the edge of the aperture for a faster event. */
export const cspSemblanceTask = defineTask('views/csp semblance', (scan: CspScan): Semblance => {
  const { bin, aperture, velocity, gamma, range } = scan;
  const period = periodOf(scan.source);
  const source = analysisSource(scan.source, period);
  const migration = planMigration(source, velocity, { aperture, gamma });
  const places = [placeOfBin(source.survey, bin)];
  const classes = offsetClasses({ ...source, traces: tracesNear(source, migration.mapping, places) }, CSP_CLASSES);
  return semblanceFrom(cspScanTask.run({ migration, classes, places, period, velocities: trialsOver(range) }));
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
