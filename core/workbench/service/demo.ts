import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { buildModel } from '../../modelling/model.ts';
import { presetDesign, type PresetSize } from '../../modelling/presets.ts';
import { writeSurvey } from '../../modelling/write-survey.ts';
import { ROOT_ITERATION } from '../../project/project-file.ts';
import { Project } from '../../project/project.ts';
import { openSurvey } from '../../survey/import/open-survey.ts';
import { resumeInProject, solveInProject, startingIteration } from '../solving/residual-solve.ts';
import { solveAllInProject } from '../solving/total-solve.ts';

const RESIDUAL_ALONE = {
  name: 'Residual statics alone',
  parameters: { method: 'eomap' },
  note: 'One EOMAP pass on the raw records, with no datum or refraction statics. Compare it with the last.',
};
const WHOLE = { name: 'Total statics', parameters: {}, note: 'What the Solve button gives, with no parameter set.' };

/**
 * The demo may hold the user's own iterations, so one that cannot be used is left alone, and another made beside it.
 */
function usable(path: string): Project | undefined {
  try {
    const project = Project.open(path, 'write');
    if (!project.surveyFault) return project;
    project.close();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  return undefined;
}

async function openOrCreate(job: Job, folder: string, size: Partial<PresetSize>): Promise<Project> {
  for (let copy = 1; ; copy++) {
    const stem = join(folder, copy === 1 ? 'demo' : `demo-${copy}`);
    const survey = `${stem}-raw.sgy`;
    if (!existsSync(`${stem}.eomap`)) {
      await writeSurvey(job.part(0, 0.9), buildModel(presetDesign('raw', size)), survey, 'Demo line');
      return Project.create(`${stem}.eomap`, await openSurvey(job.part(0.9, 1), [survey]), {});
    }
    // The demo of an earlier version has another survey. It is not opened, which would change its format.
    const project = existsSync(survey) && usable(`${stem}.eomap`);
    if (project) return project;
  }
}

/** Makes the solves that the demo lacks, going on with one that was interrupted. */
async function finishSolves(job: Job, project: Project): Promise<void> {
  const solve = async (part: Job, name: string, start: () => Promise<number>): Promise<void> => {
    const interrupted = project.unfinished.list().find(({ request }) => request.name === name);
    await (interrupted ? resumeInProject(part, project, interrupted.id) : start());
  };
  const solves = project.iterations.list().filter(({ kind }) => kind === 'solve').length;
  const [first, second] = [job.part(0, 0.15), job.part(0.15, 1)];
  if (solves < 1) {
    await solve(first, RESIDUAL_ALONE.name, () =>
      solveInProject(first, project, { ...RESIDUAL_ALONE, parent: ROOT_ITERATION }),
    );
  }
  if (solves < 2) {
    await solve(second, WHOLE.name, () =>
      solveAllInProject(second, project, { ...WHOLE, nearSurface: { parameters: {} } }, startingIteration(project)),
    );
  }
}

/** A solved project of a raw synthetic line, made in `folder` the first time. */
export async function openDemo(job: Job, folder: string, size: Partial<PresetSize> = {}): Promise<Project> {
  const project = await openOrCreate(job.part(0, 0.2), folder, size);
  try {
    await finishSolves(job.part(0.2, 1), project);
    return project;
  } catch (error) {
    project.close();
    throw error;
  }
}
