import { join } from 'node:path';
import { runJob } from '../../core/jobs/run-job.ts';
import { buildModel, truthFor, type SurveyDesign } from '../../core/modelling/model.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { readStatics } from '../../core/survey/tables/read-statics.ts';
import { runCommand } from './measure.ts';

/** Writes a survey. `solve` runs the command on it as a user would, and adds the rms error per trace in ms. */
export async function surveyToSolve(folder: string, design: SurveyDesign, command = 'statics') {
  const model = buildModel(design);
  const [path, table] = [join(folder, 'survey.sgy'), join(folder, 'statics.csv')];
  const opened = await runJob({}, async (job) => {
    await writeSurvey(job, model, path);
    return openSurvey(job, [path]);
  });
  const { survey } = opened;
  const solve = async (...flags: string[]) => {
    const ran = await runCommand(command, path, '--out', table, ...flags);
    const { statics } = readStatics(table, opened).corrections;
    return { ...ran, error: staticErrors(survey, statics, truthFor(survey, model).statics).trace };
  };
  return { traces: survey.traceCount, path, model, solve };
}
