// Runs in the sandbox. The page gets these functions and nothing of Electron's: no channel names, no event objects.
import { contextBridge, ipcRenderer, webUtils } from 'electron';
import { CHANNELS, type DesktopBridge, type ServiceMessage } from './bridge.ts';

function listen<Message>(channel: string, listener: (message: Message) => void): () => void {
  const withoutEvent = (_event: unknown, message: Message): void => listener(message);
  ipcRenderer.on(channel, withoutEvent);
  return () => void ipcRenderer.off(channel, withoutEvent);
}

const waiting = new Map<string, { onReply: (reply: Uint8Array) => void; end: () => void }>();

function finish(id: string): void {
  waiting.get(id)?.end();
  waiting.delete(id);
}

// The end of an exchange comes on the same channel as its replies, so it cannot overtake them.
listen<ServiceMessage>(CHANNELS.reply, ({ id, bytes }) => (bytes ? waiting.get(id)?.onReply(bytes) : finish(id)));

const bridge: DesktopBridge = {
  exchange: (id, bytes, onReply) =>
    new Promise((end) => {
      waiting.set(id, { onReply, end });
      ipcRenderer.send(CHANNELS.request, { id, bytes });
    }),
  abort(id) {
    ipcRenderer.send(CHANNELS.request, { id });
    finish(id);
  },
  chooseFiles: (request) => ipcRenderer.invoke(CHANNELS.chooseFiles, request),
  chooseSavePath: (request) => ipcRenderer.invoke(CHANNELS.chooseSavePath, request),
  pathOf: (file) => webUtils.getPathForFile(file),
  setMenus: (menus) => ipcRenderer.send(CHANNELS.setMenus, menus),
  onMenuChoice: (listener) => listen(CHANNELS.menuChoice, listener),
  onLaunch(listener) {
    listen(CHANNELS.launch, listener);
    ipcRenderer.send(CHANNELS.ready);
  },
  describeWindow: (state) => ipcRenderer.send(CHANNELS.describeWindow, state),
  focusProject: (path) => ipcRenderer.invoke(CHANNELS.focusProject, path),
};

contextBridge.exposeInMainWorld('eomapDesktop', bridge);
