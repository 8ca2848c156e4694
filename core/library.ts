// The package's public interface. It is a promise to other programs, so it stays narrow: open, solve, image, export.
export { CancelledError, InputError } from './base/errors.ts';
export type { Progress } from './base/job.ts';
export type { Image, ImageRequest, Imager, Section } from './library/imaging.ts';
export { openProject } from './library/project.ts';
export type { ImagingRun, InProject, Iteration, IterationChoice, Project, SavedStatics } from './library/project.ts';
export type { FirstBreaks, PickRequest, SolveAllRequest, SolveRequest } from './library/requests.ts';
export type { RunOptions } from './library/run.ts';
export type { Statics, StationStatic } from './library/statics.ts';
export { openSurvey, writeSyntheticSurvey, type Survey } from './library/survey.ts';
export type { Step } from './near-surface/model.ts';
export type { Flow, FlowStep } from './processing/flow.ts';
export type { StaticsParameters } from './statics/settings/parameters.ts';
export type { Check, StackMatch, StationFlag, VerdictLevel } from './statics/solution.ts';
export type { StaticPart } from './survey/corrections.ts';
export type { ImportOptions } from './survey/import/parameters.ts';
export type { StaticsFormat } from './survey/tables/export-statics.ts';
export type { ExportFormat } from './workbench/exports.ts';
export type { GivenFlow } from './workbench/solving/flows.ts';

const LEAST_NODE_API = 10;
if (Number(process.versions.napi) < LEAST_NODE_API) {
  throw new Error(
    `eomap-workbench needs Node 22.14 or later, and this is ${process.version}. "npx node" runs its own.`,
  );
}
