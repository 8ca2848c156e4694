// The package's public interface. It is a promise to other programs, so it stays narrow: open, solve, export.
import type { Job, Progress } from './base/job.ts';
import { parseParameters } from './base/parameters.ts';
import type { Resources } from './jobs/resources.ts';
import { runJob } from './jobs/run-job.ts';
import type { PresetName } from './modelling/presets.ts';
import { synthParameters } from './modelling/synth-parameters.ts';
import { presetModel } from './modelling/synthesise.ts';
import { writeSurvey } from './modelling/write-survey.ts';
import { staticsParameters, type StaticsParameters } from './statics/parameters.ts';
import { flagNames, type Solution, type StationFlag } from './statics/solution.ts';
import { writeCorrected } from './survey/export-traces.ts';
import { importParameters, type ImportOptions } from './survey/import-parameters.ts';
import { openSurvey as open } from './survey/open-survey.ts';
import type { OpenedSurvey } from './survey/opened-survey.ts';
import { bySide, SIDES } from './survey/survey.ts';
import { exportStatics, type StaticsFormat } from './survey/tables/export-statics.ts';
import { resolveVelocity } from './survey/tables/read-velocity.ts';
import { solveSurvey } from './workbench/solving.ts';

export { CancelledError, InputError } from './base/errors.ts';
export type { ImportOptions, Progress, StaticsFormat, StaticsParameters, StationFlag };

export interface RunOptions extends Resources {
  /** Aborting it rejects the call with a `CancelledError`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** By default warnings go to `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

export interface SolveRequest extends StaticsParameters {
  /** Rms velocity in m/s, or the path of a velocity file. The default method needs none. */
  readonly velocity?: number | string;
}

export interface Survey {
  readonly traces: number;
  readonly samples: number;
  readonly intervalMs: number;
  readonly sources: number;
  readonly receivers: number;
  solve(request?: SolveRequest, run?: RunOptions): Promise<Statics>;
}

export interface StationStatic {
  readonly kind: 'source' | 'receiver';
  readonly id: string;
  /** Metres. */
  readonly x: number;
  readonly y: number;
  /** The correction added to times: a station that records 8 ms late has -8. */
  readonly staticMs: number;
  readonly uncertaintyMs: number;
  readonly fold: number;
  readonly flags: readonly StationFlag[];
}

export interface Statics {
  /** False when the data do not support a solution. Every static is then 0. */
  readonly supported: boolean;
  readonly summary: string;
  readonly stations: readonly StationStatic[];
  /** Resolves with the paths of the files written: one for CSV, and one for each side otherwise. */
  writeTable(path: string, format?: StaticsFormat): Promise<readonly string[]>;
  /** Writes the survey as SEG-Y with these statics applied. */
  writeCorrected(path: string, run?: RunOptions): Promise<void>;
}

const LEAST_NODE_API = 10;
if (Number(process.versions.napi) < LEAST_NODE_API) {
  throw new Error(
    `eomap-workbench needs Node 22.14 or later, and this is ${process.version}. "npx node" runs its own.`,
  );
}

function warnerOf({ onWarning }: RunOptions): (message: string) => void {
  return onWarning ?? ((message) => process.emitWarning(message));
}

function withJob<Result>(run: RunOptions, work: (job: Job) => Promise<Result>): Promise<Result> {
  return runJob({ ...run, onWarning: warnerOf(run) }, work);
}

function stationsOf({ survey, details }: OpenedSurvey, { corrections, trust }: Solution): StationStatic[] {
  return SIDES.flatMap((kind) =>
    details[kind].ids.map((id, station) => ({
      kind,
      id,
      x: survey.stations[kind].x[station],
      y: survey.stations[kind].y[station],
      staticMs: 1000 * corrections.statics[kind][station],
      uncertaintyMs: 1000 * trust[kind].uncertainty[station],
      fold: trust[kind].fold[station],
      flags: flagNames(trust[kind].flags[station]),
    })),
  );
}

function staticsOf(opened: OpenedSurvey, solution: Solution, solveRun: RunOptions): Statics {
  const { corrections, verdict } = solution;
  const trust = bySide((side) => ({
    ...solution.trust[side],
    flags: Array.from(solution.trust[side].flags, flagNames),
  }));
  return {
    supported: verdict.supported,
    summary: verdict.summary,
    stations: stationsOf(opened, solution),
    async writeTable(path, format = 'csv') {
      const { paths, warnings } = await exportStatics(path, opened, {
        format,
        corrections,
        trust,
        notes: [verdict.summary],
      });
      for (const warning of warnings) warnerOf(solveRun)(warning);
      return paths;
    },
    async writeCorrected(path, run = solveRun) {
      await withJob(run, (job) => writeCorrected(job, opened, corrections, path));
    },
  };
}

/** Reads the headers of SEG-Y or SU files, which together are one survey. `run` is also the default for its later work. */
export async function openSurvey(
  paths: string | readonly string[],
  options: ImportOptions = {},
  run: RunOptions = {},
): Promise<Survey> {
  const checked = parseParameters(importParameters.strict(), options);
  const opened = await withJob(run, (job) => open(job, [paths].flat(), checked));
  for (const warning of opened.warnings) warnerOf(run)(warning);
  const { survey } = opened;
  return {
    traces: survey.traceCount,
    samples: survey.time.samples,
    intervalMs: 1000 * survey.time.interval,
    sources: survey.stations.source.count,
    receivers: survey.stations.receiver.count,
    async solve({ velocity: given, ...rest } = {}, solveRun = run) {
      const parameters = parseParameters(staticsParameters, rest);
      const velocity = given === undefined ? undefined : resolveVelocity(given, opened, { warn: warnerOf(solveRun) });
      const solution = await withJob(solveRun, (job) => solveSurvey(job, opened, { parameters, velocity }, {}));
      return staticsOf(opened, solution, solveRun);
    },
  };
}

/** Writes one of the surveys of `eomap synth`, to try the library on. */
export async function writeSyntheticSurvey(
  path: string,
  preset: PresetName = 'demo',
  run: RunOptions = {},
): Promise<void> {
  const model = presetModel(parseParameters(synthParameters, { preset }));
  await withJob(run, (job) => writeSurvey(job, model, path));
}
