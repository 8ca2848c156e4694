import { describe, expect, test } from 'vitest';
import { median, rms } from '../../core/base/numbers.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { dippingEarth } from '../../core/modelling/earths.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { subtractStatics } from '../../core/statics/decomposition/problem.ts';
import type { StaticsParameters } from '../../core/statics/settings/parameters.ts';
import { flagNames, type Checkpoint } from '../../core/statics/solution.ts';
import { solveStatics, type SolveOptions } from '../../core/statics/solve-statics.ts';
import { copyCorrections, noCorrections, withPart } from '../../core/survey/corrections.ts';
import { bySide, SIDES, type Survey } from '../../core/survey/survey.ts';
import { withoutTilt } from '../../core/survey/tilt.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey, tinyDesign } from '../support/surveys.ts';

const folder = temporaryFolder();
const solve = (survey: Survey, parameters: StaticsParameters = {}, options: SolveOptions = {}) =>
  inline((job) => solveStatics(job, survey, parameters, options));

describe('recovers known statics with no parameters', () => {
  test.each([
    ['two-reflector', {}, 0.5],
    ['line', { signalToNoise: 0.7 }, 1],
    ['line', { groundRoll: 10, signalToNoise: 2 }, 1],
    ['line', { groundRoll: 1, signalToNoise: 1 }, 1],
    ['line', { signalToHiss: 0.5 }, 1],
    ['3d', { groundRoll: 10 }, 1],
    ['flat', { shots: 40, channels: 12, statics: 0.004 }, 1.5],
    ['irregular', {}, 0.6],
    ['crooked', {}, 1],
    ['3d', {}, 0.6],
    ['line', { spacing: 1, frequency: 300 }, 0.06],
    ['line', { spacing: 50, frequency: 15 }, 1.2],
  ] as const)('%s %o', async (preset, changes, limit) => {
    const { survey, truth } = await makeSurvey(folder, preset, changes);
    const { corrections, verdict } = await solve(survey);
    expect(verdict.supported).toBe(true);
    expect(staticErrors(survey, corrections.statics, truth.statics).trace).toBeLessThan(limit);
  });
});

test('solves P-S statics, and can hold the sources', async () => {
  const { survey, truth } = await makeSurvey(folder, 'converted');
  const free = await solve(survey, { wave: 'ps' });
  expect(staticErrors(survey, free.corrections.statics, truth.statics).trace).toBeLessThan(1.5);

  const start = copyCorrections(truth);
  start.statics.receiver.fill(0);
  const { statics } = (await solve(survey, { wave: 'ps', holdSources: true }, { start })).corrections;
  expect([...statics.source]).toEqual([...truth.statics.source]);
  expect(staticErrors(survey, statics, truth.statics).trace).toBeLessThan(1.5);
});

test('keeps smooth statics that every offset agrees on', async () => {
  const { survey, truth } = await makeSurvey(folder, 'line', { statics: 0.002 });
  const start = noCorrections(survey);
  for (const side of SIDES) start.statics[side].set(survey.stations[side].along.map((x) => 0.008 * Math.sin(x / 90)));
  const { corrections } = await solve(survey, {}, { start });
  expect(staticErrors(survey, corrections.statics, truth.statics).trace).toBeLessThan(0.6);
});

test('leaves folds alone, with statics or without, and does not drift when run again', async () => {
  const size = { shots: 48, channels: 64, samples: 351 };
  const clean = await makeSurvey(folder, 'demo', { ...size, statics: 0 });
  const invented = (await solve(clean.survey)).corrections.statics;
  expect(staticErrors(clean.survey, invented, clean.truth.statics).trace).toBeLessThan(0.5);

  const { survey, truth } = await makeSurvey(folder, 'demo', size);
  let { corrections } = await solve(survey);
  const first = corrections.statics;
  for (let again = 0; again < 2; again++) ({ corrections } = await solve(survey, {}, { start: corrections }));
  expect(staticErrors(survey, first, truth.statics).trace).toBeLessThan(1.5);
  expect(staticErrors(survey, corrections.statics, first).trace).toBeLessThan(1);
});

test('does not flatten steep events', async () => {
  const design = tinyDesign('line', { channels: 96, samples: 351, statics: 0 });
  const earth = dippingEarth(design.layout, { deepest: 1.2, reflectors: 0, scatterers: 12 });
  const { survey, truth } = await makeSurvey(folder, design, { earth });
  expect(staticErrors(survey, (await solve(survey)).corrections.statics, truth.statics).trace).toBeLessThan(0.3);
});

