// The traces as the picker sees them.
import { allocateBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { applyFilter, designFilter } from '../../signal/filter.ts';
import { resampleInto } from '../../signal/resample.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { readTraces } from '../../survey/traces/read-traces.ts';
import type { Survey } from '../../survey/survey.ts';

/** The usual high cut, in multiples of the first arrivals' frequency. */
const HIGH_CUT = 3;

/** Frequencies are in Hz. */
export interface PickingFilter {
  readonly lowCut?: number;
  readonly highCut?: number;
  /** Shapes the spectrum like a Ricker wavelet's with this peak. That has no sharp edge, so a sweep's ringing goes. */
  readonly rickerPeak?: number;
}

export interface Band extends PickingFilter {
  /** Of the first arrivals, in seconds. */
  readonly period: number;
}

/** A causal low cut, in place, so that no energy moves ahead of the onset. The `cut` is in cycles per sample. */
export function removeDrift(samples: Float32Array, cut: number): void {
  const rate = 1 - Math.exp(-2 * Math.PI * cut);
  // The first samples are bent by the high cut, so the level starts from them all but is not taken from one.
  let level = (samples[0] + samples[1] + samples[2]) / 3;
  for (let k = 0; k < samples.length; k++) samples[k] -= level += rate * (samples[k] - level);
}

function rickerTaps(peak: number, interval: number): Float32Array {
  const gain = (hertz: number): number => (hertz / peak) ** 2 * Math.exp(-((hertz / peak) ** 2));
  return designFilter(gain, interval, Math.ceil(2.5 / (peak * interval)));
}

/** Reads traces onto an axis, with `shifts` seconds added to their times. Call it inside `withHeap`. */
export function readBand(
  survey: Survey,
  traces: Int32Array,
  axis: TimeAxis,
  { period, lowCut, highCut = HIGH_CUT / period, rickerPeak }: Band,
  shifts?: Float64Array,
): TraceBlock {
  const { interval } = survey.time;
  const block = allocateBlock(traces.length, axis.samples);
  withHeap(() => {
    const recorded = readTraces(survey, traces);
    // Two poles, which together halve the amplitude at the cut.
    for (let pass = 0; lowCut && pass < 2 * traces.length; pass++)
      removeDrift(rowOf(recorded, pass >> 1), lowCut * interval);
    if (rickerPeak) applyFilter(recorded, rickerTaps(rickerPeak, interval));
    resampleInto(block, axis, recorded, { from: survey.time, highCut, shifts });
  });
  return block;
}
