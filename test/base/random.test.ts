import { expect, test } from 'vitest';
import { dot, mean, rms } from '../../core/base/numbers.ts';
import { chooseDistinct, createRandom } from '../../core/base/random.ts';

const normals = (seed: number, stream: number, length = 20_000) => {
  const random = createRandom(seed, stream);
  return Array.from({ length }, () => random.normal());
};

test('a seed repeats, and neighbouring seeds and streams are unrelated', () => {
  expect(normals(1, 0, 10)).toEqual(normals(1, 0, 10));
  for (const other of [normals(2, 0), normals(1, 1)])
    expect(Math.abs(dot(normals(1, 0), other)) / 20_000).toBeLessThan(0.03);
});

test('normal numbers have mean 0, deviation 1 and Gaussian tails', () => {
  const values = normals(3, 0);
  expect(Math.abs(mean(values))).toBeLessThan(0.03);
  expect(rms(values)).toBeCloseTo(1, 1);
  expect(values.filter((value) => Math.abs(value) > 2).length / values.length).toBeCloseTo(0.0455, 2);
});

test('the first numbers of consecutive streams are even', () => {
  const counts = Array(10).fill(0);
  for (let stream = 0; stream < 20_000; stream++) counts[createRandom(1, stream).integer(10)]++;
  for (const count of counts) expect(Math.abs(count - 2000)).toBeLessThan(170);
});

test('chooseDistinct never repeats', () => {
  expect(chooseDistinct(createRandom(1), 5, 9).sort((a, b) => a - b)).toEqual([0, 1, 2, 3, 4]);
});
