import { exportCalls } from './export.ts';
import { fileCalls } from './files.ts';
import { gatherCalls } from './gathers.ts';
import { imagingCalls } from './imaging.ts';
import { importCalls } from './import.ts';
import { iterationCalls } from './iterations.ts';
import { nearSurfaceCalls } from './near-surface.ts';
import { processingCalls } from './processing.ts';
import { projectCalls } from './project.ts';
import { solveCalls } from './solve.ts';
import { stackCalls } from './stacks.ts';
import { velocityCalls } from './velocities.ts';
import { volumeCalls } from './volumes.ts';

/** Every call of the service, by name. */
// prettier-ignore
export const calls = {
  ...fileCalls,
  ...importCalls,
  ...projectCalls,
  ...iterationCalls,
  ...solveCalls,
  ...nearSurfaceCalls,
  ...exportCalls,
  ...gatherCalls,
  ...processingCalls,
  ...stackCalls,
  ...velocityCalls,
  ...volumeCalls,
  ...imagingCalls,
};
