import { expect, test } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { allocate, withHeap } from '../../core/kernels/heap.ts';
import { highestPeak } from '../../core/statics/correlation/picker.ts';
import { PlaneWaveFilter, type PatchSize } from '../../core/statics/references/planes/filter.ts';
import { plainPlaneFilter } from '../plain/planes.ts';

const cubeOf = (
  lines: number,
  width: number,
  samples: number,
  value: (line: number, across: number, k: number) => number,
) =>
  Array.from({ length: lines }, (_, line) =>
    Array.from({ length: width }, (_, across) => Array.from({ length: samples }, (_, k) => value(line, across, k))),
  );

/** Filters one window in time, as long as the cube. */
function filtered(cube: number[][][], patch: Omit<PatchSize, 'slabs'>) {
  const [lines, width, samples] = [cube.length, cube[0].length, cube[0][0].length];
  return withHeap(() => {
    const filter = new PlaneWaveFilter({ lines, width }, { ...patch, slabs: samples / 16 });
    const [input, output] = [0, 1].map(() => allocate(Float32Array, filter.rows * samples));
    const at = (line: number, across: number, k: number) =>
      ((k >> 4) * filter.rows + line * width + across) * 16 + (k & 15);
    cubeOf(lines, width, samples, (line, across, k) => (input[at(line, across, k)] = cube[line][across][k]));
    filter.apply(output, input);
    return cubeOf(lines, width, samples, (line, across, k) => output[at(line, across, k)]);
  });
}

const likeness = (a: number[], b: number[]) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const ricker = (samples: number) => (1 - 2 * (0.4 * samples) ** 2) * Math.exp(-((0.4 * samples) ** 2));

function misfit(found: number[][][], expected: number[][][]) {
  const [own, right] = [found.flat(2), expected.flat(2)];
  return rms(own.map((value, k) => value - right[k])) / rms(right);
}

test.each([
  [5, 3, 32, [16, 8]],
  [5, 3, 64, [16, 8]],
  [20, 1, 32, [64, 1]],
  [1, 9, 32, [1, 32]],
])('the kernel equals direct Fourier sums, on %i by %i cells of %i samples', (lines, width, samples, [a, b]) => {
  const random = createRandom(3);
  const cube = cubeOf(lines, width, samples, () => random.uniform(-1, 1));
  const found = filtered(cube, { lines: Infinity, width: Infinity });
  expect(misfit(found, plainPlaneFilter(cube, [a, b]))).toBeLessThan(1e-5);
});

test('overlapping patches give the sum of each one, tapered and filtered alone', () => {
  const random = createRandom(4);
  const cube = cubeOf(12, 6, 32, () => random.uniform(-1, 1));
  const expected = cubeOf(12, 6, 32, () => 0);
  const taper = (line: number, across: number) =>
    Math.sin((Math.PI * (line + 0.5)) / 8) * Math.sin((Math.PI * (across + 0.5)) / 4);
  for (const top of [-4, 0, 4, 8]) {
    for (const left of [-2, 0, 2, 4]) {
      const patch = cubeOf(
        8,
        4,
        32,
        (line, across, k) => taper(line, across) * (cube[top + line]?.[left + across]?.[k] ?? 0),
      );
      const result = plainPlaneFilter(patch, [8, 4]);
      cubeOf(8, 4, 32, (line, across, k) => {
        const trace = expected[top + line]?.[left + across];
        return trace ? (trace[k] += taper(line, across) * result[line][across][k]) : 0;
      });
    }
  }
  expect(misfit(filtered(cube, { lines: 8, width: 4 }), expected)).toBeLessThan(1e-5);
});

test.each([0, 0.3, -0.5])('takes jitter off an event that dips %f samples a cell, and leaves its dip', (dip) => {
  const random = createRandom(5);
  const jitter = cubeOf(48, 12, 1, () => random.uniform(-1.5, 1.5));
  const event = (line: number, k: number) => ricker(k - 32 - dip * (line - 24));
  const rough = cubeOf(48, 12, 64, (line, across, k) => event(line, k + jitter[line][across][0]));
  const miss = (cube: number[][][]) =>
    rms(
      cube.flatMap((traces, line) => traces.map((trace) => highestPeak(trace, 1, 62).place - 32 - dip * (line - 24))),
    );
  expect(miss(rough)).toBeGreaterThan(0.8);
  expect(miss(filtered(rough, { lines: 16, width: 8 }))).toBeLessThan(0.25);
});

test('noise does not correlate with its own result', () => {
  const random = createRandom(7);
  const noise = cubeOf(128, 64, 32, () => random.uniform(-1, 1) + random.uniform(-1, 1));
  expect(Math.abs(likeness(filtered(noise, { lines: 16, width: 16 }).flat(2), noise.flat(2)))).toBeLessThan(0.05);
});
