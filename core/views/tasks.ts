import type { Task } from '../base/job.ts';
import { cspTask } from './csp.ts';
import { cmpSemblanceTask, cspSemblanceTask } from './velocity-analysis.ts';
import { readCellsTask } from './volume.ts';

export const viewTasks: Task<unknown, unknown>[] = [cspTask, cmpSemblanceTask, cspSemblanceTask, readCellsTask];
