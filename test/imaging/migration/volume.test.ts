// 3D migration: merged traces against those mapped one by one, parts against the whole, and stopped runs.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { dot, mean } from '../../../core/base/numbers.ts';
import { Checkpoints } from '../../../core/imaging/checkpoint.ts';
import { migrateMethod } from '../../../core/imaging/migration/methods.ts';
import { forecaster } from '../../../core/imaging/migration/pace.ts';
import { runImaging } from '../../../core/imaging/run.ts';
import { readSectionTraces } from '../../../core/imaging/section.ts';
import { inlinePool } from '../../../core/jobs/pool.ts';
import { runJob } from '../../../core/jobs/run-job.ts';
import { pointScatterers } from '../../../core/modelling/earths.ts';
import { orthogonal3d, splitSpread, withTopography } from '../../../core/modelling/layouts.ts';
import { constantVelocity } from '../../../core/moveout/velocity-field.ts';
import { noCorrections } from '../../../core/survey/corrections.ts';
import { temporaryFolder } from '../../support/job.ts';
import { makeSurvey } from '../../support/surveys.ts';

const folder = temporaryFolder();
const VELOCITY = 2500;
const level = orthogonal3d({ shots: 48, channels: 64, spacing: 50 });
const [x, y] = [mean(level.stations.source.x), mean(level.stations.source.y)];
const scatterers = pointScatterers(
  [-350, -600, -850].map((z, k) => ({ x: x + 90 * (k - 1), y: y + 30, z })),
  VELOCITY,
);

function record(layout, earth, samples = 251, frequency = 25) {
  return makeSurvey(folder, { layout, earth, time: { start: 0, interval: 0.004, samples }, frequency });
}

/** The image, and the number of tiles that were migrated for it. It is cancelled before tile `stopAt`. */
async function image({ opened }, parameters = {}, { stopAt = Infinity, ...options } = {}) {
  const [stop, warnings] = [new AbortController(), [] as string[]];
  let tiles = 0;
  const run = (task, input, signal) => {
    if (task.name === 'imaging/migrate' && ++tiles > stopAt)
      return inlinePool.run(task, input).then(() => {
        stop.abort();
        return inlinePool.run(task, input, signal);
      });
    return inlinePool.run(task, input, signal);
  };
  const host = { pool: { ...inlinePool, run }, signal: stop.signal, onWarning: (text) => warnings.push(text) };
  return runJob(host, async (job) => {
    const velocity = constantVelocity(VELOCITY);
    const result = await runImaging(job, migrateMethod, opened, parameters, { velocity, ...options });
    const gathers = result.gathers && readSectionTraces(result.gathers);
    return { ...result.image, samples: readSectionTraces(result.image), gathers, tiles, warnings };
  });
}

/** The rms difference, as a share of the second's rms. 0.2 would be a correlation of 0.98. */
function misfit(found: Float32Array, wanted: Float32Array) {
  const difference = found.map((value, k) => value - wanted[k]);
  return Math.sqrt(dot(difference, difference) / dot(wanted, wanted));
}

const diffractions = await record(level, scatterers);
const { bins } = diffractions.survey;
const distances = Array.from(bins.x, (east, bin) => Math.hypot(east - x, bins.y[bin] - y - 30));
const middle = distances.indexOf(Math.min(...distances));
/** The lines through the middle scatterer. */
const [inline, crossline] = [1 + Math.floor(middle / bins.columns), 1 + (middle % bins.columns)];
const AREA = { inlines: `${inline - 5}-${inline + 6}`, crosslines: `${crossline - 5}-${crossline + 6}` };
const whole = await image(diffractions, { merging: 0, inlines: `${inline - 6}-${inline + 6}` });

describe('merged traces give the image of traces mapped one by one', () => {
  const steep = { x, y, z: -300, velocity: VELOCITY, amplitude: 1, slopeX: 0.9, slopeY: 0.5 };
  const hills = withTopography(level, (east) => -60 + 50 * Math.sin(east / 150));
  const shifted = noCorrections(diffractions.survey);
  shifted.statics.source.forEach((_, k, statics) => (statics[k] = 0.0013 * (k % 5)));
  shifted.polarity.receiver.fill(-1, 0, 40);
  const rising = [
    { x: 0, y: 0, times: [0, 1], velocities: [2000, 2900] },
    { x: 1500, y: 800, times: [0, 1], velocities: [2300, 3200] },
  ];

  it.each([
    ['diffractions', () => diffractions, {}],
    ['a dip of 46 degrees', () => record(level, { planes: [steep] }), {}],
    ['hills, above the datum and below', () => record(hills, scatterers), { datum: -40 }],
    ['a wavelet that must be interpolated', () => record(level, scatterers, 251, 45), { datum: 7 }],
    ['converted waves', () => record(level, { ...scatterers, gamma: 2 }, 351), { wave: 'ps', gamma: 2 }],
    ['a narrow aperture', () => diffractions, { aperture: 200 }],
    ['the pre-asymptotic relation', () => diffractions, { relation: 'pre-asymptotic' }],
    ['statics, and velocities that vary', () => diffractions, {}, { corrections: shifted, velocity: rising }],
  ])('for %s', async (_, survey, parameters, options = {}) => {
    const made = await survey();
    const merged = await image(made, { ...AREA, ...parameters }, options);
    const plain = await image(made, { ...AREA, ...parameters, merging: 0 }, options);
    expect(misfit(merged.samples, plain.samples)).toBeGreaterThan(0);
    expect(misfit(merged.samples, plain.samples)).toBeLessThan(0.06);
  });
});

