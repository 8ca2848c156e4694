import { basename, extname } from 'node:path';
import type { IterationSummary } from '../../project/iterations.ts';
import type { LinkedFile } from '../../project/linked-files.ts';
import type { Project } from '../../project/project.ts';
import type { UnfinishedSolve } from '../../project/unfinished-solves.ts';
import type { ImportOptions } from '../../survey/import/parameters.ts';
import { summariseSurvey, type SurveySummary } from '../../survey/summary.ts';
import { is3d } from '../../survey/survey.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { PickHistory } from './pick-history.ts';
import { startingIteration } from '../solving/residual-solve.ts';
import { judgedIterations, type Judged } from '../iterations/standing.ts';

export interface ProjectState {
  readonly path: string;
  readonly name: string;
  readonly readOnly: boolean;
  readonly files: readonly LinkedFile[];
  /** Why traces cannot be read: a file is missing or has changed. Statics can still be seen and exported. */
  readonly surveyFault?: string;
  readonly summary: SurveySummary;
  readonly unit: 'm' | 'ft';
  readonly is3d: boolean;
  readonly time: TimeAxis;
  readonly importOptions: ImportOptions;
  readonly warnings: readonly string[];
  readonly iterations: readonly Judged<IterationSummary>[];
  /** The final iteration, or else the newest. */
  readonly current: number;
  /** The newest field statics, or else the root. */
  readonly start: number;
  readonly unfinished: readonly UnfinishedSolve[];
  /** The iteration that edits are being added to. */
  readonly openRun?: number;
  /** Rises whenever that changes. */
  readonly runVersion: number;
  /** Rises with each change of the first breaks that can be undone. */
  readonly pickChanges: number;
}

export function projectState(project: Project): ProjectState {
  const { path, readOnly, files, surveyFault, opened, importOptions } = project;
  return {
    path,
    name: basename(path, extname(path)),
    readOnly,
    files,
    surveyFault,
    summary: summariseSurvey(opened),
    unit: opened.unit,
    is3d: is3d(opened.survey),
    time: opened.survey.time,
    importOptions,
    warnings: [...project.fileWarnings, ...opened.warnings],
    iterations: judgedIterations(project),
    current: project.iterations.find(),
    start: startingIteration(project),
    unfinished: project.unfinished.list(),
    openRun: project.iterations.openRun?.row.id,
    runVersion: project.iterations.runVersion,
    pickChanges: PickHistory.changesIn(project),
  };
}
