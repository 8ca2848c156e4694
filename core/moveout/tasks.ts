import type { Task } from '../base/job.ts';

export const moveoutTasks: Task<unknown, unknown>[] = [];
