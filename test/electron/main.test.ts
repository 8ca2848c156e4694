import { randomUUID } from 'node:crypto';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { createClient } from '../../core/workbench/service/client.ts';
import { CHANNELS, type DesktopBridge, type Launch } from '../../electron/bridge.ts';
import { launchOf } from '../../electron/launch.ts';
import { makeSurvey } from '../support/surveys.ts';
import { fakeElectron, fakeIpcRenderer, type FakeElectron, type FakeWindow } from './fake-electron.ts';

let electron: FakeElectron;
let folder: string;
const settle = () => new Promise((resume) => setImmediate(resume));
const fileNamed = (name: string) => (writeFileSync(join(folder, name), name), join(folder, name));

beforeEach(() => {
  folder = realpathSync(mkdtempSync(join(tmpdir(), 'eomap-electron-')));
  vi.stubEnv('EOMAP_HOME', folder);
  electron = fakeElectron();
  vi.doMock('electron', () => electron);
});

afterEach(() => {
  for (const { value: child } of electron.utilityProcess.fork.mock.results) child.kill();
  rmSync(folder, { recursive: true, force: true });
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
});

async function startApp(...words: string[]): Promise<FakeWindow> {
  vi.resetModules();
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['eomap-workbench', ...words]);
  await import('../../electron/main.ts');
  await settle();
  return electron.BrowserWindow.all[0];
}

/** Runs the preload script for a window, as a page load does. */
async function loadPage(window: FakeWindow) {
  vi.resetModules();
  vi.doMock('electron', () => ({ ...electron, ipcRenderer: fakeIpcRenderer(electron, window) }));
  await import('../../electron/preload.ts');
  const bridge = electron.contextBridge.exposeInMainWorld.mock.lastCall![1] as DesktopBridge;
  const launches: Launch[] = [];
  bridge.onLaunch((...received) => launches.push(...received));
  return { bridge, launches, client: createClient((bytes, onReply) => bridge.exchange(randomUUID(), bytes, onReply)) };
}

describe('the window', () => {
  it('may draw WebGL in software, which must be asked for before the app is ready', async () => {
    vi.spyOn(electron.app, 'whenReady').mockReturnValue(new Promise(() => undefined));
    await startApp();
    expect(electron.app.commandLine.appendSwitch).toHaveBeenCalledWith('enable-unsafe-swiftshader');
  });

  it('is isolated and sandboxed, has no permissions, and goes nowhere but to its own page', async () => {
    const { options, webContents, url } = await startApp();
    expect(options.webPreferences).toMatchObject({ contextIsolation: true, sandbox: true, nodeIntegration: false });
    expect(options.windowStatePersistence).toBe(true);
    expect(webContents.setWindowOpenHandler.mock.lastCall![0]({ url })).toEqual({ action: 'deny' });

    const prevented = (name: string, details: object) => {
      const preventDefault = vi.fn();
      webContents.emit(name, { ...details, preventDefault });
      return preventDefault.mock.calls.length > 0;
    };
    expect(prevented('will-frame-navigate', { url: 'https://example.invalid/', isMainFrame: true })).toBe(true);
    expect(prevented('will-frame-navigate', { url: 'file:///line.sgy', isMainFrame: true })).toBe(true);
    expect(prevented('will-frame-navigate', { url, isMainFrame: false })).toBe(true);
    expect(prevented('will-frame-navigate', { url, isMainFrame: true })).toBe(false);
    expect(prevented('will-attach-webview', {})).toBe(true);

    const { setPermissionRequestHandler, setPermissionCheckHandler } = electron.session.defaultSession;
    const grant = vi.fn();
    setPermissionRequestHandler.mock.lastCall![0](webContents, 'media', grant);
    expect(grant.mock.calls).toEqual([[false]]);
    expect(setPermissionCheckHandler.mock.lastCall![0](webContents, 'media')).toBe(false);
  });

  it('gets files from its own folder only, under a strict policy', async () => {
    vi.resetModules();
    const { PAGE_URL, servePage } = await import('../../electron/page.ts');
    mkdirSync(join(folder, 'page'));
    fileNamed('page/index.html');
    fileNamed('other.txt');
    servePage(join(folder, 'page'));
    const get = (url: string): Promise<Response> => electron.protocol.handle.mock.lastCall![1]({ url });

    const page = await get(PAGE_URL);
    expect(await page.text()).toBe('page/index.html');
    expect(page.headers.get('content-security-policy')).toMatch(/default-src 'none'; script-src 'self';/);
    for (const url of [
      'eomap://workbench/../other.txt',
      'eomap://workbench/..%2fother.txt',
      'eomap://elsewhere/index.html',
    ])
      expect((await get(url)).status).toBe(404);
  });

  it('offers to reload after its renderer crashes', async () => {
    const window = await startApp();
    electron.dialog.showMessageBox.mockResolvedValue({ response: 0 });
    window.webContents.emit('render-process-gone', {}, { reason: 'oom' });
    await settle();
    expect(electron.dialog.showMessageBox.mock.lastCall![1].message).toContain('oom');
    expect(window.reload).toHaveBeenCalledOnce();
  });
});

