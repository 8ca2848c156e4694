import type { Corrections } from '../../core/survey/corrections.ts';
import type { OpenedSurvey } from '../../core/survey/opened-survey.ts';
import { exportStatics } from '../../core/survey/tables/export-statics.ts';
import type { WorkbenchClient } from '../../core/workbench/service/protocol.ts';

/** Opens a new project of a synthetic survey, whose iteration 1 holds the true statics. */
export async function openWithTruth(
  service: WorkbenchClient,
  made: { path: string; opened: OpenedSurvey; truth: Corrections },
) {
  const table = made.path.replace(/\.sgy$/, '.csv');
  const path = made.path.replace(/\.sgy$/, '.eomap');
  await exportStatics(table, made.opened, { format: 'csv', corrections: made.truth });
  await service.call('createProject', { path, paths: [made.path], fieldStatics: table });
  return path;
}
