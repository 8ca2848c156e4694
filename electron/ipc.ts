// Every message from a page is checked twice: who sent it, and what it holds.
import { app, dialog, ipcMain, nativeTheme, type IpcMainEvent, type IpcMainInvokeEvent } from 'electron';
import { z } from 'zod';
import { CHANNELS, type MenuEntry } from './bridge.ts';
import { PAGE_URL } from './page.ts';
import { openWindows, windowWith, type WorkbenchWindow } from './workbench-window.ts';

const text = z.string().max(4096);
const filters = z.array(z.strictObject({ name: text, extensions: z.array(text) })).optional();
const openRequest = z.strictObject({
  title: text,
  filters,
  multiple: z.boolean().optional(),
  folder: text.optional(),
  wantsFolder: z.boolean().optional(),
});
const saveRequest = z.strictObject({ title: text, filters, suggested: text });
const serviceMessage = z.strictObject({ id: text, bytes: z.instanceof(Uint8Array).optional() });
const windowState = z.strictObject({ project: text.nullable(), theme: z.enum(['system', 'dark', 'light']) });
const menus: z.ZodType<MenuEntry[]> = z.array(
  z.strictObject({
    label: text,
    shortcut: text.optional(),
    enabled: z.boolean().optional(),
    checked: z.boolean().optional(),
    startsGroup: z.boolean().optional(),
    entries: z.lazy(() => menus).optional(),
  }),
);

type Handler<Message> = (window: WorkbenchWindow, message: Message) => unknown;

/** Only the top frame of one of our windows, showing our page. */
function windowOf({ sender, senderFrame }: IpcMainEvent | IpcMainInvokeEvent): WorkbenchWindow | undefined {
  if (senderFrame?.url !== PAGE_URL || senderFrame.parent !== null) return undefined;
  return openWindows().find(({ browser }) => browser.webContents === sender);
}

function answer<Message>(channel: string, schema: z.ZodType<Message>, handler: Handler<Message>): void {
  ipcMain.handle(channel, (event, message) => {
    const window = windowOf(event);
    if (!window) throw new Error('Only the workbench may ask that.');
    return handler(window, schema.parse(message));
  });
}

/** For messages that want no answer. A wrong one is dropped: an exception here would stop the main process. */
function receive<Message>(channel: string, schema: z.ZodType<Message>, handler: Handler<Message>): void {
  ipcMain.on(channel, (event, message) => {
    const window = windowOf(event);
    const parsed = schema.safeParse(message);
    if (window && parsed.success) handler(window, parsed.data);
  });
}

export function listenToPages(): void {
  receive(CHANNELS.request, serviceMessage, (window, message) => window.service.send(message));
  receive(CHANNELS.ready, z.undefined(), (window) => window.pageReady());
  receive(CHANNELS.setMenus, menus, (window, entries) => window.setMenus(entries));
  receive(CHANNELS.describeWindow, windowState, (window, { project, theme }) => {
    if (project !== null && project !== window.project) app.addRecentDocument(project);
    window.project = project;
    nativeTheme.themeSource = theme;
  });

  answer(CHANNELS.focusProject, text, (window, path) => {
    const holder = windowWith(path);
    if (holder === window) return false;
    holder?.bringForward();
    return holder !== undefined;
  });
  answer(CHANNELS.chooseFiles, openRequest, async ({ browser }, { title, filters, multiple, folder, wantsFolder }) => {
    const { filePaths } = await dialog.showOpenDialog(browser, {
      title,
      ...(filters && { filters }),
      ...(folder && { defaultPath: folder }),
      properties: [wantsFolder ? 'openDirectory' : 'openFile', ...(multiple ? (['multiSelections'] as const) : [])],
    });
    return filePaths;
  });
  answer(CHANNELS.chooseSavePath, saveRequest, async ({ browser }, { title, filters, suggested }) => {
    const { canceled, filePath } = await dialog.showSaveDialog(browser, {
      title,
      ...(filters && { filters }),
      defaultPath: suggested,
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return canceled ? undefined : filePath;
  });
}
