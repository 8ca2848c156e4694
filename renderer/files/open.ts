import type { FileFilter, Launch } from '../../electron/bridge.ts';
import { isGeometry } from '../import/sort-files.ts';
import { call, desktop } from '../service/client.ts';
import { refreshProject } from '../state/project.ts';
import { showImport, useScreens } from '../state/screens.ts';
import { chooseFiles } from './choose.ts';
import { hasExtension } from './paths.ts';

export const PROJECT_FILES: FileFilter = { name: 'EOMAP projects', extensions: ['eomap'] };
const SURVEY_FILES: FileFilter = {
  name: 'SEG-Y, SEG-D, SEG-2 and SU',
  extensions: ['sgy', 'segy', 'seg', 'su', 'segd', 'sgd', 'sg2', 'seg2', 'dat'],
};
const ALL_FILES: FileFilter = { name: 'All files', extensions: ['*'] };

/** Leaves the import screen for the project that a call opens. */
export async function enterProject(opening: Promise<unknown>): Promise<void> {
  await opening;
  await refreshProject();
  showImport(undefined);
}

/** Geometry files alone join the survey that is being imported. */
function importFiles(paths: readonly string[]): void {
  const joined = paths.every(isGeometry) ? (useScreens.getState().importing ?? []) : [];
  if (paths.length) showImport([...new Set([...joined, ...paths])]);
}

/** Opens the project among the files if there is one, and otherwise takes them all to the import screen. */
export async function openPaths(paths: readonly string[]): Promise<void> {
  const path = paths.find((each) => hasExtension(each, PROJECT_FILES.extensions));
  if (path === undefined) return importFiles(paths);
  if (!(await desktop?.focusProject(path))) await enterProject(call('openProject', { path }));
}

export async function chooseAndOpen(): Promise<void> {
  const either = {
    name: 'Surveys and projects',
    extensions: [...SURVEY_FILES.extensions, ...PROJECT_FILES.extensions],
  };
  await openPaths(
    await chooseFiles({ title: 'Open a survey or a project', multiple: true, filters: [either, ALL_FILES] }),
  );
}

export async function chooseAndOpenFolder(): Promise<void> {
  importFiles(await chooseFiles({ title: 'Open a folder of shot records', wantsFolder: true }));
}

export function openDemo(): Promise<void> {
  return enterProject(call('openDemo', {}));
}

export function launch(request: Launch): Promise<void> {
  return 'demo' in request ? openDemo() : openPaths(request.paths);
}

export async function relink(): Promise<void> {
  const paths = await chooseFiles({ title: "Find the survey's files", multiple: true });
  if (paths.length) await enterProject(call('relink', { paths }));
}
