import type { Task } from '../base/job.ts';

export const surveyTasks: Task<unknown, unknown>[] = [];
