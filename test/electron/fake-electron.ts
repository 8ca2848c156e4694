// Stands in for the `electron` module, whose binary tests cannot count on. Utility processes are real child processes.
import { fork } from 'node:child_process';
import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { vi } from 'vitest';

function fakeWindows(app: EventEmitter) {
  return class FakeWindow extends EventEmitter {
    static all: FakeWindow[] = [];
    static getFocusedWindow = () => null;
    /** What the main process sends to the page. */
    readonly toPage = new EventEmitter();
    readonly webContents = Object.assign(new EventEmitter(), {
      send: (channel: string, message: unknown) =>
        this.toPage.emit(channel, { sender: 'an IPC event' }, structuredClone(message)),
      setWindowOpenHandler: vi.fn(),
    });
    readonly options;
    url = '';
    destroyed = false;
    focus = vi.fn();
    reload = vi.fn();

    constructor(options: Electron.BrowserWindowConstructorOptions) {
      super();
      if (FakeWindow.all.some((other) => !other.destroyed && other.options.name === options.name))
        throw new Error('The name is in use.');
      this.options = options;
      FakeWindow.all.push(this);
      app.emit('web-contents-created', {}, this.webContents);
    }

    loadURL = async (url: string) => void (this.url = url);
    isDestroyed = () => this.destroyed;
    isMinimized = () => false;
    close(): void {
      this.destroyed = true;
      this.emit('closed');
    }
  };
}

function forkService(path: string) {
  const shim = pathToFileURL(join(import.meta.dirname, 'parent-port.ts')).href;
  const child = fork(path.replace(/\.js$/, '.ts'), { execArgv: ['--import', shim], serialization: 'advanced' });
  return Object.assign(child, { postMessage: (message: object) => child.send(message) });
}

export function fakeElectron() {
  const app = Object.assign(new EventEmitter(), {
    whenReady: () => Promise.resolve(),
    requestSingleInstanceLock: vi.fn(() => true),
    commandLine: { appendSwitch: vi.fn() },
    setAppUserModelId: vi.fn(),
    addRecentDocument: vi.fn(),
    quit: vi.fn(),
    exit: vi.fn(),
  });
  const handlers = new Map<string, (event: unknown, message: unknown) => unknown>();
  return {
    app,
    BrowserWindow: fakeWindows(app),
    ipcMain: Object.assign(new EventEmitter(), { handlers, handle: handlers.set.bind(handlers) }),
    contextBridge: { exposeInMainWorld: vi.fn() },
    webUtils: { getPathForFile: (file: File) => `/dropped/${file.name}` },
    protocol: { registerSchemesAsPrivileged: vi.fn(), handle: vi.fn() },
    session: { defaultSession: { setPermissionRequestHandler: vi.fn(), setPermissionCheckHandler: vi.fn() } },
    dialog: { showOpenDialog: vi.fn(), showSaveDialog: vi.fn(), showMessageBox: vi.fn() },
    Menu: { buildFromTemplate: (template: unknown) => template, setApplicationMenu: vi.fn() },
    nativeTheme: { themeSource: 'system', shouldUseDarkColors: true },
    utilityProcess: { fork: vi.fn(forkService) },
  };
}

export type FakeElectron = ReturnType<typeof fakeElectron>;
export type FakeWindow = InstanceType<FakeElectron['BrowserWindow']>;

/** The renderer's end of IPC, for a frame of a window. */
export function fakeIpcRenderer({ ipcMain }: FakeElectron, window: FakeWindow, frame: object = {}) {
  const event = { sender: window.webContents, senderFrame: { url: window.url, parent: null, ...frame } };
  return {
    send: (channel: string, message?: unknown) => ipcMain.emit(channel, event, structuredClone(message)),
    invoke: async (channel: string, message?: unknown) =>
      ipcMain.handlers.get(channel)!(event, structuredClone(message)),
    on: window.toPage.on.bind(window.toPage),
    off: window.toPage.off.bind(window.toPage),
  };
}
