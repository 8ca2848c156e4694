import { expect, test } from 'vitest';
import { median, quantile } from '../../core/base/numbers.ts';
import { rmsVelocities } from '../../core/modelling/earth.ts';
import { pickVelocities, type PickingOptions } from '../../core/moveout/pick-velocities.ts';
import { velocityAt } from '../../core/moveout/velocity-field.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();

/** The picks, and their relative errors against the model at each of its reflectors under each function. */
async function pick(
  name: Parameters<typeof makeSurvey>[1],
  changes: Parameters<typeof makeSurvey>[2],
  options: PickingOptions = {},
) {
  const { survey, model } = await makeSurvey(folder, name, { statics: 0, ...changes });
  const picked = await inline((job) => pickVelocities(job, surveySource(survey), options));
  const { gamma = 1 } = options;
  const errors = picked.field.flatMap(({ x, y }) => {
    const { times, velocities } = rmsVelocities(model.earth, x, y);
    return times.map((time, k) => {
      const [found] = velocityAt(picked.field, x, y, { start: (time * (1 + gamma)) / 2, interval: 1, samples: 1 });
      return Math.abs((found * Math.sqrt(gamma)) / velocities[k] - 1);
    });
  });
  return { ...picked, errors };
}

test.each([
  { spacing: 1, frequency: 300 },
  { spacing: 25, frequency: 30 },
  { spacing: 50, frequency: 15 },
  { spacing: 2, frequency: 30 },
])('finds the velocities unaided at $spacing m and $frequency Hz', async (scale) => {
  const { errors, coherence } = await pick('flat', scale);
  expect(median(errors)).toBeLessThan(0.01);
  expect(quantile(errors, 0.9)).toBeLessThan(0.03);
  expect(coherence).toBeGreaterThan(0.8);
});

test('spreads its functions over a 3D survey', async () => {
  const { errors, field } = await pick('3d', { shots: 64, channels: 144 });
  expect(median(errors)).toBeLessThan(0.015);
  expect(new Set(field.map(({ x }) => Math.round(x))).size).toBeGreaterThan(1);
  expect(new Set(field.map(({ y }) => Math.round(y))).size).toBeGreaterThan(1);
});

test('offers one function for the survey only where that serves', async () => {
  // Rows of scatterers make one reflector at 0.6 s, whose velocity steps up half way along the line.
  const scatterers = Array.from({ length: 100 }, (_, k) => {
    const velocity = k < 50 ? 2000 : 2600;
    return { x: 300 + 20 * k, y: 0, z: -0.3 * velocity, velocity, amplitude: 1 };
  });
  const [uniform, stepped] = [await pick('flat', {}), await pick('flat', { earth: { scatterers } })];
  expect([uniform.field.length > 1, uniform.simplest.length]).toEqual([true, 1]);
  expect(stepped.simplest.length).toBeGreaterThan(1);
});

test('gives P-S data about the root of Vp Vs', async () => {
  expect(median((await pick('converted', {}, { gamma: 2 })).errors)).toBeLessThan(0.03);
});

test('finds both of two events under noise twice their strength', async () => {
  const { errors, trend } = await pick('two-reflector', { signalToNoise: 0.5 });
  expect(trend[0].times.length).toBeGreaterThanOrEqual(2);
  expect(Math.max(...errors)).toBeLessThan(0.06);
});

test('turns to the low frequencies when statics scatter the high ones', async () => {
  const { errors, period } = await pick('flat', { statics: 0.016, shots: 40, channels: 64 });
  expect(period).toBeGreaterThan(0.08);
  expect(median(errors)).toBeLessThan(0.08);
});

test('says that noise has no coherence, and still gives a field to work with', async () => {
  const { coherence, functions, field } = await pick('noise', {});
  expect([coherence, functions.length, field.length]).toEqual([0, 0, 1]);
});

test('an infinite spacing gives one function, and a range bounds the picks', async () => {
  const { field } = await pick('flat', {}, { spacing: Infinity, range: [2300, 4000] });
  expect(field).toHaveLength(1);
  expect(Math.min(...field[0].velocities)).toBeGreaterThan(2250);
});
