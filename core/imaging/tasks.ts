import type { Task } from '../base/job.ts';

export const imagingTasks: Task<unknown, unknown>[] = [];
