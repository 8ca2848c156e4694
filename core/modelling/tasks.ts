import type { Task } from '../base/job.ts';
import { modelTraces } from './write-survey.ts';

export const modellingTasks: Task<unknown, unknown>[] = [modelTraces];