describe('IPC', () => {
  it('answers only the top frame of the page, and only well-formed messages', async () => {
    const window = await startApp();
    const request = { title: 'Open' };
    const strangers = [{ url: 'https://example.invalid/' }, { parent: {} }].map((frame) =>
      fakeIpcRenderer(electron, window, frame),
    );
    for (const stranger of strangers) {
      await expect(stranger.invoke(CHANNELS.chooseFiles, request)).rejects.toThrow('Only the workbench');
      stranger.send(CHANNELS.request, { id: 'a', bytes: new Uint8Array(1) });
    }
    const page = fakeIpcRenderer(electron, window);
    await expect(page.invoke(CHANNELS.chooseFiles, { ...request, properties: ['openDirectory'] })).rejects.toThrow(
      'properties',
    );
    page.send(CHANNELS.request, { id: 'a', bytes: 'not bytes' });
    page.send(CHANNELS.describeWindow, { project: null, theme: 'purple' });
    expect(electron.dialog.showOpenDialog).not.toHaveBeenCalled();
    expect(electron.utilityProcess.fork).not.toHaveBeenCalled();
    expect(electron.nativeTheme.themeSource).toBe('system');
  });

  it("opens the system's dialogs", async () => {
    const { bridge } = await loadPage(await startApp());
    electron.dialog.showOpenDialog.mockResolvedValue({ canceled: false, filePaths: ['/a.sgy', '/b.sgy'] });
    expect(await bridge.chooseFiles({ title: 'Open', multiple: true, folder: '/data' })).toEqual(['/a.sgy', '/b.sgy']);
    expect(electron.dialog.showOpenDialog.mock.lastCall![1]).toMatchObject({
      defaultPath: '/data',
      properties: ['openFile', 'multiSelections'],
    });
    await bridge.chooseFiles({ title: 'Open', wantsFolder: true });
    expect(electron.dialog.showOpenDialog.mock.lastCall![1]).toMatchObject({ properties: ['openDirectory'] });
    electron.dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' });
    expect(await bridge.chooseSavePath({ title: 'Save', suggested: '/a.csv' })).toBeUndefined();
  });

  it("builds the system's menus from the page's, and passes choices back without the IPC event", async () => {
    const { bridge } = await loadPage(await startApp());
    const chosen = vi.fn();
    bridge.onMenuChoice(chosen);
    bridge.setMenus([
      {
        label: 'File',
        entries: [
          { label: 'R&D.eomap', shortcut: 'CmdOrCtrl+O' },
          { label: 'Close', enabled: false },
        ],
      },
    ]);
    const file = electron.Menu.setApplicationMenu.mock.lastCall![0].find(
      (menu: { label?: string }) => menu.label === 'File',
    );
    expect(file.submenu.slice(1, 3)).toMatchObject([
      { label: 'R&&D.eomap', accelerator: 'CmdOrCtrl+O', enabled: true },
      { enabled: false },
    ]);
    file.submenu[1].click();
    expect(chosen.mock.calls).toEqual([['R&D.eomap']]);
  });
});

