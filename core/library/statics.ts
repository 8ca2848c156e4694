import { basename } from 'node:path';
import type { Job } from '../base/job.ts';
import type { Step } from '../near-surface/model.ts';
import type { Flow } from '../processing/flow.ts';
import {
  flagNames,
  levelOf,
  type Check,
  type StackMatch,
  type StationFlag,
  type VerdictLevel,
} from '../statics/solution.ts';
import { partOf, STATIC_PARTS, type StaticPart } from '../survey/corrections.ts';
import { writeCorrected } from '../survey/export/corrected-traces.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide, SIDES } from '../survey/survey.ts';
import { exportStatics, type StaticsFormat } from '../survey/tables/export-statics.ts';
import {
  flowChoiceOf,
  processedSource,
  withFlow,
  writeFlow,
  type Basis,
  type GivenFlow,
} from '../workbench/solving/flows.ts';
import type { Outcome } from '../workbench/solving/total-solve.ts';
import { imageSurvey, type Imager } from './imaging.ts';
import { warnerOf, withJob, type RunOptions } from './run.ts';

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
  /** Of the whole solve. */
  readonly level: VerdictLevel;
  /** The verdict on each step. */
  readonly checks: readonly Check[];
  /** The evidence for the level. */
  readonly match?: StackMatch;
  readonly summary: string;
  /** What `solveAll` did before residual statics, or why not. */
  readonly steps: readonly Step[];
  /** The processing that the traces were solved through, and that `image` uses. */
  readonly flow?: Flow;
  readonly stations: readonly StationStatic[];
  /** Resolves with the paths of the files written: one for CSV, and one for each side otherwise. */
  writeTable(path: string, format?: StaticsFormat): Promise<readonly string[]>;
  /** Writes the survey as SEG-Y with these statics applied. */
  writeCorrected(path: string, run?: RunOptions): Promise<void>;
  /** The same through a flow: by default `flow`, or where there is none, one designed from the data. */
  writeProcessed(path: string, flow?: GivenFlow, run?: RunOptions): Promise<void>;
  /** Writes that flow as a file, which can be edited and given as the `flow` of any request. */
  writeFlow(path: string, flow?: GivenFlow, run?: RunOptions): Promise<void>;
  /** Images the survey with these statics applied. */
  readonly image: Imager;
}

type Solved = Pick<Outcome, 'corrections' | 'trust' | 'verdict' | 'steps' | 'velocity' | 'flow' | 'nearSurface'>;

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

/** `inProject` gives what an iteration has from its ancestors, and the files that no output may overwrite. */
export function staticsOf(
  opened: OpenedSurvey,
  solution: Solved,
  solveRun: RunOptions,
  inProject?: () => Basis & { inputs: readonly string[] },
): Statics {
  const own = { corrections: solution.corrections, flow: solution.flow, model: solution.nearSurface };
  const throughFlow = (
    given: GivenFlow | undefined,
    run: RunOptions,
    write: (job: Job, basis: Basis, inputs: readonly string[]) => Promise<unknown>,
  ): Promise<void> =>
    withJob(run, async (job) => {
      const { inputs, ...basis } = inProject?.() ?? { ...own, inputs: opened.inputs };
      const choice = flowChoiceOf(given ?? (basis.flow ? 'saved' : 'auto'), opened.survey);
      await write(
        job,
        await withFlow(job.part(0, 0), opened, basis, choice),
        typeof given === 'string' ? [...inputs, given] : inputs,
      );
    });
  const { corrections, trust: found, steps = [] } = solution;
  const { verdict = { supported: true, summary: steps.map(({ note }) => note).join(' ') } } = solution;
  const trust = found && bySide((side) => ({ ...found[side], flags: Array.from(found[side].flags, flagNames) }));
  return {
    supported: verdict.supported,
    level: levelOf(verdict),
    checks: verdict.checks ?? [],
    match: verdict.match,
    summary: verdict.summary,
    steps,
    flow: solution.flow,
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
    writeProcessed: (path, flow, run = solveRun) =>
      throughFlow(flow, run, async (job, basis, inputs) => {
        const { processing } = await processedSource(job.part(0, 0), opened.survey, basis);
        await writeCorrected(job, opened, corrections, path, { processing, inputs });
      }),
    writeFlow: (path, flow, run = solveRun) =>
      throughFlow(flow, run, (_, basis, inputs) =>
        writeFlow(path, basis.flow!, basename(opened.survey.files[0].path), inputs),
      ),
    image: (method, request = {}, run = solveRun) =>
      imageSurvey(opened, method, request, run, { ...own, solvedVelocity: solution.velocity }),
  };
}
