import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { buildModel } from '../modelling/model.ts';
import { presetDesign, type PresetSize } from '../modelling/presets.ts';
import { writeSurvey } from '../modelling/write-survey.ts';
import { ROOT_ITERATION } from '../project/project-file.ts';
import { Project } from '../project/project.ts';
import { openSurvey } from '../survey/open-survey.ts';
import { solveInProject } from './solving.ts';

const SOLVES = [
  {
    name: 'One EOMAP pass',
    parameters: { method: 'eomap' },
    note: 'A quick first estimate. Compare it with the automatic solve.',
  },
  { name: 'Automatic', parameters: {}, note: 'What the Solve button gives, with no parameter set.' },
];

/** The demo may hold the user's own iterations, so one that cannot be used is left alone, and another made beside it. */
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
    if (!existsSync(`${stem}.eomap`)) {
      await writeSurvey(job.part(0, 0.9), buildModel(presetDesign('demo', size)), `${stem}.sgy`, 'Demo line');
      return Project.create(`${stem}.eomap`, await openSurvey(job.part(0.9, 1), [`${stem}.sgy`]), {});
    }
    const project = usable(`${stem}.eomap`);
    if (project) return project;
  }
}

/** A solved project of a synthetic line, made in `folder` the first time. */
export async function openDemo(job: Job, folder: string, size: Partial<PresetSize> = {}): Promise<Project> {
  const project = await openOrCreate(job.part(0, 0.2), folder, size);
  const edges = [0.2, 0.3, 1];
  try {
    for (let k = project.iterations.list().length - 1; k < SOLVES.length; k++) {
      const interrupted = project.unfinished.list().find(({ request }) => request.name === SOLVES[k].name);
      const earlier = interrupted && project.unfinished.get(interrupted.id);
      await solveInProject(
        job.part(edges[k], edges[k + 1]),
        project,
        { parent: ROOT_ITERATION, ...SOLVES[k] },
        earlier,
      );
    }
    return project;
  } catch (error) {
    project.close();
    throw error;
  }
}
