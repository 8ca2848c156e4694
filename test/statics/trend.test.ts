import { expect, test } from 'vitest';
import { rms } from '../../core/base/numbers.ts';
import { createRandom, type Random } from '../../core/base/random.ts';
import { shapeOf, smoothError } from '../../core/statics/auto/trend.ts';

const DISTRIBUTIONS = {
  bell: (random: Random) => random.normal(),
  even: (random: Random) => random.uniform(-Math.sqrt(3), Math.sqrt(3)),
  spiky: (random: Random) => (random.uniform(0, 1) < 0.1 ? 3 : 0.33) * random.normal(),
};
const draw = (kind: keyof typeof DISTRIBUTIONS, length: number) => {
  const random = createRandom(2);
  return Float64Array.from({ length }, () => DISTRIBUTIONS[kind](random));
};

test('the shape follows the distribution, once there are enough values to tell', () => {
  expect(shapeOf(draw('bell', 600))).toBe(2);
  expect(shapeOf(draw('even', 600))).toBeGreaterThan(8);
  expect(shapeOf(draw('spiky', 600))).toBeLessThan(2);
  expect(shapeOf(draw('even', 40))).toBe(2);
});

function missOf(kind: keyof typeof DISTRIBUTIONS, shape: number) {
  const along = Float64Array.from({ length: 1200 }, (_, k) => k);
  const error = along.map((x) => 0.4 * Math.sin(x / 25));
  const statics = draw(kind, 1200).map((value, k) => value + error[k]);
  const kinds = [{ sizes: along.map(() => 0.3), reach: 30 }];
  const found = smoothError(
    { along, across: along.map(() => 0) },
    statics,
    along.map(() => 1),
    kinds,
    shape,
  );
  return rms(found.map((value, k) => value - error[k])) / rms(error);
}

test('a smooth error is found, and better with the right shape than by least squares', () => {
  expect(missOf('bell', 2)).toBeLessThan(0.55);
  expect(missOf('even', 12)).toBeLessThan(0.7 * missOf('even', 2));
  expect(missOf('spiky', 1.5)).toBeLessThan(0.8 * missOf('spiky', 2));
});
