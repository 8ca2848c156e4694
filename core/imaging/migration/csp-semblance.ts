import { groupBy, membersOf } from '../../base/arrays.ts';
import { defineTask, spans, type Job } from '../../base/job.ts';
import { quantile } from '../../base/numbers.ts';
import { allocateBlock, packBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { formGathers } from '../../mapping/gathers.ts';
import type { Place } from '../../mapping/places.ts';
import { timeRelation } from '../../mapping/time-relations.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { balanceForCoherence, smoothRow } from '../../moveout/coherence.ts';
import type { VelocityPanel } from '../../moveout/semblance.ts';
import { smoothStep } from '../../signal/filter.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { createStore, writeStored, type TraceStore } from '../../survey/traces/trace-store.ts';
import { KirchhoffNmo, shapeWavelet } from './kirchhoff.ts';
import type { Migration } from './plan.ts';

interface SiteScan {
  readonly migration: Migration;
  readonly classes: readonly Int32Array[];
  readonly places: readonly Place[];
  /** The hyperbolas' trial velocities, rising. */
  readonly velocities: readonly number[];
  /** The dominant period, in seconds. */
  readonly period: number;
  /** The migration's source from `storeBalanced`. Without it, traces are balanced as they are read. */
  readonly balanced?: TraceSource;
}

const OFFSET_CLASSES = 6;
const FADE_PERIODS = 3;
const TILE_SAMPLES = 2 ** 21;

/** The source's traces in classes of offset that hold about as many each. */
export function offsetClasses({ survey, traces }: TraceSource, count = OFFSET_CLASSES): Int32Array[] {
  const offsets = spreadOut(traces, 2000).map((trace) => survey.offset[trace]);
  const edges = Array.from({ length: count - 1 }, (_, k) => quantile(offsets, (k + 1) / count));
  const classOf = survey.offset.map((offset) => edges.findLastIndex((edge) => edge < offset) + 1);
  const groups = groupBy(traces, classOf, count);
  return Array.from({ length: count }, (_, k) => membersOf(groups, k)).filter((members) => members.length > 0);
}

/** Gains the traces and fades their ends, which would otherwise migrate into an event that fits any velocity. */
function balance(batch: TraceBlock, source: TraceSource, period: number): void {
  balanceForCoherence(batch, source, period);
  const length = Math.min(batch.samples, Math.ceil(FADE_PERIODS * (period / source.time.interval)));
  const fade = Float32Array.from({ length }, (_, k) => smoothStep(1 - (k + 1) / length));
  for (let row = 0; row < batch.count; row++) {
    const first = row * batch.stride + batch.samples - length;
    for (let k = 0; k < length; k++) batch.data[first + k] *= fade[k];
  }
}

export const balanceTask = defineTask(
  'imaging/csp-balance',
  ({ source, store, period }: { source: TraceSource; store: TraceStore; period: number }): void =>
    withHeap(() => {
      const block = readSource(source, source.traces);
      balance(block, source, period);
      writeStored(store, source.traces, block);
    }),
);

/** Shifts, filters and gains the traces once, for scans that read each at many sites. */
export async function storeBalanced(job: Job, source: TraceSource, period: number): Promise<TraceSource> {
  const { survey, traces, time } = source;
  const store = createStore(job, survey, traces, time);
  const tiles = spans(traces.length, TILE_SAMPLES / time.samples).map(({ first, count }) => ({
    source: { ...source, traces: traces.subarray(first, first + count) },
    store,
    period,
  }));
  await job.each('Balancing traces', balanceTask, tiles);
  return { survey, traces, time, store };
}

/** For each place, the stack of one class's gather at every trial velocity, a row each. */
function trialStacks({ migration, places, velocities, period, balanced }: SiteScan, traces: Int32Array): TraceBlock[] {
  const { source, mapping, summation, time } = migration;
  const condition = balanced ? undefined : (batch: TraceBlock): void => balance(batch, source, period);
  const relation = timeRelation(source.survey, mapping);
  const gathers = formGathers({ ...(balanced ?? source), traces }, mapping, relation, places, condition);
  const stacks = places.map(() => allocateBlock(velocities.length, time.samples));
  const nmo = new KirchhoffNmo(summation, time.samples);
  const times = Float32Array.from({ length: time.samples }, (_, k) => time.start + k * time.interval);
  velocities.forEach((velocity, trial) => {
    nmo.aim({ times, velocities: new Float32Array(time.samples).fill(velocity) });
    gathers.forEach((gather, k) => nmo.stack(gather, stacks[k], trial));
  });
  for (const stack of stacks) shapeWavelet(stack, time.interval, summation.areal);
  return stacks;
}

/** Adds the products of a new term with all earlier ones, both ways round, and then adds it to their total. */
function addPairs(products: Float32Array, total: Float32Array, term: Float32Array): void {
  for (let at = 0; at < term.length; at++) {
    products[at] += 2 * term[at] * total[at];
    total[at] += term[at];
  }
}

/**
 * Semblance on CSP gathers. Beside its hyperbola, a reflector leaves the edges of a "prow" in a gather (Li 1999,
 * 3.2.3.2), which semblance across bins takes for faster events. They cancel in a stack. So the gather is formed apart
 * for each class of offset and stacked at each trial velocity, and semblance is measured across the classes.
 */
export const cspScanTask = defineTask('imaging/csp-scan', (scan: SiteScan): VelocityPanel =>
  withHeap(() => {
    const { classes, places, velocities, period } = scan;
    const { time } = scan.migration;
    const reach = Math.max(1, Math.round(period / time.interval) - 1);
    const smooth = (panel: TraceBlock): void => velocities.forEach((_, trial) => smoothRow(rowOf(panel, trial), reach));
    const newPanel = (): TraceBlock => allocateBlock(velocities.length, time.samples);
    const [cross, ideal, amplitudes, totals] = [newPanel(), newPanel(), newPanel(), places.map(newPanel)];
    for (const traces of classes) {
      withHeap(() => {
        const energy = newPanel();
        trialStacks(scan, traces).forEach((stack, k) => {
          addPairs(cross.data, totals[k].data, stack.data);
          for (let at = 0; at < stack.data.length; at++) energy.data[at] += stack.data[at] ** 2;
        });
        smooth(energy);
        // Classes differ in strength, and far ones are muted at early times.
        for (let at = 0; at < energy.data.length; at++) energy.data[at] = Math.sqrt(Math.max(0, energy.data[at]));
        addPairs(ideal.data, amplitudes.data, energy.data);
      });
    }
    smooth(cross);
    const pairs = new Float32Array(velocities.length * time.samples);
    pairs.fill(places.length * classes.length * (classes.length - 1));
    const sums = { cross: packBlock(cross), ideal: packBlock(ideal), pairs };
    return { time, velocities, window: period, gathers: places.length, ...sums };
  }),
);
