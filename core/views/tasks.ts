import type { Task } from '../base/job.ts';

export const viewTasks: Task<unknown, unknown>[] = [];
