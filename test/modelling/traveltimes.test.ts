import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { dot, mean } from '../../core/base/numbers.ts';
import { planeTime, rmsVelocities } from '../../core/modelling/earth.ts';
import { twoReflectorEarth } from '../../core/modelling/earths.ts';
import { baseDepth, reflectionTime } from '../../core/modelling/layered-rays.ts';
import { presetDesign } from '../../core/modelling/presets.ts';

const at = (x: number, y = 0, z = 0) => ({ x, y, z });
const runs = { seed: 1, numRuns: 40 };

/** The least value, by a pattern search that shares nothing with the code under test. */
function least(value: (point: number[]) => number, start: number[]) {
  let best = start;
  for (let step = 100; step > 1e-4;) {
    const tries = best.flatMap((_, axis) => [step, -step].map((by) => best.with(axis, best[axis] + by)));
    const better = tries.find((point) => value(point) < value(best));
    if (better) best = better;
    else step /= 2;
  }
  return value(best);
}

test("flat layers follow Snell's law", () => {
  const layers = [1800, 3200, 2500].map((velocity, k) => ({ velocity, depth: 300 * (k + 1), amplitude: 1 }));
  for (const slowness of [0, 1e-4, 2e-4, 2.9e-4]) {
    let [offset, time] = [0, 0];
    for (const { velocity } of layers) {
      const angle = Math.asin(slowness * velocity);
      offset += 600 * Math.tan(angle);
      time += 600 / (velocity * Math.cos(angle));
    }
    expect(reflectionTime(layers, 2, at(70), at(70 + offset))).toBeCloseTo(time, 7);
  }
  expect(rmsVelocities({ layers }, 0).velocities[1]).toBeCloseTo(Math.sqrt(1800 * 3200), 6);
});

test('a ray through dipping and folded layers takes the least time', async () => {
  const folded = [
    { velocity: 2000, depth: 400, amplitude: 1, fold: { height: 40, wavelength: 2500, crest: 300 } },
    { velocity: 3000, depth: 900, amplitude: 1, fold: { height: 90, wavelength: 4000, crest: 0 } },
  ];
  const place = fc.integer({ min: 500, max: 1500 });
  await fc.assert(
    fc.property(fc.constantFrom(twoReflectorEarth().layers!, folded), place, place, ([top, deep], from, to) => {
      const leg = (surface: number, crossing: number, bottom: number) =>
        Math.hypot(crossing - surface, baseDepth(top, crossing)) / top.velocity +
        Math.hypot(bottom - crossing, baseDepth(deep, bottom) - baseDepth(top, crossing)) / deep.velocity;
      const expected = least(([a, b, c]) => leg(from, a, b) + leg(to, c, b), [from, from, to]);
      expect(reflectionTime([top, deep], 1, at(from), at(to))).toBeCloseTo(expected, 6);
    }),
    runs,
  );
});

test('a P-P or P-S ray off a dipping plane takes the least time, at any elevations', async () => {
  const plane = { x: 50, y: -20, z: -900, slopeX: 0.2, slopeY: -0.1, velocity: 2500, amplitude: 1 };
  const across = fc.integer({ min: -800, max: 800 });
  const station = fc.record({ x: across, y: across, z: fc.integer({ min: -100, max: 100 }) });
  await fc.assert(
    fc.property(station, station, fc.constantFrom(1, 1.7, 3), (source, receiver, gamma) => {
      const via = ([x, y]: number[]) => {
        const z = -900 - 0.2 * (x - 50) + 0.1 * (y + 20);
        const leg = (end: typeof source) => Math.hypot(end.x - x, end.y - y, end.z - z) / 2500;
        return leg(source) + gamma * leg(receiver);
      };
      expect(planeTime(plane, source, receiver, gamma)).toBeCloseTo(least(via, [0, 0]), 7);
    }),
    runs,
  );
});

test('moveout is hyperbolic over the line preset, and not over the folded one', () => {
  const offsets = Array.from({ length: 25 }, (_, k) => 50 * k);
  const misfitMs = (timeAt: (source: number, receiver: number) => number, midpoint: number) => {
    const times = offsets.map((offset) => timeAt(midpoint - offset / 2, midpoint + offset / 2));
    const level = mean(offsets.map((offset) => offset ** 2));
    const [x, y] = [offsets.map((offset) => offset ** 2 - level), times.map((time) => time ** 2)];
    const fitted = x.map((value) => Math.sqrt(mean(y) + (value * dot(x, y)) / dot(x, x)));
    return 1000 * Math.max(...times.map((time, k) => Math.abs(time - fitted[k])));
  };
  const midpoints = [2000, 2200, 2400, 2600, 2800, 3000];
  const plane = presetDesign('line').earth.planes![5];
  const layers = presetDesign('folded').earth.layers!;
  expect(misfitMs((from, to) => planeTime(plane, at(from), at(to)), 2400)).toBeLessThan(1e-6);
  const misfits = midpoints.map((x) => misfitMs((from, to) => reflectionTime(layers, 5, at(from), at(to)), x));
  expect(Math.max(...misfits)).toBeGreaterThan(2);
});