describe('on statics that follow the ground', async () => {
  const { survey, truth } = await makeSurvey(folder, 'flat', { statics: 0.0005, signalToNoise: 0.6 });
  const start = noCorrections(survey);
  const ground = (x: number) => 0.005 * Math.sin(x / 55) + 0.003 * Math.sin(x / 23 + 1) + 0.004 * Math.cos(x / 170);
  for (const side of SIDES) start.statics[side].set(survey.stations[side].along.map(ground));
  const parameters = { windowStart: 200, windowEnd: 900, muteTime: 100, muteVelocity: 2000, lowCut: 8, highCut: 55 };
  const usual = await solve(survey, parameters, { start });
  const missesOf = ({ corrections }, right = truth.statics) =>
    withoutTilt(survey.stations, subtractStatics(corrections.statics, right));

  test('the verdict gives the gain on traces that were held out', () => {
    const { level, match, summary } = usual.verdict;
    expect([level, match!.heldOut]).toEqual(['good', true]);
    expect(match!.traces / survey.live.length).toBeCloseTo(0.1, 1);
    expect(match!.after - match!.before).toBeGreaterThan(10 * match!.error);
    expect(summary).toContain(`rose from ${match!.before.toFixed(2)} to ${match!.after.toFixed(2)}`);
    expect(staticErrors(survey, usual.corrections.statics, truth.statics).trace).toBeLessThan(1);
  });

  test.each([
    { windowStart: 220, windowEnd: 810 },
    { muteTime: 110, muteVelocity: 1800 },
    { lowCut: 8.8, highCut: 49.5 },
  ])('moving %o by a tenth moves the statics by less than their uncertainty', async (moved) => {
    const changes = missesOf(await solve(survey, { ...parameters, ...moved }, { start }), usual.corrections.statics);
    for (const side of SIDES) {
      const { uncertainty } = usual.trust[side];
      expect(rms(changes[side].map((change, k) => change / uncertainty[k]))).toBeLessThan(1);
    }
  });

  test('stations whose traces are shut out lean on their neighbours', async () => {
    // The first receivers are only ever far from a shot.
    const { corrections, trust } = await solve(survey, { ...parameters, maxOffset: 540 }, { start });
    const blind = [...trust.receiver.fold.keys()].filter((k) => trust.receiver.fold[k] === 0 && k < 10);
    const added = subtractStatics(corrections.statics, start.statics).receiver;
    const [last, next] = [blind.at(-1)!, blind.at(-1)! + 1];
    expect(Math.abs(added[last] - added[next])).toBeLessThan(Math.abs(added[next]));
    expect(trust.receiver.uncertainty[last]).toBeGreaterThan(2 * median(trust.receiver.uncertainty));
  });

  test('a start that is right is kept, with its parts and no more doubt than it came with', async () => {
    const right = withPart(noCorrections(survey), 'refraction', truth.statics);
    const startUncertainty = bySide((side) => truth.statics[side].map(() => 0.0015));
    const { corrections, verdict, trust } = await solve(survey, {}, { start: right, startUncertainty });
    expect(verdict).toMatchObject({
      supported: false,
      level: 'none',
      summary: expect.stringMatching(/No change improved/),
    });
    expect(corrections).toEqual(right);
    expect(Math.max(...trust.source.uncertainty)).toBeLessThan(0.0015);
    expect(trust.source.flags.filter(Boolean)).toHaveLength(0);
  });

  test('a method that cannot resolve them says so in its uncertainty', async () => {
    const solution = await solve(survey, { method: 'correlation' }, { start });
    const { uncertainty } = solution.trust.receiver;
    expect(missesOf(solution).receiver.filter((miss, k) => Math.abs(miss) > 3 * uncertainty[k]).length).toBeLessThan(4);
  });

  test('doubtful geometry is never good', async () => {
    const { verdict } = await solve(survey, parameters, { start, doubtfulGeometry: true });
    expect(verdict).toMatchObject({
      supported: true,
      level: 'doubtful',
      summary: expect.stringMatching(/geometry is in doubt/),
    });
  });
});

