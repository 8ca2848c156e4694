import { create } from 'zustand';
import type { OpenRequest, SaveRequest } from '../../electron/bridge.ts';
import { desktop } from '../service/client.ts';
import { setPreferences, usePreferences } from '../state/preferences.ts';
import { folderOf } from './paths.ts';

export interface PickerRequest extends OpenRequest {
  /** Present when a file is to be saved. */
  readonly suggested?: string;
  /** With no paths when the user cancels. */
  readonly answer: (paths: string[]) => void;
}

/** What the file picker is asking, in a browser. The desktop app has the system's dialogs. */
export const usePicker = create<{ request?: PickerRequest }>(() => ({}));

async function pick(request: Omit<PickerRequest, 'answer'>): Promise<string[]> {
  usePicker.getState().request?.answer([]);
  const paths = await new Promise<string[]>((answer) => usePicker.setState({ request: { ...request, answer } }));
  usePicker.setState({ request: undefined });
  return paths;
}

/** Asks for existing files. None when the user cancels. */
export async function chooseFiles(asked: OpenRequest): Promise<string[]> {
  const request = { folder: usePreferences.getState().folder || undefined, ...asked };
  const paths = await (desktop ? desktop.chooseFiles(request) : pick(request));
  if (paths.length) setPreferences({ folder: folderOf(paths[0]) });
  return paths;
}

/** Asks where to save, and before replacing a file. Undefined when the user cancels. */
export async function chooseSavePath(request: SaveRequest): Promise<string | undefined> {
  if (desktop) return desktop.chooseSavePath(request);
  return (await pick({ ...request, folder: folderOf(request.suggested) || undefined }))[0];
}
