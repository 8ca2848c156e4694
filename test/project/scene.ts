import { copyFileSync, mkdtempSync, realpathSync } from 'node:fs';
import { join } from 'node:path';
import { Project } from '../../core/project/project.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

/** One small survey for a test file, and folders that each hold a copy of it. Call it at the top level. */
export async function smallSurvey() {
  const root = realpathSync(temporaryFolder());
  const made = await makeSurvey(root, 'flat', { shots: 12, channels: 24, samples: 151, statics: 0.006 });

  function newFolder() {
    const folder = mkdtempSync(join(root, 'case-'));
    const [surveyPath, path] = [join(folder, 'line.sgy'), join(folder, 'line.eomap')];
    copyFileSync(made.path, surveyPath);
    return { folder, surveyPath, path };
  }

  /** A project with only its root, closed. */
  async function newProject() {
    const place = newFolder();
    const opened = await inline((job) => openSurvey(job, [place.surveyPath]));
    (await Project.create(place.path, opened, {})).close();
    return { ...place, opened };
  }

  return { ...made, root, newFolder, newProject };
}
