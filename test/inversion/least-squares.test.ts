import { expect, test } from 'vitest';
import { dot, median, sum } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { Grid } from '../../core/inversion/grid.ts';
import { inlinePool, type Pool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { misfitsOf, solveRows, solveRowsHere } from '../../core/inversion/least-squares.ts';
import { ModeFinder, fitAzimuthalTerm, robustSize } from '../../core/inversion/robust.ts';
import { RowWriter } from '../../core/inversion/rows.ts';
import { inline } from '../support/job.ts';

/** Random equations, with some terms repeated in a row, both as written and as dense rows. */
function randomPart(random: ReturnType<typeof createRandom>, size: number, count: number, terms: number) {
  const writer = new RowWriter(size);
  const plain = Array.from({ length: count }, () => {
    const [dense, target, deviation] = [new Float64Array(size), random.normal(), random.uniform(0.1, 3)];
    for (let term = 0; term < terms; term++) {
      const [unknown, factor] = [random.integer(size), random.normal()];
      dense[unknown] += factor;
      writer.term(unknown, factor);
    }
    writer.equals(target, deviation);
    return { dense, target, deviation };
  });
  return { plain, rows: writer.finish() };
}

test.each([1, 2, 3])('the solution leaves a misfit that is square to every column (seed %i)', async (seed) => {
  const [random, size] = [createRandom(seed), 30];
  // One has more terms than the first buffer holds, and one only some of the unknowns.
  const parts = [400, 3].map((count) => randomPart(random, size, count, 5));
  const values = new Float64Array(size);
  await inline((job) =>
    solveRows(
      job,
      'Fitting',
      parts.map(({ rows }) => rows),
      values,
      1e-14,
    ),
  );
  const plain = parts.flatMap((part) => part.plain);
  const misfits = plain.map(({ dense, target }) => target - dot(dense, values));
  expect(parts.flatMap(({ rows }) => [...misfitsOf(rows, values)])).toEqual(
    misfits.map((value) => expect.closeTo(value, 5)),
  );
  for (let k = 0; k < size; k++) {
    expect(sum(plain.map(({ dense, deviation }, row) => (dense[k] * misfits[row]) / deviation ** 2))).toBeCloseTo(0, 3);
  }
  expect(Math.hypot(...values)).toBeGreaterThan(0.1);
});

test('a large fit is shared among the threads, and is the same to the bit on any number', async () => {
  const random = createRandom(5);
  const parts = Array.from({ length: 12 }, () => randomPart(random, 100, 3000, 50).rows);
  const solveOn = async (threads: number) => {
    const [values, firstParts] = [new Float64Array(100), new Set()];
    const run: Pool['run'] = (task, input) => {
      firstParts.add((input as { parts: unknown[] }).parts[0]);
      return inlinePool.run(task, input);
    };
    await runJob({ pool: { ...inlinePool, threads, run } }, (job) => solveRows(job, 'Fitting', parts, values, 1e-6));
    return { values, tasks: firstParts.size };
  };
  const [few, many] = [await solveOn(1), await solveOn(8)];
  expect([few.tasks, many.tasks]).toEqual([2, 3]);
  expect(many.values).toEqual(few.values);
  expect(Math.hypot(...few.values)).toBeGreaterThan(0);
});

test('the solver says how it ended', () => {
  // A chain that is held at one end passes news on by one link a step.
  const chain = (length: number) => {
    const writer = new RowWriter(length);
    writer.hold(0, 1, 1);
    for (let k = 1; k < length; k++) writer.tie(k, k - 1, 1);
    return solveRowsHere([writer.finish()], new Float64Array(length), 1e-12);
  };
  expect(chain(10).reason).toBe('converged');
  expect(chain(1000)).toEqual({ reason: 'step limit', steps: 400 });
  const broken = new RowWriter(1);
  broken.hold(0, NaN, 1);
  expect(solveRowsHere([broken.finish()], new Float64Array(1), 1).reason).toBe('stalled');
});

test('a grid interpolates a plane exactly, and scatters by the transpose', () => {
  const random = createRandom(3);
  const noise = (length: number) => Float64Array.from({ length }, () => random.uniform(0, 100));
  const points = { along: noise(50), across: noise(50) };
  const grid = new Grid(points, 13);
  const { scatter, gather } = grid.interpolator(points);
  const plane = ({ along, across }: typeof points) => along.map((u, k) => 2 * u - 3 * across[k]);
  expect([...gather(plane(grid.nodes))]).toEqual(Array.from(plane(points), (value) => expect.closeTo(value, 9)));
  const [atPoints, atNodes] = [noise(50), noise(grid.count)];
  expect(dot(scatter(atPoints, new Float64Array(grid.count)), atNodes)).toBeCloseTo(dot(atPoints, gather(atNodes)), 6);
});

test('the robust size is that of the median value', () => {
  const random = createRandom(6);
  for (const length of [1, 2, 7, 1000, 1001]) {
    const values = Array.from({ length }, () => Math.round(20 * random.normal()));
    expect(robustSize(values)).toBeCloseTo(1.4826 * median(values.map(Math.abs)), 9);
  }
});

test('a mode is found among twice as many scattered values, where the median is not', () => {
  const random = createRandom(4);
  const values = Array.from({ length: 90 }, (_, k) => (k < 30 ? 5 + 0.1 * random.normal() : random.uniform(8, 60)));
  const mode = new ModeFinder(
    values,
    values.map(() => 1),
    1,
  );
  expect(mode.earliest()).toBeCloseTo(5, 0);
  expect(mode.awayFromZero()).toBeCloseTo(5, 0);
});

test('an azimuthal term is found through picks that are late on one side and early on the other', () => {
  const directions = Array.from({ length: 40 }, (_, k): [number, number] => [Math.cos(k), Math.sin(k)]);
  const misfits = directions.map(([east, north], k) => (k % 10 ? 2 + 20 * east - 9 * north : 70));
  const found = fitAzimuthalTerm(misfits, (k) => directions[k], 3)!;
  [2, 20, -9].forEach((value, k) => expect(found[k]).toBeCloseTo(value, 0));
  expect(
    fitAzimuthalTerm(
      misfits.map(() => 0.5),
      (k) => directions[k],
      3,
    ),
  ).toBeUndefined();
});
