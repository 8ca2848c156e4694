import { defineTask, spans, type Job } from '../base/job.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { readPacked, type Traces } from './gather.ts';
import type { VolumeLayout } from './volume-layout.ts';

/** A trace for every cell of its layout, and zeros for an empty one. */
export interface PrestackVolume extends VolumeLayout, Traces {}

const SAMPLES_PER_TASK = 2 ** 20;

export const readCellsTask = defineTask(
  'views/read cells',
  ({ source, traces }: { source: TraceSource; traces: Int32Array }): Float32Array => readPacked(source, traces).samples,
);

/** The distinct traces of a layout, in rising order. */
export function tracesIn({ traces }: VolumeLayout): Int32Array {
  return Int32Array.from(new Set(traces.filter((trace) => trace >= 0))).sort();
}

export async function readVolume(job: Job, source: TraceSource, layout: VolumeLayout): Promise<PrestackVolume> {
  const { time, traces } = layout;
  const samples = new Float32Array(traces.length * time.samples);
  // In the order of the file, so that the disk is read forwards.
  const cells = traces
    .map((_, cell) => cell)
    .filter((cell) => traces[cell] >= 0)
    .sort((a, b) => traces[a] - traces[b]);
  const parts = spans(cells.length, SAMPLES_PER_TASK / source.time.samples).map(({ first, count }) =>
    cells.subarray(first, first + count),
  );
  const tiles = parts.map((part) => ({ source: { ...source, time }, traces: part.map((cell) => traces[cell]) }));
  await job.each('Reading the volume', readCellsTask, tiles, (rows, index) => {
    parts[index].forEach((cell, row) =>
      samples.set(rows.subarray(row * time.samples, (row + 1) * time.samples), cell * time.samples),
    );
  });
  return { ...layout, samples };
}
