import { expect, test } from 'vitest';
import { openSurvey } from '../../../core/survey/import/open-survey.ts';
import { inline, temporaryFolder } from '../../support/job.ts';
import { makeSurvey } from '../../support/surveys.ts';

const folder = temporaryFolder();

test.each([{}, { renumber: 'records' }] as const)(
  'header words in scratch files give the same survey, with %o',
  async (options) => {
    const { path } = await makeSurvey(folder, 'raw-3d', { deadShare: 0.05 });
    let files = 0;
    const cramped = (job) => ({
      ...job,
      memoryBytes: 2 ** 22,
      scratchFile: (bytes) => (files++, job.scratchFile(bytes)),
    });
    const spilled = await inline((job) => openSurvey(cramped(job), [path], options));
    expect(files).toBeGreaterThan(0);
    expect(spilled).toEqual(await inline((job) => openSurvey(job, [path], options)));
  },
);
