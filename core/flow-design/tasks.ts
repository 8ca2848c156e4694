import type { Task } from '../base/job.ts';
import { stackSpectraTask } from './stack-spectra.ts';

export const flowDesignTasks: Task<unknown, unknown>[] = [stackSpectraTask];
