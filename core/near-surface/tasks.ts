import type { Task } from '../base/job.ts';
import { elevationStaticsTask } from './datum/elevation-statics.ts';
import { expectTask, guideTask } from './first-breaks/guide.ts';
import { matchTask } from './first-breaks/match.ts';
import { onsetTask } from './first-breaks/onsets.ts';
import { periodTask } from './first-breaks/period.ts';
import { looksRawTask } from './first-breaks/raw.ts';
import { refractionTask } from './refraction/refraction.ts';

export const nearSurfaceTasks: Task<unknown, unknown>[] = [
  periodTask,
  onsetTask,
  guideTask,
  expectTask,
  matchTask,
  looksRawTask,
  refractionTask,
  elevationStaticsTask,
];
