// The package's public interface. It is a promise to other programs, so it stays narrow: open, solve, export.
import type { z } from 'zod';
import type { Job, Progress } from './base/job.ts';
import { parseParameters } from './base/parameters.ts';
import type { Resources } from './jobs/resources.ts';
import { runJob } from './jobs/run-job.ts';
import type { PresetName } from './modelling/presets.ts';
import { synthParameters } from './modelling/synth-parameters.ts';
import { presetModel } from './modelling/synthesise.ts';
import { writeSurvey } from './modelling/write-survey.ts';
import type { VelocityField } from './moveout/velocity-field.ts';
import { writeFirstBreaks } from './near-surface/first-breaks/files.ts';
import type { Step } from './near-surface/model.ts';
import { nearSurfaceParameters, pickingParameters } from './near-surface/parameters.ts';
import { staticsParameters, type StaticsParameters } from './statics/parameters.ts';
import { flagNames, levelOf, type StackMatch, type StationFlag, type VerdictLevel } from './statics/solution.ts';
import { partOf, STATIC_PARTS, type StaticPart } from './survey/corrections.ts';
import { writeCorrected } from './survey/export-traces.ts';
import { importParameters, type ImportOptions } from './survey/import-parameters.ts';
import { openSurvey as open } from './survey/open-survey.ts';
import type { OpenedSurvey } from './survey/opened-survey.ts';
import { bySide, SIDES } from './survey/survey.ts';
import { exportStatics, type StaticsFormat } from './survey/tables/export-statics.ts';
import { resolveVelocity } from './survey/tables/read-velocity.ts';
import { firstBreaksOf } from './workbench/near-surface.ts';
import { solveSurvey } from './workbench/solving.ts';
import { solveAll, type Outcome } from './workbench/total-solve.ts';

export { CancelledError, InputError } from './base/errors.ts';
export type {
  ImportOptions,
  Progress,
  StaticsFormat,
  StaticsParameters,
  StationFlag,
  StackMatch,
  StaticPart,
  Step,
  VerdictLevel,
};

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

export type PickRequest = z.input<typeof pickingParameters>;

export interface SolveAllRequest extends SolveRequest, z.input<typeof nearSurfaceParameters> {
  /** The path of a file of first breaks, to use in place of picking. */
  readonly picks?: string;
  /** False to stop before residual statics. */
  readonly residual?: boolean;
}

export interface Survey {
  readonly traces: number;
  readonly samples: number;
  readonly intervalMs: number;
  readonly sources: number;
  readonly receivers: number;
  /** Residual statics alone, as `eomap statics`. */
  solve(request?: SolveRequest, run?: RunOptions): Promise<Statics>;
  /** First breaks, then datum, refraction and residual statics, as `eomap solve`. */
  solveAll(request?: SolveAllRequest, run?: RunOptions): Promise<Statics>;
  pickFirstBreaks(request?: PickRequest, run?: RunOptions): Promise<FirstBreaks>;
}

export interface FirstBreaks {
  /** For each trace in file order; NaN for no pick. */
  readonly timesMs: Float32Array;
  /** From 0 to 1. */
  readonly quality: Float32Array;
  /** As pyGIMLi's .sgt if the name ends so, and else as CSV. */
  write(path: string): Promise<void>;
}

export interface StationStatic {
  readonly kind: 'source' | 'receiver';
  readonly id: string;
  /** Metres. */
  readonly x: number;
  readonly y: number;
  /** The correction added to times: a station that records 8 ms late has -8. */
  readonly staticMs: number;
  /** The parts, which add up to `staticMs`. */
  readonly partsMs: Readonly<Record<StaticPart, number>>;
  /** NaN where nothing measures it, as for datum statics alone. */
  readonly uncertaintyMs: number;
  readonly fold: number;
  readonly flags: readonly StationFlag[];
}

export interface Statics {
  /** False when the data do not support residual statics. That part is then 0. */
  readonly supported: boolean;
  readonly level: VerdictLevel;
  /** The evidence for the level. */
  readonly match?: StackMatch;
  readonly summary: string;
  /** What `solveAll` did before residual statics, or why not. */
  readonly steps: readonly Step[];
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

type Solved = Pick<Outcome, 'corrections' | 'trust' | 'verdict' | 'steps'>;

function stationsOf({ survey, details }: OpenedSurvey, { corrections, trust }: Solved): StationStatic[] {
  const parts = STATIC_PARTS.map((part) => [part, partOf(corrections, part)] as const);
  return SIDES.flatMap((kind) =>
    details[kind].ids.map((id, station) => ({
      kind,
      id,
      x: survey.stations[kind].x[station],
      y: survey.stations[kind].y[station],
      staticMs: 1000 * corrections.statics[kind][station],
      partsMs: Object.fromEntries(
        parts.map(([part, values]) => [part, 1000 * values[kind][station]]),
      ) as StationStatic['partsMs'],
      uncertaintyMs: 1000 * (trust?.[kind].uncertainty[station] ?? NaN),
      fold: trust?.[kind].fold[station] ?? 0,
      flags: flagNames(trust?.[kind].flags[station] ?? 0),
    })),
  );
}

function staticsOf(opened: OpenedSurvey, solution: Solved, solveRun: RunOptions): Statics {
  const { corrections, trust: found, steps = [] } = solution;
  const { verdict = { supported: true, summary: steps.map(({ note }) => note).join(' ') } } = solution;
  const trust = found && bySide((side) => ({ ...found[side], flags: Array.from(found[side].flags, flagNames) }));
  return {
    supported: verdict.supported,
    level: levelOf(verdict),
    match: verdict.match,
    summary: verdict.summary,
    steps,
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
  const velocityOf = (given: SolveRequest['velocity'], solveRun: RunOptions): VelocityField | undefined =>
    given === undefined ? undefined : resolveVelocity(given, opened, { warn: warnerOf(solveRun) });
  return {
    traces: survey.traceCount,
    samples: survey.time.samples,
    intervalMs: 1000 * survey.time.interval,
    sources: survey.stations.source.count,
    receivers: survey.stations.receiver.count,
    async solveAll({ velocity: given, picks, residual, ...rest } = {}, solveRun = run) {
      const values = Object.entries(rest).filter(([, value]) => value !== undefined);
      const own = (isNear: boolean): Record<string, unknown> =>
        Object.fromEntries(values.filter(([key]) => key in nearSurfaceParameters.shape === isNear));
      const nearSurface = { parameters: own(true), picks };
      const request = { parameters: own(false), velocity: velocityOf(given, solveRun), nearSurface, residual };
      return staticsOf(opened, await withJob(solveRun, (job) => solveAll(job, opened, request)), solveRun);
    },
    async pickFirstBreaks(request = {}, pickRun = run) {
      const parameters = parseParameters(pickingParameters, request);
      const picks = await withJob(pickRun, (job) => firstBreaksOf(job, opened, undefined, { parameters }));
      return {
        timesMs: picks.times.map((time) => 1000 * time),
        quality: picks.quality.slice(),
        write: (path) => writeFirstBreaks(path, opened, picks, opened.inputs),
      };
    },
    async solve({ velocity: given, ...rest } = {}, solveRun = run) {
      const parameters = parseParameters(staticsParameters, rest);
      const velocity = velocityOf(given, solveRun);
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
