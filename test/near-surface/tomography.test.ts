import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mean } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { readModelGrid } from '../../core/imaging/depth/model-file.ts';
import { topOfModel } from '../../core/imaging/depth/top-of-model.ts';
import { Grid } from '../../core/inversion/grid.ts';
import { misfitsOf } from '../../core/inversion/least-squares.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { fitPicks } from '../../core/near-surface/fit/fit-picks.ts';
import type { FitOrder } from '../../core/near-surface/fit/site.ts';
import { writeLayers, writeModel } from '../../core/near-surface/model-files.ts';
import type { NearSurface } from '../../core/near-surface/model.ts';
import { Mesh } from '../../core/near-surface/tomography/mesh.ts';
import { raysTask, type RayOrder } from '../../core/near-surface/tomography/rays.ts';
import { velocityUnder } from '../../core/near-surface/velocity-grid.ts';
import { partOf } from '../../core/survey/corrections.ts';
import { bySide } from '../../core/survey/survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { rawLine, truePicks, type Made } from './support.ts';

const folder = temporaryFolder();
const [TOP, GRADIENT] = [600, 8];
const within = (value: number, share: number) =>
  expect.toSatisfy((found: number) => Math.abs(found / value - 1) < share);

/** Between two points where the velocities are these, if velocity grows linearly in some direction. */
const gradientTime = (distance: number, one: number, other: number) =>
  Math.acosh(1 + (GRADIENT * distance) ** 2 / (2 * one * other)) / GRADIENT;

/** One source and many receivers on a plane that rises by `slope` along x, over a velocity that grows square to it. */
function fanOf(breadth: number, slope: number, depth: number) {
  const random = createRandom(1);
  const x = Float64Array.from({ length: 41 }, (_, k) => (k ? random.uniform(-600, 600) : 0));
  const y = x.map((_, k) => (k ? random.uniform(-breadth, breadth) : 0));
  const corners = { along: x, across: y };
  const surface = new Grid(corners, 20).nodes.along.map((along) => slope * along);
  const plan = {
    corners,
    cell: 20,
    surface,
    depths: Float64Array.from({ length: 25 }, (_, k) => 16 * (1.15 ** k - 1)),
  };
  const { first } = new Mesh(plan);
  const velocityAt = (down: number) => TOP + (GRADIENT * down) / Math.hypot(1, slope);
  const values = new Float64Array(first.at(-1)! + 1 + 2 * x.length);
  plan.depths.forEach((down, level) => values.fill(-Math.log(velocityAt(down)), first[level], first[level + 1]));
  const order = {
    stations: { source: { ofTrace: new Int32Array(40) }, receiver: { ofTrace: Int32Array.from(x.keys()) } },
    traces: Int32Array.from({ length: 40 }, (_, k) => k),
    site: { ground: { x, y, ...corners, sources: 1, count: x.length }, depth: x.map((_, k) => (k ? 0 : depth)) },
    plan,
    values,
    slowness: values.map(Math.exp),
    withRows: true,
  } as unknown as RayOrder;
  const exact = x
    .subarray(1)
    .map((along, k) => gradientTime(Math.hypot(along, y[k + 1], slope * along + depth), TOP, velocityAt(depth)));
  return { order, exact, nodes: first.at(-1)! };
}

test.each([
  ['a level line', 0, 0, 0],
  ['a slope and a buried charge', 0, 0.2, 25],
  ['a sloping area', 400, 0.1, 10],
])('times are those of a gradient, on %s', (_, breadth, slope, depth) => {
  const { order, exact } = fanOf(breadth, slope, depth);
  expect([...raysTask.run(order).times]).toEqual(Array.from(exact, (time) => within(time, 0.013)));
});

test('the equations foretell the times of a slightly different model', () => {
  const { order, nodes } = fanOf(400, 0.1, 10);
  const { times, rows, ofRow } = raysTask.run(order);
  const random = createRandom(2);
  const values = order.values.map((value, k) => value + (k > 0 && k < nodes ? 0.002 * random.uniform() : 0));
  const moved = raysTask.run({ ...order, values, slowness: values.map(Math.exp) }).times;
  misfitsOf(rows!, values).forEach((minusTime, row) => {
    const trace = ofRow[row];
    expect(-minusTime - times[trace]).toEqual(within(moved[trace] - times[trace], 0.1));
  });
});

async function fit(made: Made, changes: Partial<FitOrder> = {}) {
  const { survey: geometry, opened, truth } = made;
  const order = { geometry, details: opened.details, traces: geometry.live, picks: truePicks(made), ...changes };
  const model = await inline((job) =>
    fitPicks(job, { replacementVelocity: truth.level!.replacementVelocity, ...order }),
  );
  expect(model).toBeTypeOf('object');
  return model as NearSurface;
}

const errorMs = (made: Made, { statics }: NearSurface) =>
  staticErrors(made.survey, statics, partOf(made.truth, 'refraction')).trace;