describe('a part of the image', () => {
  /** The whole image's samples at the places and times of a part. */
  function cutTo({ layout, axis }, from = whole) {
    const first = Math.round(axis.start / axis.interval);
    const traces = Array.from(layout.x, (east, k) => {
      const trace = from.layout.x.findIndex((other, at) => other === east && from.layout.y[at] === layout.y[k]);
      return [...from.samples.subarray(trace * from.axis.samples + first).subarray(0, axis.samples)];
    });
    return Float32Array.from(traces.flat());
  }

  it.each([
    [{ inlines: `${inline}` }, 'inline', [inline]],
    [{ ...AREA, crosslines: `${crossline}` }, 'crossline', [crossline]],
    [{ inlines: `${inline + 1} to ${inline}`, minTime: 460, maxTime: 500 }, 'inline', [inline, inline + 1]],
  ])('is that part of the whole, and keeps its numbers: %o', async (parameters, kind, numbers) => {
    const part = await image(diffractions, parameters);
    expect([...new Set(part.layout.numbers[kind])]).toEqual(numbers);
    expect(misfit(part.samples, cutTo(part))).toBeLessThan(0.06);
  });

  it('of a line is cut by CDP and time, to the same samples', async () => {
    const made = await record(
      splitSpread({ shots: 20, channels: 40 }),
      pointScatterers([{ x: 900, y: 0, z: -300 }], VELOCITY),
    );
    const part = await image(made, { cdps: '40-59', minTime: 198, maxTime: 280 });
    expect([part.layout.columns, part.axis.start, part.axis.samples]).toEqual([20, 0.2, 21]);
    expect(misfit(part.samples, cutTo(part, await image(made)))).toBeLessThan(1e-4);
    await expect(image(made, { inlines: '1' })).rejects.toThrow(/2D line. Give --cdps/);
  });

  it.each([
    [{ inlines: '900' }, /--inlines 900 is not in the survey. Choose from 1 to \d+/],
    [{ inlines: '3,5' }, /a range such as/],
    [{ cdps: '3' }, /Give --inlines/],
    [{ minTime: 1500 }, /within 0 to 1000 ms/],
    [{ minTime: 400, maxTime: 300 }, /leave no image/],
  ])('is refused for %o', (parameters, message) => expect(image(diffractions, parameters)).rejects.toThrow(message));
});

it('a stopped migration goes on to the same samples, and one with other data starts afresh', async () => {
  const kept = join(folder, 'unfinished');
  const parameters = { inlines: '8-20', crosslines: '8-20', aperture: 150, keepGathers: true, maxTime: 400 };
  const attempt = async (options) => {
    using checkpoints = new Checkpoints(kept);
    const result = await image(diffractions, parameters, { checkpoints, ...options });
    checkpoints.finish();
    return result;
  };
  const unbroken = await image(diffractions, parameters);
  await expect(attempt({ stopAt: 2 })).rejects.toThrow('Cancelled');
  const corrections = noCorrections(diffractions.survey);
  corrections.statics.source[3] = 0.001;
  for (const other of [{ velocity: constantVelocity(VELOCITY + 1) }, { corrections }, { agc: 200 }])
    expect(await attempt(other)).toMatchObject({ tiles: unbroken.tiles, warnings: [] });
  const resumed = await attempt({});
  expect(resumed.warnings).toEqual([expect.stringMatching(/did 2 of its 4 tiles/)]);
  expect(resumed.tiles).toBe(2);
  for (const key of ['samples', 'gathers'])
    expect(Buffer.compare(Buffer.from(resumed[key].buffer), Buffer.from(unbroken[key].buffer))).toBe(0);
  expect(existsSync(kept)).toBe(false);
});

it.each([
  [10, ['about 8 min more']],
  [1, []],
])('at %d s a tile, the forecast goes by the work that is left, and not by the first tiles', (seconds, notices) => {
  const warnings = [];
  const work = [...Array(6).fill(1), ...Array(48).fill(2)];
  const forecast = forecaster({ threads: 2, warn: (text) => warnings.push(text) }, () => work.map((one) => one / 102));
  work.forEach((one, tile) => forecast(tile < 2 ? 100 : seconds * one));
  expect(warnings).toEqual(notices.map((words) => expect.stringContaining(words)));
});
