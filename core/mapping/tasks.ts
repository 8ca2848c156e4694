import type { Task } from '../base/job.ts';

export const mappingTasks: Task<unknown, unknown>[] = [];
