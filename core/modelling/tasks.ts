import type { Task } from '../base/job.ts';

export const modellingTasks: Task<unknown, unknown>[] = [];
