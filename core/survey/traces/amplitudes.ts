import { indexRange } from '../../base/arrays.ts';
import { defineTask, spans, type Job, type Span } from '../../base/job.ts';
import { samplesKernel } from '../../formats/segy/samples.ts';
import type { TraceFile } from '../../formats/trace-file.ts';
import { allocateBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { decodeTraces, longestTrace } from './read-traces.ts';
import type { Survey } from '../survey.ts';

export interface Amplitudes {
  /** Over the finite samples of all traces, live or not. */
  readonly rms: number;
  /** Samples that are NaN or infinite, and are read as zero. */
  readonly notFinite: number;
}

const TILE_SAMPLES = 2 ** 23;
const BATCH_SAMPLES = 2 ** 16;

export const amplitudeTask = defineTask('sum amplitudes', (tile: Span & { files: readonly TraceFile[] }) => {
  const sums = { squares: 0, samples: 0, lost: 0 };
  const length = longestTrace(tile.files);
  for (const { first, count } of spans(tile.count, BATCH_SAMPLES / length)) {
    withHeap(() => {
      const block = allocateBlock(count, length);
      const { samples, lost } = decodeTraces(tile.files, indexRange(tile.first + first, count), block);
      sums.squares += samplesKernel().sumOfSquares(block.data.byteOffset, block.data.length);
      sums.samples += samples;
      sums.lost += lost;
    });
  }
  return sums;
});

/** Reads every sample of a survey. */
export async function measureAmplitudes(job: Job, { files, traceCount }: Survey): Promise<Amplitudes> {
  const tiles = spans(traceCount, TILE_SAMPLES / longestTrace(files)).map((span) => ({ ...span, files }));
  let [squares, finite, notFinite] = [0, 0, 0];
  await job.each('Reading samples', amplitudeTask, tiles, (sums) => {
    squares += sums.squares;
    finite += sums.samples - sums.lost;
    notFinite += sums.lost;
  });
  return { rms: finite ? Math.sqrt(squares / finite) : 0, notFinite };
}
