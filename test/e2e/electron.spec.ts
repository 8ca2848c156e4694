import { _electron, chromium, expect, type ElectronApplication, type Page } from '@playwright/test';
import { fork, spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { electronBinary, hasDisplay, sandboxFault } from '../../build/desktop.ts';
import { createClient } from '../../core/workbench/service/client.ts';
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

/** As over VNC. Given the binary's path, Playwright adds no switch of its own for WebGL. */
const wordsFor = (folder: string) => ['--demo', '--disable-gpu', `--user-data-dir=${join(folder, 'user-data')}`];

async function expectWorkingApp(page: Page) {
  await expect(page.getByRole('listbox', { name: 'Iterations' }).getByRole('option')).toHaveCount(4, {
    timeout: 120_000,
  });
  await page.getByRole('tab', { name: 'Statics' }).click();
  await expect(page.getByRole('img', { name: /^Receiver correlations/ })).toBeVisible();
  expect(await page.evaluate('[typeof require, typeof process]')).toEqual(['undefined', 'undefined']);
  expect(await page.evaluate(() => document.createElement('canvas').getContext('webgl2') !== null)).toBe(true);
}

const chooseInMenu = (app: ElectronApplication, ...labels: [string, string]) =>
  app.evaluate(({ Menu }, [menu, entry]) => {
    const { submenu } = Menu.getApplicationMenu()!.items.find(({ label }) => label === menu)!;
    submenu!.items.find(({ label }) => label === entry)!.click();
  }, labels);

async function expectUndoInMenu(app: ElectronApplication, page: Page) {
  const iterations = page.getByRole('listbox', { name: 'Iterations' }).getByRole('option');
  await page.getByLabel('Find a station').fill('R 5');
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Exclude', exact: true }).click();
  await expect(iterations).toHaveCount(5);
  await chooseInMenu(app, 'Edit', 'Undo');
  await expect(page.getByRole('log')).toContainText('Undone: Exclude receiver 5.');
  await expect(iterations).toHaveCount(4);
}

/** No test can press the system's own dialogs, so they are answered in the main process. */
async function expectFileDialogs(app: ElectronApplication, page: Page, folder: string) {
  const table = join(folder, 'statics.csv');
  const { path } = await makeSurvey(folder, 'flat', { shots: 4, channels: 8, samples: 51 });
  await app.evaluate(
    ({ dialog }, [filePath, chosen]) =>
      void Object.assign(dialog, {
        showSaveDialog: async () => ({ canceled: false, filePath }),
        showOpenDialog: async () => ({ canceled: false, filePaths: [chosen] }),
      }),
    [table, path],
  );
  await chooseInMenu(app, 'File', 'Export…');
  await page.getByRole('button', { name: 'Export…' }).click();
  await expect.poll(() => existsSync(table)).toBe(true);
  await chooseInMenu(app, 'File', 'Open…');
  await expect(page.getByRole('button', { name: 'Import', exact: true })).toBeEnabled();
}

test('the desktop app starts in its sandbox, solves the demo, and has its menus, dialogs and WebGL', async ({
  folder,
}) => {
  const executablePath = electronBinary();
  if (process.env.EOMAP_REQUIRE_ELECTRON) expect(executablePath).toBeDefined();
  else {
    test.skip(!executablePath, "Electron's binary is not installed.");
    test.skip(!hasDisplay(), 'There is no display.');
    const fault = sandboxFault(executablePath!);
    test.skip(fault !== undefined, fault);
  }
  const app = await _electron.launch({
    executablePath,
    chromiumSandbox: true,
    args: [ROOT, ...wordsFor(folder)],
    env: { ...process.env, EOMAP_HOME: folder },
  });
  try {
    const page = await app.firstWindow();
    await expectWorkingApp(page);
    expect(await app.evaluate((electron) => electron.app.commandLine.hasSwitch('no-sandbox'))).toBe(false);
    const menus = await app.evaluate(({ Menu }) => Menu.getApplicationMenu()?.items.map(({ label }) => label));
    expect(menus).toEqual(expect.arrayContaining(['File', 'Edit', 'Solve', 'View']));
    await expectUndoInMenu(app, page);
    await expectFileDialogs(app, page, folder);
  } finally {
    await app.close();
  }
});

// Playwright's own launch needs --inspect, which a fuse turns off. So this goes in by Chromium's port.
test('the packaged app does the same', async ({ folder }) => {
  const program = process.env.EOMAP_PACKAGED_APP;
  test.skip(!program, 'EOMAP_PACKAGED_APP names no packaged app.');
  const app = spawn(program!, [...wordsFor(folder), '--remote-debugging-port=0'], {
    env: { ...process.env, EOMAP_HOME: folder },
    stdio: ['ignore', 'inherit', 'pipe'],
  });
  const exited = once(app, 'close');
  try {
    const address = await new Promise<string>((resolve, reject) => {
      let said = '';
      app.stderr.on('data', (chunk: Buffer) => {
        said += chunk.toString();
        const found = /DevTools listening on (ws:\S+)\s/.exec(said);
        if (found) resolve(found[1]);
      });
      exited.then(() => reject(new Error(`The app did not start:\n${said}`)), reject);
    });
    const [context] = (await chromium.connectOverCDP(address)).contexts();
    await expectWorkingApp(context.pages()[0] ?? (await context.waitForEvent('page')));
  } finally {
    app.kill();
    await exited;
  }
});
