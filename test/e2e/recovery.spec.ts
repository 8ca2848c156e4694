import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, pickPath, showView, test } from './support/fixtures.ts';
import { plotOf } from './support/seismic.ts';
import { startService } from './support/service.ts';

const SMALL = { shots: 12, channels: 24, samples: 151 };

test('a dropped survey whose scalar is wrong is warned of, and mended by the proposed override', async ({
  page,
  service,
  folder,
}) => {
  const { path, survey } = await makeSurvey(folder, 'flat', SMALL);
  const bytes = readFileSync(path);
  for (let at = 3600; at < bytes.length; at += 240 + 4 * SMALL.samples) bytes.writeInt16BE(10, at + 70);
  writeFileSync(path, bytes);

  await page.goto(service.url);
  const dataTransfer = await page.evaluateHandle(
    ([name, size, lastModified]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(size)], name, { lastModified }));
      return transfer;
    },
    [basename(path), bytes.length, statSync(path).mtimeMs] as const,
  );
  await page.getByRole('main').dispatchEvent('drop', { dataTransfer });
  const findings = page.getByRole('group', { name: 'Findings' });
  await expect(findings).toContainText('“Coordinate scalar”');
  await findings.getByRole('button', { name: /^Use coordinate scalar/ }).click();
  await expect(findings).toContainText('The headers agree');
  await page.getByRole('button', { name: 'Import', exact: true }).click();
  await expect(page.getByRole('tab', { name: 'Statics' })).toBeVisible();
  expect([...(await service.call('stations', {})).source.x]).toEqual([...survey.stations.source.x]);
});

test('a survey that has moved is relinked, and a wrong file is refused', async ({ page, service, folder }) => {
  const { path } = await makeSurvey(folder, 'flat', SMALL);
  const other = await makeSurvey(folder, 'flat', { ...SMALL, seed: 99 });
  const project = await createProject(service, path);
  await service.call('closeProject', {});
  mkdirSync(join(folder, 'archive'));
  renameSync(path, join(folder, 'archive/renamed.sgy'));
  await service.call('openProject', { path: project });

  await page.goto(service.url);
  await expect(page.getByRole('main')).toContainText(`${path} is not there any more.`);
  await page.getByRole('button', { name: 'Find the files…' }).click();
  await pickPath(page, other.path);
  await expect(page.getByRole('alert')).toContainText('Nothing in');
  await page.getByRole('button', { name: 'Go on without traces' }).click();
  await page.getByRole('region', { name: 'Gathers view' }).getByRole('button', { name: 'Find the files…' }).click();
  await pickPath(page, 'archive/renamed.sgy');
  await expect(await showView(page, 'Survey')).toContainText('renamed.sgy');
});

test('a solve can be cancelled, survives the death of the service, and resumes', async ({ page, service, folder }) => {
  const project = await createProject(service, (await makeSurvey(folder, 'flat', { shots: 60, channels: 64 })).path);
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  const iterations = page.getByRole('listbox', { name: 'Iterations' }).getByRole('option');
  await page.goto(service.url);

  await button('Solve').click();
  await expect(page.getByRole('progressbar', { name: 'Solving' })).toBeVisible();
  await page.keyboard.press('ControlOrMeta+.');
  await expect(button('Solve')).toBeEnabled();
  await expect(iterations).toHaveCount(1);
  await expect(page.getByRole('alert')).toHaveCount(0);

  await button('Solve').click();
  await expect
    .poll(async () => (await service.call('project', {}))?.unfinished.length, { intervals: [20] })
    .toBeGreaterThan(0);
  await service.stop('SIGKILL');
  await expect(page.getByRole('dialog', { name: 'Not connected' })).toContainText('Finished work is saved');

  const again = await startService(folder, [project]);
  try {
    await page.goto(again.url);
    await button('Resume').click();
    await expect(iterations).toHaveCount(2);
  } finally {
    await again.stop();
  }
});

test('a worker thread that dies is reported, and the work succeeds when asked again', async ({ page, folder }) => {
  const trigger = join(folder, 'fail');
  const preload = new URL('support/failing-worker.ts', import.meta.url).href;
  const service = await startService(folder, [], { NODE_OPTIONS: `--import ${preload}`, FAIL_WORKER: trigger });
  const button = (name: string) => page.getByRole('button', { name, exact: true });
  try {
    await createProject(service, (await makeSurvey(folder, 'flat', SMALL)).path);
    await page.goto(service.url);
    await plotOf(page.getByRole('main'), 'Input');

    writeFileSync(trigger, '');
    await button('Solve').click();
    await expect(page.getByRole('alert')).toContainText('A worker thread stopped');
    await button('Solve').click();
    await expect(page.getByRole('option', { name: /^1 / })).toHaveAttribute('aria-selected', 'true');
    await plotOf(page.getByRole('main'), 'Corrected');
    // The sidebar stacks too, and would take the fault.
    await expect(page.getByRole('listbox').getByRole('option').filter({ hasNotText: '×' })).toHaveCount(0);

    writeFileSync(trigger, '');
    const view = await showView(page, 'Stacks');
    await expect(view).toContainText('A worker thread stopped');
    await button('Try again').click();
    expect(new Set((await plotOf(view, 'After')).levels).size).toBeGreaterThan(100);
  } finally {
    await service.stop();
  }
});

test('a view that cannot be drawn says so, spares the rest, and comes back', async ({
  page,
  service,
  folder,
  errors,
}) => {
  await createProject(service, (await makeSurvey(folder, 'flat', SMALL)).path);
  await page.goto(service.url);
  await plotOf(page.getByRole('main'), 'Input');
  // A browser that is out of memory for canvases gives no context.
  const restore = await page.evaluateHandle(() => {
    const working = Object.getOwnPropertyDescriptors(HTMLCanvasElement.prototype);
    HTMLCanvasElement.prototype.getContext = () => null;
    return () => void Object.defineProperty(HTMLCanvasElement.prototype, 'getContext', working.getContext);
  });
  await showView(page, 'Iterations');
  const view = await showView(page, 'Gathers');
  await expect(view).toContainText('This view could not be drawn');
  await expect(page.getByRole('button', { name: 'Solve', exact: true })).toBeEnabled();
  expect(errors.splice(0)).toContainEqual(expect.stringContaining('null'));

  await restore.evaluate((undo) => undo());
  await view.getByRole('button', { name: 'Try again' }).click();
  expect(new Set((await plotOf(view, 'Input')).levels).size).toBeGreaterThan(100);
});
