import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CancelledError, InputError, openSurvey } from '../core/library.ts';
import { staticErrors } from '../core/modelling/static-errors.ts';
import { bySide } from '../core/survey/survey.ts';
import { readStatics } from '../core/survey/tables/read-statics.ts';
import { temporaryFolder } from './support/job.ts';
import { makeSurvey } from './support/surveys.ts';

const folder = temporaryFolder();
const made = await makeSurvey(folder, 'flat');
const survey = await openSurvey(made.path, {}, { threads: 1 });

test('a survey is opened, solved and exported', async () => {
  expect(survey).toMatchObject({ traces: 1440, samples: 251, intervalMs: 4, sources: 30, receivers: 106 });
  const statics = await survey.solve();
  const found = bySide((side) =>
    statics.stations.filter(({ kind }) => kind === side).map(({ staticMs }) => staticMs / 1000),
  );
  expect(statics.supported).toBe(true);
  const errorOf = (given: typeof found) => staticErrors(made.survey, given, made.truth.statics).trace;
  expect(errorOf(found)).toBeLessThan(errorOf(bySide((side) => found[side].map(() => 0))) / 2);

  const [table] = await statics.writeTable(join(folder, 'statics.csv'));
  expect(readStatics(table, made.opened).corrections.statics.source[7]).toBeCloseTo(found.source[7], 5);
  await statics.writeCorrected(join(folder, 'corrected.sgy'));
  expect(statSync(join(folder, 'corrected.sgy')).size).toBe(statSync(made.path).size);
});

test('a mistyped key and a cancellation reject with their own errors', async () => {
  await expect(openSurvey(made.path, { unit: 'ft' } as object)).rejects.toThrow(InputError);
  await expect(survey.solve({ maxStatics: 5 } as object)).rejects.toThrow(/maxStatics/);
  await expect(survey.solve({}, { threads: 1, signal: AbortSignal.abort() })).rejects.toThrow(CancelledError);
});
