import { expect, it } from 'vitest';
import { tracesAround } from '../../core/views/gather.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();

it.each([1, 2, 3])('gathers the traces that reflect or convert near a bin, for gamma = %d', async (gamma) => {
  const { survey } = await makeSurvey(folder, 'flat', { shots: 16, channels: 24, samples: 51 });
  const { source, receiver } = survey.stations;
  const bin = survey.bins.columns >> 1;
  const binsAway = (trace: number) => {
    const point = (source.x[source.ofTrace[trace]] + gamma * receiver.x[receiver.ofTrace[trace]]) / (1 + gamma);
    return Math.abs(point - survey.bins.x[bin]) / survey.bins.columnSpacing;
  };
  const found = [...tracesAround(survey, bin, 1, gamma)];
  const inside = [...survey.live].filter((trace) => binsAway(trace) < 1.49);
  expect(inside.length).toBeGreaterThan(5);
  expect(found).toEqual(expect.arrayContaining(inside));
  expect(Math.max(...found.map(binsAway))).toBeLessThan(1.51);
});
