import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { median } from '../../core/base/numbers.ts';
import { ROOT_ITERATION } from '../../core/project/project-file.ts';
import { Project } from '../../core/project/project.ts';
import { solveInProject } from '../../core/workbench/solving/residual-solve.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();

test('solving again leaves the long wavelengths in as much doubt as they were', async () => {
  const { opened } = await makeSurvey(folder, 'demo', { shots: 48, channels: 64, samples: 351 });
  const project = await Project.create(join(folder, 'demo.eomap'), opened, {});
  onTestFinished(() => project.close());
  const solveFrom = (parent: number) => inline((job) => solveInProject(job, project, { parent, parameters: {} }));
  const first = await solveFrom(ROOT_ITERATION);
  const third = await solveFrom(await solveFrom(first));
  const [before, after] = [first, third].map((id) => median(project.iterations.get(id).trust!.source.uncertainty));
  expect(after / before).toBeCloseTo(1, 0);
});
