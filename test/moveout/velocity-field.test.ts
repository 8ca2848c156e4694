import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { depthsOf, intervalVelocities } from '../../core/moveout/dix.ts';
import { velocityAt } from '../../core/moveout/velocity-field.ts';
import { largestDifference } from './gathers.ts';

const once = { samples: 1, interval: 0.004, start: 0 };
const level = (x: number, y: number, velocity: number) => ({ x, y, times: [0], velocities: [velocity] });

test('a function is linear between its picks and level beyond them', () => {
  const field = [{ x: 0, y: 0, times: [0.2, 0.6], velocities: [2000, 3000] }];
  const sampled = velocityAt(field, 55, -7, { samples: 5, interval: 0.2, start: 0 });
  expect([...sampled]).toEqual([2000, 2000, 2500, 3000, 3000]);
});

test('along a line at any azimuth, interpolation is linear between neighbours and level past the ends', () => {
  const place = (along: number) => [431_000 + 0.6 * along, 6_120_000 - 0.8 * along] as const;
  const field = [level(...place(1000), 3000), level(...place(0), 2000), level(...place(1200), 2200)];
  const found = [-500, 0, 250, 1050, 4000].map((along) => velocityAt(field, ...place(along), once)[0]);
  expect(largestDifference(found, [2000, 2000, 2250, 2800, 2200])).toBeLessThan(0.01);
});

test('over an area it honours every function, stays within their range and never jumps', async () => {
  const point = fc.tuple(fc.integer({ min: 0, max: 9 }), fc.integer({ min: 0, max: 9 }));
  const points = fc.uniqueArray(point, { minLength: 3, maxLength: 40, size: 'max', selector: String });
  const check = (places: [number, number][]) => {
    const field = places.map(([x, y], k) => level(500 * x, 500 * y, 2000 + ((k * 617) % 1000)));
    for (const { x, y, velocities } of field) expect(velocityAt(field, x, y, once)[0]).toBe(velocities[0]);
    const walk = Array.from({ length: 300 }, (_, step) => velocityAt(field, 2000 + 2 * step, 1700 + step, once)[0]);
    expect(Math.min(...walk)).toBeGreaterThan(1999.9);
    expect(Math.max(...walk)).toBeLessThan(3000.1);
    expect(largestDifference(walk.slice(1), walk)).toBeLessThan(15);
  };
  await fc.assert(fc.property(points, check), { seed: 1, numRuns: 12 });
});

test('two functions at one place share it', () => {
  expect(velocityAt([level(0, 0, 2000), level(0, 0, 3000)], 10, 0, once)[0]).toBeCloseTo(2500, 2);
});

test("Dix's equation recovers two layers and their depths", () => {
  const axis = { samples: 201, interval: 0.005, start: 0 };
  const rms = Array.from({ length: 201 }, (_, k) =>
    k <= 80 ? 2000 : Math.sqrt((2000 ** 2 * 80 + 3500 ** 2 * (k - 80)) / k),
  );
  const interval = intervalVelocities(rms, axis);
  expect([interval[0], interval[80], interval[81], interval[200]].map(Math.round)).toEqual([2000, 2000, 3500, 3500]);
  expect(depthsOf(rms, axis)[200]).toBeCloseTo(400 + 0.3 * 3500, 1);
});

test('rms velocities that fall too fast still give real interval velocities', () => {
  expect(intervalVelocities([3000, 3000, 1500], { samples: 3, interval: 0.5, start: 0 })[2]).toBeCloseTo(450);
});
