import type { Task } from '../base/job.ts';
import { scanTask } from './pick-velocities.ts';
import { stackTask } from './stack.ts';

export const moveoutTasks: Task<unknown, unknown>[] = [scanTask, stackTask];
