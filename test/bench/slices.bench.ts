// From a key press to the next time slice of a million traces, in Chromium against the real service. It needs 2.3 GB of
// disk, and the window must have been built.
import { chromium } from '@playwright/test';
import { join } from 'node:path';
import { extent, median } from '../../core/base/numbers.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { buildModel } from '../../core/modelling/model.ts';
import { presetDesign } from '../../core/modelling/presets.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { launchOptions } from '../e2e/support/browser.ts';
import { startService } from '../e2e/support/service.ts';
import { inFolder, printTable, timed } from './measure.ts';
import { addStatics, drawn, timeKey } from './window.ts';

const STEPS = 25;
const SIZE = { shots: 1764, channels: 576, samples: 501 };

export async function run() {
  await inFolder(async (folder) => {
    const path = join(folder, 'patch.sgy');
    await runJob({}, (job) => writeSurvey(job, buildModel(presetDesign('3d', SIZE)), path));
    const service = await startService(folder);
    await using _stop = { [Symbol.asyncDispose]: () => service.stop() };
    const { summary } = await service.call('createProject', { path: join(folder, 'bench.eomap'), paths: [path] });
    await addStatics(service, folder);
    await service.call('velocitiesInUse', { iteration: 1 });
    const stacking = await timed(() => service.call('timeSlices', { before: 0, after: 1, oneDatum: true, time: 0 }));

    await using browser = await chromium.launch(launchOptions);
    const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
    page.setDefaultTimeout(120_000);
    await page.goto(service.url);
    await page.getByRole('tab', { name: 'Stacks' }).click();
    await page.getByRole('radio', { name: 'Time slice' }).click();
    await drawn(page, 'Time slice', 2);
    const times: number[] = [];
    for (let step = 0; step < STEPS; step++) times.push(await timeKey(page, 'ArrowDown'));
    printTable(
      'The next time slice, before and after, at 1440 x 900',
      ['Traces', 'Bins', 'Stacking both cubes (s)', `Median of ${STEPS} (ms)`, 'Slowest (ms)', 'Target (ms)'],
      [
        [
          `${summary.traces}`,
          `${summary.bins.columns} x ${summary.bins.rows}`,
          stacking.seconds,
          median(times),
          extent(times)[1],
          100,
        ],
      ],
    );
  });
}
