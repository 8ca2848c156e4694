import { statSync } from 'node:fs';
import { join } from 'node:path';
import { runJob } from '../../core/jobs/run-job.ts';
import { buildModel } from '../../core/modelling/model.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { Project } from '../../core/project/project.ts';
import { noCorrections } from '../../core/survey/corrections.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { createClient } from '../../core/workbench/service/client.ts';
import { serviceExchange } from '../../core/workbench/service/exchange.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { bestOf, inFolder, printTable, timed } from './measure.ts';

/** A project holds no samples, so short traces of noise cost it as much as any. */
async function millionTraces(path: string) {
  const design = presetDesign('3d', { shots: 1000, channels: 1024, samples: 50 });
  return runJob({}, async (job) => {
    await writeSurvey(job, buildModel({ ...design, earth: {} }), path);
    return openSurvey(job, [path]);
  });
}

export async function run(): Promise<void> {
  await inFolder(async (folder) => {
    const path = join(folder, 'large.eomap');
    const opened = await millionTraces(join(folder, 'large.sgy'));
    const { result: project, seconds: creating } = await timed(() => Project.create(path, opened, {}));
    const checkpoint = { corrections: noCorrections(opened.survey), stages: [] };
    const saving = await bestOf(3, () =>
      project.unfinished.save(undefined, { parent: 0, parameters: {} }, checkpoint, 0),
    );
    project.close();

    const workbench = createWorkbench({ home: folder });
    const client = createClient(serviceExchange(workbench));
    const reopening = await bestOf(3, async () => {
      await client.call('openProject', { path });
      await client.call('stations', {});
      await client.call('closeProject', {});
    });
    await workbench.close();
    printTable(
      `A project of ${opened.survey.traceCount.toLocaleString('en')} traces`,
      ['Size (MB)', 'Writing it (s)', 'Saving a stage (s)', 'Reopening, with its stations (s)'],
      [[statSync(path).size / 1e6, creating, saving, reopening]],
    );
  });
}
