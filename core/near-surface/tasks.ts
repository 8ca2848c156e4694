import type { Task } from '../base/job.ts';
import { elevationStaticsTask } from './datum/elevation-statics.ts';

export const nearSurfaceTasks: Task<unknown, unknown>[] = [elevationStaticsTask];
