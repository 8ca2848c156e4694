import type { Task } from '../base/job.ts';
import { amplitudeTask } from './traces/amplitudes.ts';
import { exportTask } from './export/task.ts';
import { scanTask } from './import/scan-task.ts';

export const surveyTasks: Task<unknown, unknown>[] = [scanTask, amplitudeTask, exportTask];
