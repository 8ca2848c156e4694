import type { Task } from '../base/job.ts';
import { crsSearchTask } from './crs/search.ts';
import { scanTask } from './pick-velocities.ts';
import { stackTask } from './stack.ts';

export const moveoutTasks: Task<unknown, unknown>[] = [crsSearchTask, scanTask, stackTask];
