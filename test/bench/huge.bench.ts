// 30 million short raw traces, imported, solved and opened within 2 GB. It needs 35 GB of disk, and a quarter of an hour.
import { chromium } from '@playwright/test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { runJob } from '../../core/jobs/run-job.ts';
import { dippingEarth } from '../../core/modelling/earths.ts';
import { orthogonal3d } from '../../core/modelling/layouts.ts';
import { buildModel, truthFor } from '../../core/modelling/model.ts';
import { hillyGround } from '../../core/modelling/near-surfaces.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { Project } from '../../core/project/project.ts';
import { launchOptions } from '../e2e/support/browser.ts';
import { startService } from '../e2e/support/service.ts';
import { inFolder, memoryReporter, printTable, runCommand, timed } from './measure.ts';
import { drawn } from './window.ts';

const BOUND = ['--memory', '2GB', '--threads', '2'];

/** Stations stand close, so that the reflections of half a second reach the far offsets. */
function hugeModel() {
  const layout = orthogonal3d({ shots: 7400, channels: 4096, spacing: 8 });
  const earth = dippingEarth(layout, { deepest: 0.55, reflectors: 8 });
  return buildModel({ ...presetDesign('raw-3d', { samples: 160 }), layout, earth, nearSurface: hillyGround(layout) });
}

async function openInWindow(folder: string, project: string) {
  const report = join(folder, 'memory.txt');
  await using browser = await chromium.launch(launchOptions);
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  page.setDefaultTimeout(300_000);
  const service = await startService(folder, BOUND, { NODE_OPTIONS: `--import ${memoryReporter(report)}` });
  const { seconds } = await timed(async () => {
    await service.call('openProject', { path: project });
    await page.goto(service.url);
    await drawn(page, 'Shot', 2);
    for (const kind of ['Receiver', 'CMP']) {
      await page.getByRole('radio', { name: kind, exact: true }).click();
      await drawn(page, kind, 2);
    }
  }).finally(() => service.stop());
  return { seconds, megabytes: Number(readFileSync(report, 'utf8')) / 1024 };
}

export function run() {
  return inFolder(async (folder) => {
    const [path, file, model] = [join(folder, 'huge.sgy'), join(folder, 'huge.eomap'), hugeModel()];
    await runJob({}, (job) => writeSurvey(job, model, path));
    const steps = {
      'project create': await runCommand('project', 'create', file, path, ...BOUND),
      solve: await runCommand('solve', file, ...BOUND),
      'Open it, and draw a shot, a receiver and a CMP gather': await openInWindow(folder, file),
    };
    const project = Project.open(file, 'read');
    const { survey } = project.opened;
    const { statics } = project.iterations.get(project.iterations.find()).corrections;
    const [, fit, residual] = project.iterations.list().map(({ seconds }) => seconds);
    project.close();
    const error = staticErrors(survey, statics, truthFor(survey, model).statics).trace;
    printTable(
      `${survey.traceCount} traces of ${survey.time.samples} samples, solved to ${error.toFixed(2)} ms per trace`,
      ['Step', 'Seconds', 'Peak MB'],
      Object.entries(steps).map(([name, { seconds, megabytes }]) => [name, seconds, megabytes]),
    );
    const stations = survey.stations.source.count + survey.stations.receiver.count;
    console.log(
      `\nFitting the layers under ${stations} stations took ${fit?.toFixed(0)} s, and residual statics ${residual?.toFixed(0)} s.`,
    );
  });
}
