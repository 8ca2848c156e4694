import { sharedFilter } from '../../base/arrays.ts';
import { spans } from '../../base/job.ts';
import { allocateBlock, rowsOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { readProcessed, tracesKept, type Processing } from '../../processing/processing.ts';
import { resampleInto } from '../../signal/resample.ts';
import { sameAxis, type TimeAxis } from '../../signal/time-axis.ts';
import { onDatum, tracePolarity, traceStatic, type Corrections } from '../corrections.ts';
import { readTraces } from './read-traces.ts';
import { SIDES, type Survey } from '../survey.ts';
import { readStored, type TraceStore } from './trace-store.ts';

/** The slowest and fastest rms velocity in m/s, at rising two-way times in seconds. */
export type VelocityLimits = Readonly<Record<'times' | 'slowest' | 'fastest', readonly number[]>>;

/**
 * Traces as a method sees them: from the survey's files through any flow, or from a store of conditioned traces, with
 * corrections applied, and perhaps low-passed and resampled. Stacks, mappings and references all read through one.
 */
export interface TraceSource {
  readonly survey: Survey;
  readonly store?: TraceStore;
  /** The flow. A store has it built in. */
  readonly processing?: Processing;
  readonly corrections?: Corrections;
  /** What the near-surface model allows a stacking velocity to be. */
  readonly possibleVelocities?: VelocityLimits;
  /** The traces that it holds, in rising order: live, and not excluded. */
  readonly traces: Int32Array;
  /** The axis of what is read. It may differ in start, length and interval from that of the stored samples. */
  readonly time: TimeAxis;
  /** Half-amplitude point of a low-pass filter, in Hz. */
  readonly highCut?: number;
}

/** What a source has from an iteration besides its statics. */
export type Treatment = Pick<TraceSource, 'processing' | 'possibleVelocities'>;

/** The survey's own samples, corrected. */
export function surveySource(survey: Survey, corrections?: Corrections, treatment?: Treatment): TraceSource {
  const traces = includedTraces(survey, corrections);
  return treated({ survey: onDatum(survey, corrections), corrections, traces, time: survey.time }, treatment);
}

export function treated(source: TraceSource, { processing, possibleVelocities }: Treatment = {}): TraceSource {
  const traces = processing ? tracesKept(source.survey, processing, source.traces) : source.traces;
  return { ...source, traces, processing: processing?.steps.length ? processing : undefined, possibleVelocities };
}

const BATCH_TRACES = 64;

function correctionsOf(
  survey: Survey,
  corrections: Corrections,
  traces: Int32Array,
): Record<'shifts' | 'gains', number[]> {
  const [shifts, gains]: number[][] = [[], []];
  for (let k = 0; k < traces.length; k++) {
    shifts.push(traceStatic(survey, corrections, traces[k]));
    gains.push(tracePolarity(survey, corrections, traces[k]));
  }
  return { shifts, gains };
}

/** Reads the given traces into a new block, a row each. Call it inside `withHeap`. */
export function readSource(source: TraceSource, traces: Int32Array): TraceBlock {
  const { survey, store, processing, corrections, time, highCut } = source;
  const from = (store ?? survey).time;
  const read = (batch: Int32Array): TraceBlock => {
    if (store) return readStored(store, batch);
    return processing ? readProcessed(survey, processing, batch).block : readTraces(survey, batch);
  };
  if (!corrections && highCut === undefined && sameAxis(time, from)) return read(traces);
  const block = allocateBlock(traces.length, time.samples);
  // Small batches keep the unshifted samples in the processor's cache.
  for (const { first, count } of spans(traces.length, BATCH_TRACES)) {
    const batch = traces.subarray(first, first + count);
    const corrected = corrections && correctionsOf(survey, corrections, batch);
    withHeap(() => resampleInto(rowsOf(block, first, count), time, read(batch), { from, highCut, ...corrected }));
  }
  return block;
}

function includedTraces(survey: Survey, corrections?: Corrections): Int32Array {
  const factors = [corrections?.traceFactors, ...SIDES.map((side) => corrections?.polarity[side])];
  if (!corrections || !factors.some((each) => each?.includes(0))) return survey.live;
  return sharedFilter(survey.live, (trace) => tracePolarity(survey, corrections, trace) !== 0);
}
