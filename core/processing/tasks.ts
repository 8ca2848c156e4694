import type { Task } from '../base/job.ts';
import { observeTask } from './prepare.ts';
import { storeTask } from './store.ts';

export const processingTasks: Task<unknown, unknown>[] = [observeTask, storeTask];