test('an exact gradient comes back, starts a depth model, and is written as points, traces, a volume and layers', async () => {
  const made = await rawLine(folder, { samples: 16, relief: 0 });
  const picks = { ...truePicks(made), times: made.survey.offset.map((offset) => gradientTime(offset, TOP, TOP)) };
  const model = await fit(made, { picks, baseDepth: 60 });
  const grid = model.grid!;
  const velocityAt = velocityUnder(grid, grid.columns >> 1);
  for (const depth of [10, 30, 60, 120]) expect(velocityAt(depth)).toEqual(within(TOP + GRADIENT * depth, 0.04));
  const vertical = Math.log(1 + (GRADIENT * 60) / TOP) / GRADIENT;
  expect(mean(model.statics.receiver)).toEqual(within(60 / model.replacementVelocity - vertical, 0.03));

  const known = { survey: made.survey, datum: 420, replacementVelocity: 2000, nearSurface: model };
  const [raw, replaced] = [false, true].map((isReplaced) =>
    topOfModel({ ...known, isReplaced }, grid.along[grid.columns >> 1]),
  );
  expect([10, 50].map(raw.velocityAt)).toEqual([2000, within(TOP + GRADIENT * 30, 0.04)]);
  expect([50, 120].map(replaced.velocityAt)).toEqual([2000, within(TOP + GRADIENT * 100, 0.04)]);
  // Rays thin out on the way to the longest, which turns 225 m down.
  expect(replaced.bottom - 20).toSatisfy((depth: number) => depth > 150 && depth < 250);

  const [csv, segy, vtk, layers] = ['model.csv', 'model.sgy', 'model.vtk', 'layers.csv'].map((name) =>
    join(folder, name),
  );
  for (const path of [csv, segy, vtk]) await writeModel(path, made.survey, model, []);
  await writeLayers(layers, made.opened, model, []);
  const linesOf = (path: string) => readFileSync(path, 'utf8').trim().split('\n');
  const points = linesOf(csv)
    .slice(1)
    .map((line) => line.split(',').map(Number));
  expect(points.map((point) => point[4])).toEqual(Array.from(grid.velocity, (value) => expect.closeTo(value, 0)));
  expect(points.filter(([, , z, depth]) => Math.abs(z + depth - 400) > 0.02)).toEqual([]);
  expect(linesOf(vtk)[4]).toBe(`DIMENSIONS ${grid.depths.length} ${grid.columns} 1`);
  expect(linesOf(vtk)).toHaveLength(11 + 3 * points.length);
  const { profiles, depthStep } = readModelGrid(segy, made.survey.bins, {}, 'm');
  expect(profiles[grid.columns >> 1][20]).toEqual(within(TOP + GRADIENT * 20 * depthStep, 0.04));
  expect(linesOf(layers)[0]).toBe('kind,id,x_m,y_m,surface_m,velocity_1_m_s,thickness_1_m,velocity_2_m_s');
  expect(linesOf(layers)[1].split(',').slice(5, 7).map(Number)).toEqual([within(60 / vertical, 0.03), 60]);
  await writeModel(segy, made.survey, model, [], 'ft');
  const inFeet = readModelGrid(segy, made.survey.bins, {}, 'm');
  expect(inFeet.profiles[grid.columns >> 1][20] * inFeet.unitLength).toEqual(
    within(TOP + GRADIENT * 20 * inFeet.depthStep, 0.04),
  );
  expect(inFeet.along.at(-1)).toBeCloseTo(grid.along.at(-1)!, 0);
  expect(() => writeModel(join(folder, 'model.txt'), made.survey, model, [])).toThrow(/\.csv, \.sgy or \.vtk/);
});

test('on graded ground, tomography finds a mistimed and a misplaced shot', async () => {
  const faults = { mistimedShots: [{ station: 7, late: 0.04 }], misplacedSources: [{ station: 12, x: 60 }] };
  const made = await rawLine(folder, { samples: 16, graded: true, ...faults });
  const model = await fit(made, { nearSurface: 'tomography' });
  expect(model.mistimed).toEqual([{ station: 7, late: expect.closeTo(0.04, 2) }]);
  expect(model.misplaced).toMatchObject([{ side: 'source', station: 12 }]);
  expect(model.misfit).toBeLessThan(0.001);
});

test('held-out picks choose the method, and a parameter of one is refused for the other', async () => {
  const made = await rawLine(folder, { samples: 16, relief: 0 });
  // Rays are arcs in any linear gradient. This one is tilted, so that the top velocity changes along the line.
  const { source, receiver } = made.survey.stations;
  const topAt = ({ along, ofTrace }: typeof source, trace: number) => TOP + 0.8 * along[ofTrace[trace]];
  const times = made.survey.offset.map((offset, k) => gradientTime(offset, topAt(source, k), topAt(receiver, k)));
  expect((await fit(made, { picks: { ...truePicks(made), times } })).choice).toMatch(/held out.*so tomography is used/);
  expect(await fit(made)).toMatchObject({ choice: expect.stringMatching(/so layers are/), layers: { length: 2 } });
  await expect(fit(made, { nearSurface: 'layers', cellSize: 30 })).rejects.toThrow(/--cell-size is for tomography/);
});

test('a 3D survey with buried charges is fitted, and its upholes are honoured', async () => {
  const made = await makeSurvey(folder, 'raw-3d', {
    shots: 24,
    channels: 96,
    samples: 16,
    statics: 0,
    graded: true,
    chargeDepth: 12,
  });
  const model = await fit(made, { nearSurface: 'tomography' });
  expect(model.weatheringFrom).toBe('upholes');
  const grid = model.grid!;
  const shallow = Array.from(grid.surface, (_, node) => velocityUnder(grid, node)(6));
  expect(mean(shallow)).toEqual(within(12 / mean(made.opened.details.source.uphole), 0.1));
  const none = { ...model, statics: bySide((side) => model.statics[side].map(() => 0)) };
  expect(errorMs(made, model)).toBeLessThan(errorMs(made, none) / 2);
});
