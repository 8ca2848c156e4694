import { expect, test } from 'vitest';
import { mean } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import type { NearSurface } from '../../core/near-surface/model.ts';
import { velocityFromReflections } from '../../core/near-surface/refraction/reflection-ratio.ts';
import { fitPicks } from '../../core/near-surface/fit/fit-picks.ts';
import type { FitOrder } from '../../core/near-surface/fit/site.ts';
import { partOf } from '../../core/survey/corrections.ts';
import { bySide, SIDES } from '../../core/survey/survey.ts';
import { withoutTilt } from '../../core/survey/tilt.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { rawLine, truePicks, type Made } from './support.ts';

const folder = temporaryFolder();
/** These tests read no samples. */
const line = (changes: Parameters<typeof rawLine>[1] = {}) => rawLine(folder, { shots: 30, samples: 16, ...changes });

function attempt(made: Made, changes: Partial<FitOrder> = {}) {
  const { survey, opened } = made;
  return inline((job) =>
    fitPicks(job, {
      geometry: survey,
      details: opened.details,
      traces: survey.live,
      picks: truePicks(made),
      ...changes,
    }),
  );
}

async function fit(made: Made, changes: Partial<FitOrder> = {}) {
  const model = await attempt(made, { replacementVelocity: made.truth.level!.replacementVelocity, ...changes });
  expect(model).toBeTypeOf('object');
  return model as NearSurface;
}

const velocities = ({ layers }: NearSurface) => layers.map(({ velocity }) => mean(velocity.receiver));
const errorMs = (made: Made, { statics, shotTimes }: NearSurface) =>
  staticErrors(
    made.survey,
    { ...statics, source: statics.source.map((value, k) => value - shotTimes![k]) },
    partOf(made.truth, 'refraction'),
  ).trace;
const within = (value: number, share: number) =>
  expect.toSatisfy((found: number) => Math.abs(found / value - 1) < share);

test('level layers come back, with the static of a vertical ray and not the delay time', async () => {
  const [w, v, h] = [600, 2000, 30];
  const nearSurface = {
    elevation: 100,
    layers: [{ velocity: w, thickness: h }],
    bedrock: { velocity: v },
    datum: 100,
    replacementVelocity: v,
  };
  const made = await line({ nearSurface });
  const times = made.survey.offset.map((x) => Math.min(x / w, x / v + 2 * h * Math.sqrt(w ** -2 - v ** -2)));
  const model = await fit(made, { picks: { ...truePicks(made), times } });
  expect(velocities(model)).toEqual([within(w, 0.01), within(v, 0.01)]);
  expect(model.weatheringFrom).toBe('direct arrivals');
  for (const side of SIDES) {
    for (const value of model.statics[side]) expect(value).toBeCloseTo(-h * (1 / w - 1 / v), 3);
    expect(mean(model.layers[0].base![side])).toBeCloseTo(70, 0);
  }
  made.survey.live.forEach((trace) => expect(model.modelled[trace]).toBeCloseTo(times[trace], 3));
});

test('hills, weathering and a refractor that changes sideways are resolved, within the stated uncertainty', async () => {
  const made = await line({ shots: 60 });
  const model = await fit(made);
  expect(model).toMatchObject({ layers: { length: 2 }, mistimed: [], misplaced: [] });
  expect(errorMs(made, model)).toBeLessThan(0.7);
  const truth = partOf(made.truth, 'refraction');
  const errors = withoutTilt(
    made.survey.stations,
    bySide((side) => model.statics[side].map((value, k) => value - truth[side][k])),
  );
  const sigmas = SIDES.flatMap((side) =>
    Array.from(errors[side], (error, k) => Math.abs(error) / model.uncertainty[side][k]),
  );
  expect(Math.max(...sigmas)).toBeLessThan(3.5);
  expect(mean(sigmas)).toBeGreaterThan(0.1);
  const [found, actual] = [model.layers[1].velocity.source, made.ground.source.velocity[1]];
  expect(Math.max(...actual) - Math.min(...actual)).toBeGreaterThan(150);
  found.forEach((velocity, k) => expect(velocity).toEqual(within(actual[k], 0.025)));
});

test('a second refractor is found, unless one is asked for', async () => {
  const made = await line({ refractors: 2, channels: 96 });
  const model = await fit(made);
  expect(velocities(model)).toEqual([within(800, 0.05), within(1500, 0.05), within(2300, 0.05)]);
  expect(errorMs(made, model)).toBeLessThan(1.8);
  expect((await fit(made, { refractors: 1 })).layers).toHaveLength(2);
});

