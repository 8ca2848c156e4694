// Reading traces through a flow.
import { sharedFilter } from '../base/arrays.ts';
import { allocateBlock, rowOf } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { readTraces } from '../survey/traces/read-traces.ts';
import type { Survey } from '../survey/survey.ts';
import type { FlowStep } from './flow.ts';
import { neighbourhoodOf, type Spread } from './neighbours.ts';
import type { Arrivals, Batch } from './step.ts';
import { stepNamed } from './steps/index.ts';

export interface ReadyStep extends Pick<FlowStep, 'step' | 'values'> {
  readonly learnt?: unknown;
}

/** A flow's enabled steps, with what they have learnt of one survey. Plain data, from `prepareFlow`. */
export interface Processing {
  readonly steps: readonly ReadyStep[];
  readonly arrivals?: Arrivals;
  /** Where a step needs neighbouring traces. */
  readonly spread?: Spread;
}

export function hasStep(processing: Processing | undefined, name: string): boolean {
  return processing?.steps.some(({ step }) => step === name) ?? false;
}

/** The traces that a flow's limits leave in. */
export function tracesKept({ offset }: Survey, { steps }: Processing, traces: Int32Array): Int32Array {
  const limits = steps.filter(({ step }) => 'keeps' in stepNamed(step));
  if (limits.length === 0) return traces;
  return sharedFilter(traces, (trace) =>
    limits.every(({ step, values }) => stepNamed(step).keeps!(values, offset[trace])),
  );
}

/** Filters are designed once for a task, and not for each of its batches. */
const operators = new WeakMap<ReadyStep, (batch: Batch) => void>();

function applyStep(survey: Survey, { arrivals }: Processing, ready: ReadyStep, batch: Batch): void {
  if (!operators.has(ready))
    operators.set(ready, stepNamed(ready.step).create(ready.values, { survey, arrivals, learnt: ready.learnt }));
  withHeap(() => operators.get(ready)!(batch));
}

/** A step that needs neighbours reads them through the steps before it. */
function readThrough(survey: Survey, processing: Processing, count: number, traces: Int32Array): Batch {
  const steps = processing.steps.slice(0, count);
  const wide = steps.findLastIndex(({ step }) => stepNamed(step).reach);
  const { samples } = survey.time;
  const live = { first: new Int32Array(traces.length), end: new Int32Array(traces.length).fill(samples) };
  const batch = { traces, live, block: wide < 0 ? readTraces(survey, traces) : allocateBlock(traces.length, samples) };
  if (wide >= 0) {
    withHeap(() => {
      let input: Batch;
      const read = (wanted: Int32Array): Batch['block'] =>
        (input = readThrough(survey, processing, wide, wanted)).block;
      const around = neighbourhoodOf(survey, processing.spread!, traces, stepNamed(steps[wide].step).reach!, read);
      traces.forEach((_, row) => {
        const own = around.rowAt(row, 0);
        rowOf(batch.block, row).set(rowOf(input.block, own));
        [live.first[row], live.end[row]] = [input.live.first[own], input.live.end[own]];
      });
      applyStep(survey, processing, steps[wide], { ...batch, around });
    });
  }
  for (const step of steps.slice(wide + 1)) applyStep(survey, processing, step, batch);
  return batch;
}

/** Reads traces on the survey's time axis, and applies the steps. Call it inside `withHeap`. */
export function readProcessed(survey: Survey, processing: Processing, traces: Int32Array): Batch {
  const { steps } = processing;
  const batch = readThrough(survey, processing, steps.length, traces);
  const lastSpreading = steps.findLastIndex(({ step, values }) => stepNamed(step).undoesMutes?.(values));
  for (const ready of steps.slice(0, lastSpreading + 1))
    if (stepNamed(ready.step).isMute) applyStep(survey, processing, ready, batch);
  return batch;
}
