// The signal kernels against their plain TypeScript loops.
import { createRandom } from '../../core/base/random.ts';
import { blockFrom, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { correlate } from '../../core/signal/correlation.ts';
import { applyFilter } from '../../core/signal/filter.ts';
import { plainCorrelation, plainFilter } from '../plain/signal.ts';
import { bestOf, printTable } from './measure.ts';

const [TRACES, SAMPLES, REACH, TAPS, REPEATS] = [64, 1000, 15, 65, 50];

export async function run() {
  const random = createRandom(1);
  const noise = (length: number) => Float32Array.from({ length }, () => random.normal());
  const [data, reference, taps] = [noise(TRACES * SAMPLES), noise(TRACES * SAMPLES), noise(TAPS)];
  const window = new Float32Array(SAMPLES).fill(1);
  const eachRow = (work: (trace: Float32Array, other: Float32Array) => unknown) => () => {
    for (let at = 0; at < data.length; at += SAMPLES)
      work(data.subarray(at, at + SAMPLES), reference.subarray(at, at + SAMPLES));
  };
  const microseconds = async (work: () => unknown) =>
    (1e6 * (await bestOf(5, () => Array.from({ length: REPEATS }, work)))) / (REPEATS * TRACES);
  const options = { reach: REACH, window, untapered: false, normalise: true };
  const pairs: [string, () => unknown, () => unknown][] = [
    [
      `Correlation, ${2 * REACH + 1} lags`,
      eachRow((trace, other) => plainCorrelation(trace, other, window, REACH)),
      () => withHeap(() => rowOf(correlate(blockFrom(data, SAMPLES), blockFrom(reference, SAMPLES), options), 0)[0]),
    ],
    [
      `Filter, ${TAPS} taps`,
      eachRow((trace) => plainFilter(trace, taps)),
      () => withHeap(() => applyFilter(blockFrom(data, SAMPLES), taps)),
    ],
  ];
  const rows = [];
  for (const [name, plain, kernel] of pairs) {
    const [slow, fast] = [await microseconds(plain), await microseconds(kernel)];
    rows.push([name, slow, fast, slow / fast]);
  }
  printTable(
    `Microseconds per trace of ${SAMPLES} samples, copies into kernel memory included`,
    ['Kernel', 'Plain', 'SIMD', 'Ratio'],
    rows,
  );
}
