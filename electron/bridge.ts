// What the preload script offers the page, and the channels that carry it. The renderer imports only the types.

export interface FileFilter {
  readonly name: string;
  readonly extensions: string[];
}

export interface OpenRequest {
  readonly title: string;
  readonly filters?: FileFilter[];
  readonly multiple?: boolean;
  /** Where to start. */
  readonly folder?: string;
  /** Asks for a folder. Windows and Linux have no dialog that takes either. */
  readonly wantsFolder?: boolean;
}

export interface SaveRequest {
  readonly title: string;
  readonly filters?: FileFilter[];
  readonly suggested: string;
}

export interface MenuEntry {
  /** Sent back when the entry is chosen. */
  readonly label: string;
  /** In Electron's spelling, such as CmdOrCtrl+O. */
  readonly shortcut?: string;
  readonly enabled?: boolean;
  readonly checked?: boolean;
  /** Has a line above it. */
  readonly startsGroup?: boolean;
  readonly entries?: MenuEntry[];
}

/** What the system asks of a window: files from the file manager or the command line, or the demo. */
export type Launch = { readonly paths: string[] } | { readonly demo: true };

export interface WindowState {
  /** The path of the open project. */
  readonly project: string | null;
  readonly theme: 'system' | 'dark' | 'light';
}

export interface DesktopBridge {
  /** Sends one encoded request to the window's service. Settles after its last reply. */
  exchange(id: string, request: Uint8Array, onReply: (reply: Uint8Array) => void): Promise<void>;
  abort(id: string): void;
  chooseFiles(request: OpenRequest): Promise<string[]>;
  chooseSavePath(request: SaveRequest): Promise<string | undefined>;
  /** Where a dropped file is on disk. */
  pathOf(file: File): string;
  setMenus(menus: MenuEntry[]): void;
  /** Returns a function that stops listening. */
  onMenuChoice(listener: (label: string) => void): () => void;
  /** Also tells the main process that the page is ready for them. */
  onLaunch(listener: (launch: Launch) => void): void;
  describeWindow(state: WindowState): void;
  /** Brings forward another window that has this project open. False when there is none. */
  focusProject(path: string): Promise<boolean>;
}

export const CHANNELS = {
  request: 'eomap:request',
  reply: 'eomap:reply',
  chooseFiles: 'eomap:choose-files',
  chooseSavePath: 'eomap:choose-save-path',
  setMenus: 'eomap:set-menus',
  menuChoice: 'eomap:menu-choice',
  ready: 'eomap:ready',
  launch: 'eomap:launch',
  describeWindow: 'eomap:describe-window',
  focusProject: 'eomap:focus-project',
} as const;

/** To a service: a request, or with no bytes its abortion. From one: a reply, or with no bytes the end of them. */
export interface ServiceMessage {
  readonly id: string;
  readonly bytes?: Uint8Array;
}
