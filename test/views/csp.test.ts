import { expect, it } from 'vitest';
import { rms } from '../../core/base/numbers.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { cspTask, narrowed } from '../../core/views/csp.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();

it('forms the same CSP gather from the traces around it as from the whole survey', async () => {
  const { survey } = await makeSurvey(folder, '3d', { shots: 16, channels: 36, samples: 51 });
  const choice = { source: surveySource(survey), bin: survey.bins.ofTrace[survey.traceCount >> 1], aperture: 70 };
  expect(narrowed(choice).source.traces.length).toBeLessThan(survey.live.length / 2);
  const [whole, near] = [cspTask.run(choice).samples, cspTask.run(narrowed(choice)).samples];
  expect(rms(whole)).toBeGreaterThan(0);
  expect(rms(whole.map((value, k) => value - (near[k] ?? 0)))).toBeLessThan(1e-4 * rms(whole));
});
