import type { Task } from '../base/job.ts';
import { crsStackTask } from './crs/crs-stack.ts';
import { depthTask } from './depth/migrate.ts';
import { modelTask } from './depth/model.ts';
import { tablesTask } from './depth/tables.ts';
import { datumReceiversTask, datumSourcesTask } from './elevation/datum-records.ts';
import { datumSectionTask } from './elevation/datum-stack.ts';
import { exportTask } from './export.ts';
import { migrationTasks } from './migration/tasks.ts';
import { partialTask } from './partial/partial-stack.ts';
import { poststackTask } from './partial/poststack.ts';

export const imagingTasks: Task<unknown, unknown>[] = [
  crsStackTask,
  ...migrationTasks,
  modelTask,
  tablesTask,
  depthTask,
  partialTask,
  poststackTask,
  datumReceiversTask,
  datumSourcesTask,
  datumSectionTask,
  exportTask,
];
