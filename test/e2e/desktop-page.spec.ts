// The page's side of the desktop app, in Chromium, with a bridge that goes over loopback in place of IPC.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loopbackExchange } from '../../core/workbench/service/client.ts';
import type { MenuEntry } from '../../electron/bridge.ts';
import { makeSurvey } from '../support/surveys.ts';
import { createProject, expect, test } from './support/fixtures.ts';

test("with a desktop bridge, the page takes its launch, and uses the system's menus and dialogs", async ({
  page,
  service,
  folder,
}) => {
  const project = await createProject(
    service,
    (await makeSurvey(folder, 'flat', { shots: 6, channels: 12, samples: 101 })).path,
  );
  await service.call('closeProject', {});
  const { origin, hash } = new URL(service.url);
  const exchange = loopbackExchange(origin, hash.replace('#token=', ''));
  const told: { menus?: MenuEntry[]; window?: object } = {};
  await page.exposeFunction('tell', (news: object) => void Object.assign(told, news));
  await page.exposeFunction('carry', async (id: string, request: Uint8Array<ArrayBuffer>) => {
    let delivered: Promise<unknown> = Promise.resolve();
    const deliver = (reply: Uint8Array) => {
      delivered = delivered
        .then(() => page.evaluate(([to, bytes]) => window.listeners[to](bytes), [id, reply] as const))
        .catch(() => undefined);
    };
    await exchange(request, deliver).catch(() => undefined);
    await delivered;
  });
  await page.addInitScript(
    ([path, output]) => {
      window.listeners = {};
      window.eomapDesktop = {
        exchange: (id, request, onReply) => ((window.listeners[id] = onReply), window.carry(id, request)),
        abort: () => undefined,
        setMenus: (menus) => window.tell({ menus }),
        describeWindow: (state) => window.tell({ window: state }),
        onMenuChoice: (listener) => ((window.listeners.menu = listener), () => undefined),
        onLaunch: (listener) => listener({ paths: [path] }),
        focusProject: async () => false,
        chooseSavePath: async () => output,
      };
    },
    [project, join(folder, 'out.csv')],
  );

  await page.goto(origin);
  await expect.poll(() => told.window).toEqual({ project, theme: 'system' });
  await expect(page.getByRole('menubar')).toHaveCount(0);
  await expect
    .poll(() => told.menus?.[0].entries)
    .toContainEqual(expect.objectContaining({ label: 'Export…', enabled: true }));
  await page.evaluate(() => window.listeners.menu('Export…'));
  await page.getByRole('button', { name: 'Export…' }).click();
  await expect(page.getByRole('log')).toContainText('out.csv');
  expect(readFileSync(join(folder, 'out.csv'), 'utf8')).toContain('static_ms');

  await page.evaluate(() => window.listeners.menu('Resources…'));
  await page.getByLabel('Memory', { exact: true }).fill('1MB');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect(page.getByRole('alert')).toContainText('“Memory”: give a size of 512MB or more');
  await page.getByLabel('Memory', { exact: true }).fill('8GB');
  await page.getByRole('button', { name: 'Save', exact: true }).click();
  await expect.poll(async () => (await service.call('resources', {})).values).toEqual({ memory: '8GB' });
});
