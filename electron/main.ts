import { app } from 'electron';
import { join } from 'node:path';
import { z } from 'zod';
import type { Launch } from './bridge.ts';
import { listenToPages } from './ipc.ts';
import { launchOf } from './launch.ts';
import { showMenus } from './menus.ts';
import { confinePages, registerScheme, servePage } from './page.ts';
import { CHROMIUM_SWITCHES } from './switches.ts';
import { openLaunch, openWindows, windows } from './workbench-window.ts';

const handedOver = z.object({
  launch: z.union([z.object({ paths: z.array(z.string()) }), z.object({ demo: z.literal(true) })]),
});

function start(launch: Launch | undefined): void {
  // Windows ties the taskbar's pin and its recent files to the installer's id.
  if (process.platform === 'win32') app.setAppUserModelId('org.eomap.workbench');
  for (const name of CHROMIUM_SWITCHES) app.commandLine.appendSwitch(name);
  registerScheme();
  const ready = app.whenReady().then(() => {
    confinePages();
    servePage(join(import.meta.dirname, '../renderer'));
    listenToPages();
    openLaunch(launch);
  });
  const open = (asked?: Launch): void => void ready.then(() => openLaunch(asked));

  app.on('second-instance', (_event, _argv, _folder, data) => open(handedOver.safeParse(data).data?.launch));
  // macOS gives files this way, even before the app is ready, and never on the command line.
  app.on('open-file', (event, path) => {
    event.preventDefault();
    open({ paths: [path] });
  });
  app.on('activate', () => openWindows().length === 0 && open());
  app.on('window-all-closed', () => {
    if (process.platform === 'darwin') showMenus([], { choose: () => undefined, newWindow: open });
    else app.quit();
  });
  app.on('will-quit', (event) => {
    if (windows.size === 0) return;
    event.preventDefault();
    void Promise.all([...windows].map(({ ended }) => ended)).then(() => app.exit(0));
  });
}

// One instance holds every window, so that a project is never open twice. Chromium reorders a second instance's
// arguments, so that instance reads them itself and hands over the result.
const launch = launchOf(process.argv, process.cwd(), process.defaultApp === true);
if (app.requestSingleInstanceLock({ launch: launch ?? null })) start(launch);
else app.quit();
