import { writeOutput } from '../../core/base/output-file.ts';
import { createSegy, writeTraces, type SegyDescription, type TraceHeaders } from '../../core/formats/segy/write.ts';

/** Writes traces that lie end to end in memory, with the product's own writer. */
export function writeSegy(
  path: string,
  inputs: readonly string[],
  description: SegyDescription,
  data: Float32Array,
  headers: TraceHeaders,
): Promise<void> {
  const { samples } = description.time;
  const block = { count: data.length / samples, samples, stride: samples, data };
  return writeOutput(path, inputs, (partial) => writeTraces(createSegy(partial, description), 0, block, headers));
}
