import { expect, test } from 'vitest';
import { median } from '../../core/base/numbers.ts';
import { dippingEarth } from '../../core/modelling/earths.ts';
import { orthogonal3d } from '../../core/modelling/layouts.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { shareOut } from '../../core/statics/engine/held-out.ts';
import { solveStatics } from '../../core/statics/solve-statics.ts';
import { SIDES } from '../../core/survey/survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const layout = orthogonal3d({ shots: 400, channels: 400, spacing: 15 });
const earth = dippingEarth(layout, { deepest: 0.33, reflectors: 6 });
const design = { ...presetDesign('3d', { samples: 96 }), layout, earth, statics: 0.003 };
const { survey, truth } = await makeSurvey(folder, design);

const foldsOf = (side, traces) => {
  const folds = new Int32Array(survey.stations[side].count);
  for (const trace of traces) folds[survey.stations[side].ofTrace[trace]]++;
  return folds;
};

test('thinning leaves poor stations whole, and the others with enough', () => {
  const { traces, rough, unseen } = shareOut(survey, survey.live, 64);
  expect(traces.length).toBeLessThan(0.6 * survey.live.length);
  for (const side of SIDES) {
    const [all, kept] = [foldsOf(side, survey.live), foldsOf(side, traces)];
    expect(all.filter((fold, k) => (fold <= 64 ? kept[k] !== fold : kept[k] < 36))).toHaveLength(0);
  }
  const used = new Set(traces);
  expect(rough.length).toBeLessThan(traces.length / 2);
  expect(rough.every((trace) => used.has(trace) && !unseen[trace])).toBe(true);
  expect(traces.filter((trace) => unseen[trace]).length / traces.length).toBeCloseTo(0.1, 1);
});

test('a large clean survey is solved from a part of its traces', async () => {
  const { corrections, trust } = await inline((job) => solveStatics(job, survey));
  expect(median(trust.source.fold)).toBeLessThan(250);
  expect(staticErrors(survey, corrections.statics, truth.statics).trace).toBeLessThan(0.3);
});

test('a noisy one calls on all of them', async () => {
  const noisy = await makeSurvey(folder, { ...design, signalToNoise: 0.3 });
  const folds = new Set();
  const onCheckpoint = ({ fold }) => folds.add(fold);
  const { corrections, trust } = await inline((job) => solveStatics(job, noisy.survey, {}, { onCheckpoint }));
  expect([...folds]).toEqual([64, 256]);
  expect(median(trust.source.fold)).toBeGreaterThan(340);
  expect(staticErrors(survey, corrections.statics, noisy.truth.statics).trace).toBeLessThan(1);
});
