import { expect, test } from 'vitest';
import { createRandom } from '../../core/base/random.ts';
import { Equations } from '../../core/near-surface/fit/equations.ts';
import { Crowd, leanThrough } from '../../core/near-surface/fit/robust.ts';

test.each([1, 2, 3])('the solution leaves a misfit that is square to every column (seed %i)', (seed) => {
  const random = createRandom(seed);
  const [equations, size] = [new Equations(), 30];
  // More terms than the first buffer holds, some of them repeated in a row.
  const rows = Array.from({ length: 400 }, () => {
    const [dense, target, deviation] = [new Float64Array(size), random.normal(), random.uniform(0.1, 3)];
    for (let term = 0; term < 5; term++) {
      const [unknown, factor] = [random.integer(size), random.normal()];
      dense[unknown] += factor;
      equations.term(unknown, factor);
    }
    equations.equals(target, deviation);
    return { dense, target, deviation };
  });
  const values = new Float64Array(size);
  equations.solve(values, 1e-14);
  const pulls = rows.map(({ dense, target, deviation }) => {
    return (dense.reduce((sum, factor, k) => sum + factor * values[k], 0) - target) / deviation ** 2;
  });
  for (let k = 0; k < size; k++) {
    expect(rows.reduce((sum, { dense }, row) => sum + dense[k] * pulls[row], 0)).toBeCloseTo(0, 3);
  }
  expect(Math.hypot(...values)).toBeGreaterThan(0.1);
});

test('a crowd is found among twice as many scattered values, where the median is not', () => {
  const random = createRandom(4);
  const values = Array.from({ length: 90 }, (_, k) => (k < 30 ? 5 + 0.1 * random.normal() : random.uniform(8, 60)));
  const crowd = new Crowd(
    values,
    values.map(() => 1),
    1,
  );
  expect(crowd.earliest()).toBeCloseTo(5, 0);
  expect(crowd.awayFromZero()).toBeCloseTo(5, 0);
});

test('a lean is found through picks that are late on one side and early on the other', () => {
  const directions = Array.from({ length: 40 }, (_, k): [number, number] => [Math.cos(k), Math.sin(k)]);
  const misfits = directions.map(([east, north], k) => (k % 10 ? 2 + 20 * east - 9 * north : 70));
  const found = leanThrough(misfits, (k) => directions[k], 3)!;
  [2, 20, -9].forEach((value, k) => expect(found[k]).toBeCloseTo(value, 0));
  expect(
    leanThrough(
      misfits.map(() => 0.5),
      (k) => directions[k],
      3,
    ),
  ).toBeUndefined();
});
