import { exportCalls } from './export.ts';
import { fileCalls } from './files.ts';
import { importCalls } from './import.ts';
import { iterationCalls } from './iterations.ts';
import { projectCalls } from './project.ts';
import { solveCalls } from './solve.ts';

/** Every call of the service, by name. */
// prettier-ignore
export const calls = {
  ...fileCalls,
  ...importCalls,
  ...projectCalls,
  ...iterationCalls,
  ...solveCalls,
  ...exportCalls,
};
