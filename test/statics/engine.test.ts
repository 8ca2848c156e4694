import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { packBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { conditionTraces } from '../../core/statics/engine/conditioning.ts';
import type { StaticsParameters } from '../../core/statics/settings/parameters.ts';
import { previewReference, referenceSource } from '../../core/statics/references/preview.ts';
import { writeReference } from '../../core/statics/references/reference-traces.ts';
import { deriveSettings } from '../../core/statics/settings/derive-settings.ts';
import { solveStatics, type SolveOptions } from '../../core/statics/solve-statics.ts';
import { noCorrections } from '../../core/survey/corrections.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { readSource, surveySource } from '../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const { survey, truth, path } = await makeSurvey(folder, 'line', { statics: 0.008 });
const solve = (parameters: StaticsParameters, options?: SolveOptions) =>
  inline((job) => solveStatics(job, survey, parameters, options));
const errorOf = ({ corrections }) => staticErrors(survey, corrections.statics, truth.statics).trace;

describe('settings', () => {
  test('scale with the data', async () => {
    const fast = await makeSurvey(folder, 'line', { frequency: 300, spacing: 1 });
    const [usual, scaled] = await inline(async (job) => [
      (await deriveSettings(job, survey, {})).settings,
      (await deriveSettings(job, fast.survey, {})).settings,
    ]);
    // The mean frequency of a Ricker wavelet's power is 1.064 times its peak frequency.
    expect(usual.dominantFrequency / 30).toBeCloseTo(1.064, 1);
    expect([scaled.highCut / usual.highCut, usual.maxStatic / scaled.maxStatic]).toEqual([
      expect.closeTo(10, 0),
      expect.closeTo(10, 0),
    ]);
  });

  test.each([
    [{ windowStart: 5000 }, /--window-start/],
    [{ lowCut: 80, highCut: 40 }, /--low-cut/],
    [{ maxStatic: 5000 }, /--max-static/],
    [{ maxStatic: -1 }, /--max-static/],
    [{ maxStatik: 20 }, /maxStatik/],
  ])('refuse %o', async (parameters, message) => {
    await expect(solve(parameters as StaticsParameters)).rejects.toThrow(message);
  });
});

test('conditioning windows, decimates, mutes and balances', async () => {
  const noise = (await makeSurvey(folder, 'noise')).survey;
  const parameters = {
    windowStart: 200,
    windowEnd: 900,
    maxShift: 40,
    solveInterval: 8,
    muteTime: 100,
    muteVelocity: 2000,
  };
  await inline(async (job) => {
    const { settings, probe } = await deriveSettings(job, noise, parameters);
    const source = await conditionTraces(job, surveySource(noise), settings, probe);
    expect(source.time).toEqual({ start: 0.16, interval: 0.008, samples: 98 });
    const trace = withHeap(() => rowOf(readSource(source, Int32Array.of(0)), 0).slice());
    const edge = Math.floor((0.1 + noise.offset[0] / 2000 - 0.16) / 0.008);
    expect(edge).toBeGreaterThan(20);
    expect(rms(trace.subarray(0, edge))).toBe(0);
    expect(rms(trace.subarray(edge + 25))).toBeCloseTo(1, 0);
  });
});

describe('against a reference file', async () => {
  const referenceSurvey = (await makeSurvey(folder, 'line', { statics: 0 })).survey;

  test.each(['super-trace', 'picks', 'summation'] as const)('%s recovers the statics', async (decomposition) => {
    expect(errorOf(await solve({ method: 'eomap', decomposition, passes: 12 }, { referenceSurvey }))).toBeLessThan(0.4);
  });

  test('another geometry is refused', async () => {
    const other = (await makeSurvey(folder, 'line', { shots: 20 })).survey;
    await expect(solve({}, { referenceSurvey: other })).rejects.toThrow(/must have the survey's geometry/);
  });

  test('a reference that was written gives what solving at once does', async () => {
    const written = join(folder, 'reference.sgy');
    const opened = await inline(async (job) => {
      await writeReference(job, await referenceSource(job, survey, { method: 'eomap', passes: 1 }), written, [path]);
      return openSurvey(job, [written]);
    });
    const [direct, apart] = [
      await solve({ method: 'eomap', passes: 1 }),
      await solve({ method: 'eomap', passes: 1 }, { referenceSurvey: opened.survey }),
    ];
    expect(staticErrors(survey, direct.corrections.statics, apart.corrections.statics).trace).toBeLessThan(1);
  });
});

test("auto's preview of a gather looks like the corrected gather", async () => {
  const traces = survey.live.filter((trace) => survey.stations.source.ofTrace[trace] === 15);
  const reference = await inline((job) => previewReference(job, survey, {}, traces, { start: truth }));
  const likeness = (corrections) => {
    const gather = withHeap(() => packBlock(readSource(surveySource(survey, corrections), traces)));
    return dot(gather, reference) / Math.sqrt(dot(gather, gather) * dot(reference, reference));
  };
  expect(likeness(truth)).toBeGreaterThan(0.7);
  expect(likeness(noCorrections(survey))).toBeLessThan(likeness(truth) - 0.2);
});

test('a solve that would pass the memory bound is refused', async () => {
  const small = (job) => ({ ...job, tableBytes: 1000, part: (from, to) => small(job.part(from, to)) });
  await expect(inline((job) => solveStatics(small(job), survey))).rejects.toThrow(/1440 traces.*Raise --memory/);
});

test('an excluded station keeps its static and stays excluded', async () => {
  const start = noCorrections(survey);
  start.polarity.source[7] = 0;
  start.statics.source[7] = 0.05;
  const { corrections, trust } = await solve({}, { start });
  expect([corrections.statics.source[7], corrections.polarity.source[7], trust.source.fold[7]]).toEqual([0.05, 0, 0]);
});