test('ranges of offset say which picks are of which refractor', async () => {
  const made = await line({ refractors: 2, channels: 96 });
  expect(velocities(await fit(made, { refractorOffsets: '90-200' }))[1]).toEqual(within(1500, 0.05));
  expect(velocities(await fit(made, { refractorOffsets: '90-200,500-1200' })).slice(1)).toEqual([
    within(1500, 0.05),
    within(2300, 0.05),
  ]);
  expect(await attempt(made, { refractorOffsets: '500-800,800-1200' })).toMatch(/800 to 1200 m are no faster/);
  expect(await attempt(made, { refractorOffsets: '5000-6000' })).toMatch(/5000 to 6000 m are too few/);
  await expect(attempt(made, { refractors: 1, weathering: { velocity: 3000, from: 'given' } })).rejects.toThrow(
    /3,000 m\/s cannot lie on/,
  );
});

test('picks that step on to a later wave at far offsets are modelled there too', async () => {
  const made = await line();
  const { offset, live } = made.survey;
  const picks = truePicks(made);
  const times = picks.times.map((time, trace) => time + (offset[trace] > 450 ? 0.7 * picks.period : 0));
  const model = await fit(made, { picks: { ...picks, times } });
  const farthest = Array.from(live).filter((trace) => offset[trace] > 530);
  expect(Math.abs(mean(farthest.map((trace) => times[trace] - model.modelled[trace])))).toBeLessThan(0.003);
  expect(errorMs(made, model)).toBeLessThan(1.5);
});

test('a 3D survey is fitted', async () => {
  const made = await makeSurvey(folder, 'raw-3d', { samples: 16, statics: 0 });
  expect(errorMs(made, await fit(made))).toBeLessThan(0.9);
});

test.each([6, 45])('upholes of charges %i m deep give the weathering velocity', async (chargeDepth) => {
  const made = await line({ chargeDepth });
  const model = await fit(made);
  expect(model.weatheringFrom).toBe('upholes');
  expect(velocities(model)[0]).toEqual(within(800, 0.08));
  expect(errorMs(made, model)).toBeLessThan(0.8);
});

test('with no direct arrivals the velocity is assumed, until reflection statics measure it', async () => {
  const made = await line({ shots: 60 });
  const traces = made.survey.live.filter((trace) => made.survey.offset[trace] > 130);
  expect((await fit(made, { traces })).weatheringFrom).toBe('assumed');
  const model = await fit(made, { traces, weathering: { velocity: 450, from: 'assumed' } });
  const truth = partOf(made.truth, 'refraction');
  const residual = bySide((side) => truth[side].map((value, k) => value - model.statics[side][k]));
  expect(velocityFromReflections(made.survey, model, residual)).toEqual(within(800, 0.15));
  const random = createRandom(2);
  const noise = bySide((side) => truth[side].map(() => 0.03 * random.normal()));
  expect(velocityFromReflections(made.survey, model, noise)).toBeNaN();
});

test('mistimed shots are named, and misplaced stations are put where they stand', async () => {
  const made = await line({
    mistimedShots: [
      { station: 7, late: 0.05 },
      { station: 22, late: -0.03 },
    ],
    misplacedSources: [{ station: 15, x: 60 }],
    misplacedReceivers: [{ station: 60, x: -45 }],
  });
  const model = await fit(made);
  expect(model.mistimed).toEqual([
    { station: 7, late: expect.closeTo(0.05, 2) },
    { station: 22, late: expect.closeTo(-0.03, 2) },
  ]);
  expect(model.misplaced).toMatchObject([
    { side: 'source', station: 15 },
    { side: 'receiver', station: 60 },
  ]);
  for (const { side, station, x, y } of model.misplaced) {
    expect(Math.hypot(x - made.ground[side].x[station], y - made.ground[side].y[station])).toBeLessThan(3);
  }
});

test('a fifth of the picks on a later cycle do no harm, and picks of other things give a reason', async () => {
  const made = await line();
  const [picks, random] = [truePicks(made), createRandom(3)];
  const withTimes = (time: (time: number, trace: number) => number) => ({
    picks: { ...picks, times: picks.times.map(time) },
  });
  expect(
    errorMs(
      made,
      await fit(
        made,
        withTimes((time) => time + (random.uniform() < 0.2 ? picks.period : 0)),
      ),
    ),
  ).toBeLessThan(0.8);
  expect(
    await attempt(
      made,
      withTimes((_, trace) => Math.hypot(0.3, made.survey.offset[trace] / 2000)),
    ),
  ).toMatch(/like reflections/);
  expect(
    await attempt(
      made,
      withTimes((time) => time + random.uniform(0, 0.1)),
    ),
  ).toMatch(/no model fits/);
  expect(
    await attempt(
      made,
      withTimes((time, trace) => (trace % 40 ? NaN : time)),
    ),
  ).toMatch(/only 36 picks/);
});
