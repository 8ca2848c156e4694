import type { Task } from '../base/job.ts';

export const staticsTasks: Task<unknown, unknown>[] = [];
