// From a key press to drawn pixels, in Chromium against the real service. The window must have been built.
// EOMAP_BENCH_SURVEY names a survey to use in place of the synthetic one.
// The driver records every response, which slows large gathers: the figures err on the slow side.
import { chromium, type Page } from '@playwright/test';

import { join, resolve } from 'node:path';
import { extent, median } from '../../core/base/numbers.ts';

import { runJob } from '../../core/jobs/run-job.ts';
import { buildModel } from '../../core/modelling/model.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';

import { launchOptions } from '../e2e/support/browser.ts';
import { startService, type Service } from '../e2e/support/service.ts';
import { inFolder, printTable, timed } from './measure.ts';
import { addStatics, drawn, timeKey } from './window.ts';

const STEPS = 15;
const KINDS = ['Shot', 'Receiver', 'CMP', 'Offset', 'CSP'];
const MARMOUSI_SIZE = { shots: 240, channels: 96, samples: 726 };

async function surveyIn(folder: string) {
  if (process.env.EOMAP_BENCH_SURVEY) return resolve(process.env.EOMAP_BENCH_SURVEY);
  const path = join(folder, 'line.sgy');
  await runJob({}, (job) => writeSurvey(job, buildModel(presetDesign('end-on', MARMOUSI_SIZE)), path));
  return path;
}

async function stepThrough(page: Page, kind: string, panes: number) {
  await drawn(page, kind, panes);
  const times: number[] = [];
  for (let step = 0; step < STEPS; step++) {
    const forward = await page.getByRole('button', { name: 'Next gather' }).isEnabled();
    times.push(await timeKey(page, forward ? 'ArrowRight' : 'ArrowLeft'));
  }
  return [median(times), extent(times)[1]];
}

/** The corner of a band-pass is stepped, so that no flow comes twice and none is found in a cache. */
async function changeFlow(page: Page) {
  await page.getByRole('tab', { name: 'Processing' }).click();
  for (const step of ['Top mute', 'Deconvolution', 'Band-pass', 'AGC']) await page.getByLabel(`Use ${step}`).check();
  await page.getByRole('button', { name: 'Band-pass', exact: true }).click();
  const times: number[] = [];
  for (let step = 0; step < STEPS; step++) {
    await drawn(page, 'Shot', 4);
    await page.getByLabel(/^Low cut/).fill(String(4 + step));
    times.push(await timeKey(page, 'Enter', 'After'));
  }
  return [median(times), extent(times)[1]];
}

async function measure(page: Page, service: Service, project: string) {
  const reopening = await timed(async () => {
    await service.call('openProject', { path: project });
    await page.goto(service.url);
    await drawn(page, 'Shot', 2);
  });
  const { traces, samples } = (await service.call('project', {}))!.summary;
  const rows = [];
  for (const kind of KINDS) {
    await page.getByRole('radio', { name: kind, exact: true }).click();
    rows.push([kind, 'input, corrected', ...(await stepThrough(page, kind, 2))]);
  }
  // On a larger survey each gather's reference is made when it is asked for, after the gather has been shown.
  if (traces * samples <= 2 ** 25) {
    await page.getByRole('radio', { name: 'Shot', exact: true }).click();
    await page.getByRole('button', { name: 'Reference', exact: true }).click();
    rows.push(['Shot', 'input, reference, corrected', ...(await stepThrough(page, 'Shot', 3))]);
  }
  const title = `The next gather, at 1440 x 900, of ${traces} traces of ${samples} samples`;
  printTable(title, ['Gather', 'Panes', `Median of ${STEPS} (ms)`, 'Slowest (ms)'], rows);
  printTable(
    'A change of the flow',
    ['Shown on', `Median of ${STEPS} (ms)`, 'Slowest (ms)'],
    [['The gather', ...(await changeFlow(page))]],
  );
  printTable(
    'Reopening',
    ['From', 'To', 'Seconds'],
    [['Open, in a new service and page', 'First gather drawn', reopening.seconds]],
  );
}

async function withService(folder: string, work: (service: Service) => Promise<void>) {
  const service = await startService(folder);
  await work(service).finally(() => service.stop());
}

export async function run() {
  await inFolder(async (folder) => {
    const project = join(folder, 'bench.eomap');
    const paths = [await surveyIn(folder)];
    await withService(folder, async (service) => {
      await service.call('createProject', { path: project, paths });
      await addStatics(service, folder);
    });
    await using browser = await chromium.launch(launchOptions);
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(120_000);
    await withService(folder, (service) => measure(page, service, project));
  });
}