describe('trust', () => {
  test('uncertainty covers the long wavelengths that a block of weathering leaves', async () => {
    const { survey, truth } = await makeSurvey(folder, 'demo', { shots: 72, channels: 48, statics: 0.005 });
    const start = noCorrections(survey);
    const middle = median(survey.stations.source.along);
    for (const side of SIDES) {
      start.statics[side].set(survey.stations[side].along.map((x) => (Math.abs(x - middle) < 400 ? 0.02 : 0)));
    }
    const { corrections, trust } = await solve(survey, {}, { start });
    const error = staticErrors(survey, corrections.statics, truth.statics).receiver;
    expect(error).toBeGreaterThan(1.5);
    expect(1000 * median(trust.receiver.uncertainty)).toBeGreaterThan(error / 3);
  });

  test('says when a survey is too short to tell a bow in the statics from velocity', async () => {
    const summaryOf = async (shots) =>
      (await solve((await makeSurvey(folder, 'flat', { shots })).survey)).verdict.summary;
    expect(await summaryOf(10)).toMatch(/pick velocities again/);
    expect(await summaryOf(30)).not.toMatch(/velocit/);
  });

  test('uncertainty tracks the true error as noise grows', async () => {
    const found = [];
    for (const signalToNoise of [2, 0.35]) {
      const { survey, truth } = await makeSurvey(folder, 'flat', { signalToNoise });
      const { corrections, trust } = await solve(survey);
      const misses = bySide((side) => corrections.statics[side].map((value, k) => value - truth.statics[side][k]));
      const errors = withoutTilt(survey.stations, misses).receiver;
      const { uncertainty } = trust.receiver;
      const spread = 1.48 * median(errors.map((error, k) => Math.abs(error) / uncertainty[k]));
      expect(spread).toBeGreaterThan(0.4);
      expect(spread).toBeLessThan(2);
      const doubtful = (wanted: boolean) => errors.filter((_, k) => uncertainty[k] > median(uncertainty) === wanted);
      expect(rms(doubtful(true))).toBeGreaterThan(rms(doubtful(false)));
      found.push(median(uncertainty));
    }
    expect(found[1]).toBeGreaterThan(2 * found[0]);
  });

  test('flags reversed receivers, finds their statics, and leaves flipping them to the user', async () => {
    const { survey, truth } = await makeSurvey(folder, 'line', { signalToNoise: 2 });
    const start = noCorrections(survey);
    const reversed = [30, 52, 71];
    for (const station of reversed) start.polarity.receiver[station] = -1;
    const { corrections, trust } = await solve(survey, {}, { start });
    const flagged = [...trust.receiver.flags.keys()].filter((k) =>
      flagNames(trust.receiver.flags[k]).includes('reversed'),
    );
    expect(flagged).toEqual(reversed);
    expect([...corrections.polarity.receiver]).toEqual([...start.polarity.receiver]);
    expect(staticErrors(survey, corrections.statics, truth.statics).trace).toBeLessThan(0.7);
  });

  test('flags low fold, and a static that reaches its limit', async () => {
    const { survey } = await makeSurvey(folder, 'flat', { statics: 0 });
    const start = noCorrections(survey);
    start.statics.source[12] = 0.009;
    const { corrections, trust } = await solve(survey, { maxStatic: 6 }, { start });
    expect(corrections.statics.source[12]).toBeCloseTo(0.003, 3);
    expect(flagNames(trust.source.flags[12])).toContain('at-limit');
    expect([flagNames(trust.receiver.flags[0]), flagNames(trust.receiver.flags[50])]).toEqual([['low-fold'], []]);
  });

  test('offers no statics for ground roll over noise', async () => {
    const { survey } = await makeSurvey(folder, 'noise', { groundRoll: 10 });
    const { corrections, verdict } = await solve(survey);
    expect(verdict).toMatchObject({ supported: false, level: 'none' });
    expect(rms(corrections.statics.receiver)).toBe(0);
  });

  test.each(['auto', 'eomap', 'stack-power', 'fx', 'crs'] as const)(
    '%s offers no statics for noise',
    async (method) => {
      const { survey } = await makeSurvey(folder, 'noise', { shots: 24, channels: 32, samples: 201 });
      const { corrections, verdict, trust } = await solve(survey, { method });
      expect(verdict).toMatchObject({
        supported: false,
        level: 'none',
        summary: expect.stringMatching(/do not support/),
      });
      expect(rms(corrections.statics.source) + rms(corrections.statics.receiver)).toBe(0);
      expect(flagNames(trust.source.flags[5])).toEqual(['unsupported']);
    },
  );
});

describe('the same answer', () => {
  test('on any number of threads, in memory or through scratch files', async () => {
    const { survey } = await makeSurvey(folder, 'line', { signalToNoise: 2 });
    const { statics } = (await solve(survey)).corrections;
    const threaded = await runJob({ threads: 3 }, (job) => solveStatics(job, survey));
    expect(threaded.corrections.statics).toEqual(statics);

    let files = 0;
    const cramped = (job) => ({
      ...job,
      memoryBytes: 2 ** 20,
      part: (from, to) => cramped(job.part(from, to)),
      scratchFile: (bytes) => (files++, job.scratchFile(bytes)),
    });
    expect((await inline((job) => solveStatics(cramped(job), survey))).corrections.statics).toEqual(statics);
    expect(files).toBe(5);
  });

  test.each(['auto', 'stack-power'] as const)('when %s resumes from any of its stages', async (method) => {
    const { survey } = await makeSurvey(folder, 'line', { shots: 20, channels: 32, samples: 201 });
    const checkpoints: Checkpoint[] = [];
    const whole = await solve(survey, { method }, { onCheckpoint: (checkpoint) => checkpoints.push(checkpoint) });
    expect(checkpoints.length).toBeGreaterThan(4);
    for (const resume of checkpoints) {
      const resumed = await solve(survey, { method }, { resume });
      expect(resumed.corrections.statics).toEqual(whole.corrections.statics);
      expect(resumed.stages.map(({ name }) => name)).toEqual(whole.stages.map(({ name }) => name));
    }
  });
});
