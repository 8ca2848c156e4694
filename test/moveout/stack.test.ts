import { expect, test } from 'vitest';
import { sum } from '../../core/base/numbers.ts';
import { parseParameters } from '../../core/base/parameters.ts';
import { forEachArrival } from '../../core/modelling/earth.ts';
import { stackOptions } from '../../core/moveout/options.ts';
import { stackParameters } from '../../core/moveout/parameters.ts';
import { lineOfBins, stack } from '../../core/moveout/stack.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { ricker } from '../../core/modelling/wavelet.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { largestDifference } from './gathers.ts';

const folder = temporaryFolder();
const plane = { x: 0, y: 0, z: -1000, slopeX: 0, slopeY: 0, velocity: 2500, amplitude: 1 };
const velocity = constantVelocity(2500);
const zeroOffsetTrace = (t0: number) => Array.from({ length: 251 }, (_, k) => ricker(30 * (0.004 * k - t0)));

test.each(['cmp', 'source', 'receiver'] as const)('the %s stack of a flat reflector is its wavelet', async (by) => {
  const { survey, truth } = await makeSurvey(folder, 'flat', { shots: 12, channels: 24, earth: { planes: [plane] } });
  const [before, after] = await inline(async (job) => [
    await stack(job, surveySource(survey), { by, velocity }),
    await stack(job, surveySource(survey, truth), { by, velocity }),
  ]);
  const errors = ({ keys, samples }: typeof after) =>
    Array.from(keys, (_, row) => largestDifference(samples.subarray(251 * row, 251 * (row + 1)), zeroOffsetTrace(0.8)));
  expect(sum(after.fold)).toBe(survey.traceCount);
  expect(Math.max(...errors(after))).toBeLessThan(0.02);
  expect(Math.max(...errors(before))).toBeGreaterThan(0.5);
});

test('inlines and crosslines of a 3D survey are rows and columns of its stack, which follows the dip', async () => {
  const earth = { planes: [{ ...plane, z: -900, slopeX: 0.05, slopeY: -0.08 }] };
  const { survey } = await makeSurvey(folder, '3d', { earth, statics: 0, signalToNoise: undefined });
  const { bins } = survey;
  const lines = [lineOfBins(bins, 'inline', bins.rows >> 1), lineOfBins(bins, 'crossline', bins.columns >> 1)];
  expect(lines.map((keys) => keys.length)).toEqual([bins.columns, bins.rows]);
  for (const keys of lines) {
    const { samples, fold } = await inline((job) => stack(job, surveySource(survey), { by: 'cmp', velocity, keys }));
    expect(fold.filter(Boolean).length).toBeGreaterThan(10);
    keys.forEach((bin, row) => {
      const place = { x: bins.x[bin], y: bins.y[bin], z: 0 };
      forEachArrival(earth, place, place, (t0) => {
        const expected = fold[row] ? zeroOffsetTrace(t0) : Array(251).fill(0);
        expect(largestDifference(samples.subarray(251 * row, 251 * (row + 1)), expected)).toBeLessThan(0.08);
      });
    });
  }
  const options = (given: object) => () => stackOptions(parseParameters(stackParameters, given), bins);
  expect(options({ inline: 999 })).toThrow(`no inline 999: the survey has inlines 1 to ${bins.rows}`);
  expect(options({ inline: 1, crossline: 1 })).toThrow('not both');
  expect(options({ crossline: 1, by: 'source' })).toThrow('--by cmp');
});
