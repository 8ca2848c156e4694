import type { Task } from '../../base/job.ts';
import { balanceTask, cspScanTask } from './csp-semblance.ts';
import { gammaTrialTask } from './gamma-scan.ts';
import { gathersTask, migrateTask } from './migrate.ts';

export const migrationTasks: Task<unknown, unknown>[] = [
  migrateTask,
  gathersTask,
  balanceTask,
  cspScanTask,
  gammaTrialTask,
];
