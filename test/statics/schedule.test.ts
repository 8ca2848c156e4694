// What the engine does for every method alike.
import { beforeAll, describe, expect, test } from 'vitest';
import { rms } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { METHOD_NAMES } from '../../core/statics/methods/index.ts';
import { STATION_FLAGS, type Checkpoint } from '../../core/statics/solution.ts';
import { solveStatics } from '../../core/statics/solve-statics.ts';
import { copyCorrections, noCorrections } from '../../core/survey/corrections.ts';
import { bySide, SIDES } from '../../core/survey/survey.ts';
import { solveAll } from '../../core/workbench/solving/total-solve.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const solve = (survey, parameters = {}, options = {}) =>
  inline((job) => solveStatics(job, survey, parameters, options));

describe('from statics that are nearly right, under folds and ground roll', () => {
  const ERROR = 0.001;
  let made, options;
  beforeAll(async () => {
    made = await makeSurvey(folder, 'demo', { shots: 24, channels: 40, groundRoll: 3, signalToNoise: 2 });
    const random = createRandom(1);
    const statics = bySide((side) => made.truth.statics[side].map((value) => value + ERROR * random.normal()));
    options = {
      start: copyCorrections({ ...noCorrections(made.survey), statics }),
      startUncertainty: bySide((side) => statics[side].map(() => ERROR)),
    };
  });

  test.each(METHOD_NAMES)('%s does no harm, and is judged on held-out traces', async (method) => {
    const { corrections, verdict } = await solve(made.survey, { method }, options);
    const errorOf = ({ statics }) => staticErrors(made.survey, statics, made.truth.statics).trace;
    expect(errorOf(corrections)).toBeLessThanOrEqual(errorOf(options.start));
    expect(verdict.match!.heldOut).toBe(true);
  });
});

test('passes and bands that are set by hand are run as given', async () => {
  const { survey } = await makeSurvey(folder, 'line');
  const { stages, verdict } = await solve(survey, { method: 'eomap', passes: 2, firstHighCut: 12, highCut: 40 });
  expect(stages.map(({ highCut, kept }) => [highCut, kept])).toEqual([
    [12, true],
    [40, true],
  ]);
  expect(verdict.match!.heldOut).toBe(false);
});

test('steered EOMAP does not turn folds into statics when it is repeated, as the plain round trip does', async () => {
  const { survey, truth } = await makeSurvey(folder, 'demo', { shots: 48, channels: 64, samples: 351 });
  const errorOf = async (steering: boolean, passes: number) =>
    staticErrors(
      survey,
      (await solve(survey, { method: 'eomap', steering, passes })).corrections.statics,
      truth.statics,
    ).trace;
  const repeated = await errorOf(true, 12);
  expect(repeated).toBeLessThan(1.05 * (await errorOf(true, 7)));
  expect(repeated).toBeLessThan(0.6 * (await errorOf(false, 12)));
});

test.each([
  ['eomap', 'line'],
  ['auto', 'demo'],
] as const)(
  '%s on %s resumes from any stage to the same statics, whatever the stages are called',
  async (method, preset) => {
    const { survey } = await makeSurvey(folder, preset, { shots: 36, channels: 56 });
    const saved: Checkpoint[] = [];
    const whole = await solve(survey, { method }, { onCheckpoint: (checkpoint) => saved.push(checkpoint) });
    expect(whole.stages.some(({ role }) => role === 'fallback')).toBe(method === 'auto');
    for (const checkpoint of saved.slice(-2)) {
      const resume = { ...checkpoint, stages: checkpoint.stages.map((stage) => ({ ...stage, name: 'renamed' })) };
      const { corrections, stages } = await solve(survey, { method }, { resume });
      expect(stages).toHaveLength(whole.stages.length);
      expect(
        rms(corrections.statics.receiver.map((value, k) => value - whole.corrections.statics.receiver[k])),
      ).toBeLessThan(1e-6);
    }
  },
);

test.each(['auto', 'eomap'] as const)(
  '%s flags the stations whose first breaks are reversed, and gives them their statics',
  async (method) => {
    const { opened, survey, truth } = await makeSurvey(folder, 'raw', { reversedReceivers: 10, reversedSources: 1 });
    const { corrections, trust } = await inline((job) =>
      solveAll(job, opened, { parameters: { method }, nearSurface: { parameters: {} } }),
    );
    for (const side of SIDES) {
      const judged = Array.from(trust![side].fold.keys()).filter((k) => trust![side].fold[k] >= 4);
      const flagged = judged.filter((k) => trust![side].flags[k] & STATION_FLAGS.reversed);
      expect(flagged).toEqual(judged.filter((k) => truth.polarity[side][k] < 0));
      expect(flagged.length).toBeGreaterThan(0);
    }
    expect(staticErrors(survey, corrections.statics, truth.statics).trace).toBeLessThan(1.5);
  },
);
