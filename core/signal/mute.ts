import { clamp } from '../base/numbers.ts';
import { rowOf, type TraceBlock } from '../kernels/block.ts';
import { smoothStep } from './filter.ts';
import type { TimeAxis } from './time-axis.ts';

/** The first sample at or after a time, from 0 to the number of samples. */
export function sampleFrom({ start, interval, samples }: TimeAxis, time: number): number {
  return clamp(Math.ceil((time - start) / interval), 0, samples);
}

/** Zeroes a row before `from` and after `to`, and fades it over `ramp` inside them. All are in seconds. */
export function keepBetween(
  block: TraceBlock,
  row: number,
  time: TimeAxis,
  from: number,
  to: number,
  ramp: number,
): void {
  const { start, interval } = time;
  const [first, end] = [sampleFrom(time, from), sampleFrom(time, to)];
  const samples = rowOf(block, row).fill(0, 0, first).fill(0, end);
  for (let k = sampleFrom(time, from + ramp) - 1; k >= first; k--)
    samples[k] *= smoothStep((start + k * interval - from) / ramp);
  for (let k = sampleFrom(time, to - ramp); k < end; k++) samples[k] *= smoothStep((to - start - k * interval) / ramp);
}
