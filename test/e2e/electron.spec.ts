import { _electron, expect } from '@playwright/test';
import { fork } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { electronBinary, hasDisplay } from '../../build/desktop.ts';
import { createClient } from '../../core/workbench/client.ts';
import type { ServiceMessage } from '../../electron/bridge.ts';
import { makeSurvey } from '../support/surveys.ts';
import { test } from './support/fixtures.ts';

const ROOT = join(import.meta.dirname, '../..');

test("the desktop app's built service finds its workers, kernels and SQLite, under Node", async ({ folder }) => {
  const { path } = await makeSurvey(folder, 'flat', { shots: 12, channels: 24, samples: 151 });
  const service = fork(join(ROOT, 'out/main/service.js'), {
    execArgv: ['--import', pathToFileURL(join(ROOT, 'test/electron/parent-port.ts')).href],
    env: { ...process.env, EOMAP_HOME: folder },
    serialization: 'advanced',
  });
  const client = createClient(
    (bytes, onReply) =>
      new Promise((end) => {
        const id = randomUUID();
        service.on(
          'message',
          (reply: ServiceMessage) => reply.id === id && (reply.bytes ? onReply(reply.bytes) : end()),
        );
        service.once('exit', () => end()).send({ id, bytes });
      }),
  );
  const exited = once(service, 'exit');
  try {
    await client.call('createProject', { path: join(folder, 'line.eomap'), paths: [path] });
    const id = await client.call('solve', { parent: 0, parameters: { method: 'eomap' } });
    expect((await client.call('iteration', { id })).rmsStatic.receiver).toBeGreaterThan(0.002);
  } finally {
    service.kill();
    await exited;
  }
});

test('the desktop app starts, solves the demo in its workers, and keeps Node from the page', async ({ folder }) => {
  const executablePath = electronBinary();
  if (process.env.EOMAP_REQUIRE_ELECTRON) expect(executablePath).toBeDefined();
  else {
    test.skip(!executablePath, "Electron's binary is not installed.");
    test.skip(!hasDisplay(), 'There is no display.');
  }
  const app = await _electron.launch({
    executablePath,
    args: [ROOT, '--demo', `--user-data-dir=${join(folder, 'user-data')}`],
    env: { ...process.env, EOMAP_HOME: folder },
  });
  try {
    const page = await app.firstWindow();
    await expect(page.getByRole('listbox', { name: 'Iterations' }).getByRole('option')).toHaveCount(4, {
      timeout: 120_000,
    });
    await page.getByRole('tab', { name: 'Statics' }).click();
    await expect(page.getByRole('img', { name: /^Receiver correlations/ })).toBeVisible();
    expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
    const menus = await app.evaluate(({ Menu }) => Menu.getApplicationMenu()?.items.map(({ label }) => label));
    expect(menus).toEqual(expect.arrayContaining(['File', 'Solve', 'View']));
  } finally {
    await app.close();
  }
});
