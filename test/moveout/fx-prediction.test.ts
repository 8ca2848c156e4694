import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { rms } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { rowOf } from '../../core/kernels/block.ts';
import { allocate, copyToHeap, withHeap } from '../../core/kernels/heap.ts';
import { predictionKernel, predictSection } from '../../core/moveout/fx-prediction.ts';
import { plainPrediction, type Complex } from '../plain/prediction.ts';
import { blockOfEvents, largestDifference } from './gathers.ts';

const time = { samples: 203, interval: 0.004, start: 0 };
const options = { length: 4, window: 32 };
const crossing = (traces: number) => Array.from({ length: traces }, (_, k) => [0.15 + 0.005 * k, 0.6 - 0.003 * k]);
const misfit = (a: Float32Array, b: Float32Array) => rms(a.map((value, k) => value - b[k])) / rms(b);

test.each([13, 32, 75])('crossing dips pass unchanged, out to the edges of %i traces', (traces) => {
  withHeap(() => {
    const section = blockOfEvents(time, crossing(traces), 25);
    expect(misfit(predictSection(section, options).data, section.data)).toBeLessThan(0.03);
  });
});

test('a trace that is out of line is predicted where it belongs', () => {
  withHeap(() => {
    const times = crossing(60);
    const clean = rowOf(blockOfEvents(time, times, 25), 30);
    const section = blockOfEvents(
      time,
      times.with(
        30,
        times[30].map((at) => at + 0.012),
      ),
      25,
    );
    expect(misfit(rowOf(section, 30), clean)).toBeGreaterThan(1);
    expect(misfit(rowOf(predictSection(section, options), 30), clean)).toBeLessThan(0.25);
  });
});

test('the lattice kernel agrees with a plain Burg filter', async () => {
  const check = (traces: number, length: number, seed: number) =>
    withHeap(() => {
      const random = createRandom(seed);
      const input = allocate(Float32Array, 8 * traces);
      input.forEach((_, at) => (input[at] = random.uniform(-1, 1)));
      const [output, work] = [allocate(Float32Array, 8 * traces), allocate(Float32Array, 16 * traces)];
      const halves = copyToHeap(Float32Array, Array(2 * traces).fill(0.5)).byteOffset;
      predictionKernel().predict(output.byteOffset, input.byteOffset, 32, 4, traces, length, halves, work.byteOffset);
      for (let frequency = 0; frequency < 4; frequency++) {
        const series = (values: Float32Array) =>
          Array.from({ length: traces }, (_, k): Complex => [values[8 * k + frequency], values[8 * k + 4 + frequency]]);
        const found = series(output).slice(length, -length);
        expect(largestDifference(found.flat(), plainPrediction(series(input), length).flat())).toBeLessThan(1e-4);
      }
    });
  const property = fc.property(fc.integer({ min: 16, max: 40 }), fc.integer({ min: 1, max: 5 }), fc.nat(1e6), check);
  await fc.assert(property, { seed: 1, numRuns: 20 });
});
