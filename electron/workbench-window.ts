import { BrowserWindow, dialog, nativeTheme } from 'electron';
import { statSync } from 'node:fs';
import { join } from 'node:path';
import { CHANNELS, type Launch, type MenuEntry } from './bridge.ts';
import { showMenus } from './menus.ts';
import { PAGE_URL } from './page.ts';
import { ServiceProcess } from './service-process.ts';

/** Every window whose service has not yet stopped. */
export const windows = new Set<WorkbenchWindow>();

/** A window and its service, which holds one project. */
export class WorkbenchWindow {
  readonly name = freeName();
  readonly browser: BrowserWindow;
  readonly service: ServiceProcess;
  /** Settles when the window is closed and its service has cleared up. */
  readonly ended: Promise<void>;
  project: string | null = null;
  #menus: readonly MenuEntry[] = [];
  /** To be opened when the page is next ready. */
  #launch: Launch | undefined;
  #ready = false;

  constructor(launch?: Launch) {
    this.#launch = launch;
    this.browser = createBrowser(this.name);
    this.service = new ServiceProcess(
      (message) => this.#send(CHANNELS.reply, message),
      () => (this.#launch = this.project === null ? undefined : { paths: [this.project] }),
    );
    this.ended = new Promise<void>((resolve) => this.browser.once('closed', resolve))
      .then(() => this.service.close())
      .then(() => void windows.delete(this));
    this.browser.on('focus', () => this.setMenus(this.#menus));
    this.browser.webContents.on('did-navigate', () => this.#pageLeft());
    this.browser.webContents.on('render-process-gone', (_event, { reason }) => void this.#recover(reason));
    windows.add(this);
    this.setMenus([]);
    this.browser.loadURL(PAGE_URL).catch(console.error);
  }

  get isVacant(): boolean {
    return this.project === null && this.#launch === undefined;
  }

  open(launch: Launch): void {
    this.#launch = launch;
    if (this.#ready) this.pageReady();
  }

  pageReady(): void {
    if (this.#launch) this.#send(CHANNELS.launch, this.#launch);
    this.#launch = undefined;
    this.#ready = true;
  }

  setMenus(menus: readonly MenuEntry[]): void {
    this.#menus = menus;
    if ((BrowserWindow.getFocusedWindow() ?? this.browser) !== this.browser) return;
    showMenus(menus, {
      choose: (label) => {
        this.#send(CHANNELS.menuChoice, label);
        // A click turns an entry's tick over, even when the page's state stays as it is.
        this.setMenus(this.#menus);
      },
      newWindow: () => new WorkbenchWindow(),
    });
  }

  bringForward(): void {
    if (this.browser.isMinimized()) this.browser.restore();
    this.browser.focus();
  }

  #send(channel: string, message: unknown): void {
    if (!this.browser.isDestroyed()) this.browser.webContents.send(channel, message);
  }

  #pageLeft(): void {
    this.#ready = false;
    this.service.abortAll();
  }

  async #recover(reason: string): Promise<void> {
    this.#pageLeft();
    if (reason === 'clean-exit' || this.browser.isDestroyed()) return;
    const { response } = await dialog.showMessageBox(this.browser, {
      type: 'error',
      message: `The window stopped (${reason}).`,
      detail: 'The project is unharmed, and a solve that was running goes on.',
      buttons: ['Reload', 'Close'],
      defaultId: 0,
      cancelId: 1,
    });
    if (response === 0) this.browser.reload();
    else this.browser.close();
  }
}

/**
 * Electron remembers a window's place and size under its name, and throws if the name is in use. A window that has
 * just closed may still hold its own, so those count too.
 */
function freeName(): string {
  const taken = new Set([...windows].map(({ name }) => name));
  for (let number = 1; ; number++) if (!taken.has(`workbench-${number}`)) return `workbench-${number}`;
}

function createBrowser(name: string): BrowserWindow {
  return new BrowserWindow({
    name,
    windowStatePersistence: true,
    title: 'EOMAP Workbench',
    // Elsewhere the icon is the package's.
    ...(process.platform === 'linux' && { icon: join(import.meta.dirname, '../../resources/icon.png') }),
    width: 1440,
    height: 900,
    minWidth: 1000,
    minHeight: 620,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14171c' : '#ffffff',
    webPreferences: {
      preload: join(import.meta.dirname, '../preload/index.cjs'),
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      // The spell checker would download dictionaries.
      spellcheck: false,
    },
  });
}

export function openWindows(): WorkbenchWindow[] {
  return [...windows].filter(({ browser }) => !browser.isDestroyed());
}

/** Compares the files themselves, so that a link or another spelling of the path finds the window too. */
export function windowWith(path: string): WorkbenchWindow | undefined {
  const identity = (file: string): string => {
    try {
      const { dev, ino } = statSync(file, { bigint: true });
      return `${dev}:${ino}`;
    } catch {
      return file;
    }
  };
  return openWindows().find(({ project }) => project !== null && identity(project) === identity(path));
}

/** Goes to the window that has the project already, or else to an empty one, or else to a new one. */
export function openLaunch(launch: Launch | undefined): void {
  const paths = launch && 'paths' in launch ? launch.paths : [];
  const holder = launch ? paths.map(windowWith).find(Boolean) : openWindows()[0];
  const target = holder ?? openWindows().find((window) => window.isVacant);
  if (launch && !holder) target?.open(launch);
  (target ?? new WorkbenchWindow(launch)).bringForward();
}