describe('launching', () => {
  it('reads files, URLs and --demo from a command line', () => {
    const [survey, app] = [fileNamed('my line.sgy'), fileNamed('index.js')];
    expect(launchOf(['app', '--no-sandbox', 'my line.sgy', 'absent.sgy'], folder, false)).toEqual({ paths: [survey] });
    expect(launchOf(['electron', app, pathToFileURL(survey).href], '/', true)).toEqual({ paths: [survey] });
    expect(launchOf(['electron', '.', '--demo'], folder, true)).toEqual({ demo: true });
    expect(launchOf(['electron', app], folder, true)).toBeUndefined();
  });

  it('hands its files to the running instance and quits', async () => {
    const project = fileNamed('a.eomap');
    electron.app.requestSingleInstanceLock.mockReturnValue(false);
    expect(await startApp(project)).toBeUndefined();
    expect(electron.app.requestSingleInstanceLock).toHaveBeenCalledWith({ launch: { paths: [project] } });
    expect(electron.app.quit).toHaveBeenCalled();
  });

  it('keeps one window for each project', async () => {
    const [first, second, link] = [fileNamed('a.eomap'), fileNamed('b.eomap'), join(folder, 'link.eomap')];
    symlinkSync(first, link);
    const window = await startApp(first);
    const { bridge, launches } = await loadPage(window);
    expect(launches).toEqual([{ paths: [first] }]);
    bridge.describeWindow({ project: first, theme: 'dark' });

    window.focus.mockClear();
    electron.app.emit('second-instance', {}, [], '/', { launch: { paths: [link] } });
    await settle();
    expect([electron.BrowserWindow.all.length, window.focus.mock.calls.length, launches.length]).toEqual([1, 1, 1]);

    electron.app.emit('open-file', { preventDefault: vi.fn() }, second);
    await settle();
    const other = await loadPage(electron.BrowserWindow.all[1]);
    expect(other.launches).toEqual([{ paths: [second] }]);
    expect(await other.bridge.focusProject(first)).toBe(true);
    expect(await bridge.focusProject(first)).toBe(false);
  });
});

it('carries calls to a service process, restarts it after a crash, and waits for it before quitting', async () => {
  const {
    path: survey,
    survey: { stations },
  } = await makeSurvey(folder, 'line', { shots: 6, channels: 12, samples: 101 });
  const path = join(folder, 'line.eomap');
  const window = await startApp();
  const { client, bridge } = await loadPage(window);
  await client.call('createProject', { path, paths: [survey] });
  bridge.describeWindow({ project: path, theme: 'system' });
  expect([...(await client.call('stations', {})).receiver.x]).toEqual([...stations.receiver.x]);
  await expect(client.call('iteration', { id: 9 })).rejects.toThrow('has no iteration 9');

  const lost = new Promise((onLost) => client.subscribe(() => undefined, onLost));
  electron.utilityProcess.fork.mock.results[0].value.kill('SIGKILL');
  expect(String(await lost)).toContain('was lost');
  window.webContents.emit('did-navigate');
  const reloaded = await loadPage(window);
  expect(reloaded.launches).toEqual([{ paths: [path] }]);
  expect(await reloaded.client.call('openProject', { path })).toMatchObject({ path, readOnly: false });

  const quit = { preventDefault: vi.fn() };
  window.close();
  electron.app.emit('will-quit', quit);
  expect(quit.preventDefault).toHaveBeenCalled();
  await vi.waitFor(() => expect(electron.app.exit).toHaveBeenCalled(), 30_000);
  expect(electron.utilityProcess.fork.mock.results[1].value.exitCode).toBe(0);
});
