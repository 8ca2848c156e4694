import { expect, test } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { allocate, withHeap } from '../../core/kernels/heap.ts';
import { highestPeak } from '../../core/statics/picker.ts';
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

test.each([32, 64])('the kernel equals direct Fourier sums, in a window of %i samples', (samples) => {
  const random = createRandom(3);
  const cube = cubeOf(5, 3, samples, () => random.uniform(-1, 1));
  const expected = plainPlaneFilter(cube, [16, 8]).flat(2);
  const found = filtered(cube, { lines: Infinity, width: Infinity }).flat(2);
  expect(rms(found.map((value, k) => value - expected[k])) / rms(expected)).toBeLessThan(1e-5);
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
