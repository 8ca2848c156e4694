import type { Task } from '../base/job.ts';
import { elevationStaticsTask } from './datum/elevation-statics.ts';
import { expectTask, guideRowsTask, misfitsTask } from './first-breaks/guide.ts';
import { matchTask } from './first-breaks/match.ts';
import { onsetTask } from './first-breaks/onsets.ts';
import { periodTask } from './first-breaks/period.ts';
import { looksRawTask } from './first-breaks/raw.ts';
import { sumRowsTask } from '../inversion/least-squares.ts';
import { arrivalsTask, pickRowsTask } from './refraction/pick-tasks.ts';
import { raysTask } from './tomography/rays.ts';

export const nearSurfaceTasks: Task<unknown, unknown>[] = [
  periodTask,
  onsetTask,
  guideRowsTask,
  misfitsTask,
  sumRowsTask,
  expectTask,
  matchTask,
  looksRawTask,
  arrivalsTask,
  pickRowsTask,
  raysTask,
  elevationStaticsTask,
];
