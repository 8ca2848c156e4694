import { rms } from '../core/base/numbers.ts';
import { counted, fixed, numbered } from '../core/base/wording.ts';
import type { Flow } from '../core/processing/flow.ts';
import type { Iteration } from '../core/project/iterations.ts';
import { levelOf } from '../core/statics/solution.ts';
import type { OpenedSurvey } from '../core/survey/opened-survey.ts';
import { bySide } from '../core/survey/survey.ts';
import type { Judged } from '../core/workbench/iterations/standing.ts';
import {
  checkTable,
  flaggedStations,
  flaggedTable,
  flowTable,
  hasOnlyLowFold,
  stageTable,
  stepsLeftOut,
  type FlaggedStation,
  type Table,
} from '../core/workbench/iterations/tables.ts';
import type { Outcome } from './command.ts';
import { formatTable } from './terminal.ts';

const LISTED_STATIONS = 15;

export type Described = Judged<Pick<Iteration, 'corrections' | 'trust' | 'stages' | 'parameters' | 'flow'>>;

export function tableText({ heading, rows }: Table): string {
  return formatTable(heading, rows);
}

/** Leaves out the parts that are missing. */
export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Each step on a line with its reason, and then those that were left out. */
export function flowLines(flow: Flow, unit: OpenedSurvey['unit']): string {
  const steps = flowTable(flow, unit).rows.map(([title, settings, why]) =>
    `${title}${settings && `: ${settings}`}. ${why}`.trim(),
  );
  const heading =
    steps.length === 0
      ? 'The flow has no steps.'
      : flow.origin === 'designed'
        ? 'Flow, designed from the data:'
        : 'Flow, as given:';
  return [heading, ...[...steps, ...stepsLeftOut(flow)].map((line) => `  ${line}`)].join('\n');
}

/** Such as "Geometry: good. Picks: doubtful." The summary gives the reasons. */
function checkLine({ verdict }: Described): string | undefined {
  if (!verdict?.checks || verdict.stale) return undefined;
  return checkTable(verdict.checks)
    .rows.map(([step, level]) => `${step}: ${String(level).toLowerCase()}.`)
    .join(' ');
}

/** A table of the suspects, and those that only have few traces as ranges. */
function flaggedLines(flagged: readonly FlaggedStation[]): string {
  const { few = [], others = [] } = Object.groupBy(flagged, (station) => (hasOnlyLowFold(station) ? 'few' : 'others'));
  const ranges = [...Map.groupBy(few, ({ kind }) => kind)].map(([kind, stations]) =>
    numbered(
      kind,
      stations.map(({ id }) => id),
    ),
  );
  const more = others.length > LISTED_STATIONS ? `\n... and ${others.length - LISTED_STATIONS} more.` : '';
  return paragraphs(
    others.length > 0 && `Flagged stations:\n${tableText(flaggedTable(others.slice(0, LISTED_STATIONS)))}${more}`,
    few.length > 0 && `Low fold: ${ranges.join('; ')}.`,
  );
}

interface Telling {
  /** What the steps before residual statics found. */
  readonly earlier?: string;
  readonly verbose?: boolean;
}

/** The verdict, then the steps in their order, then the flagged stations. */
export function describeSolution(
  opened: OpenedSurvey,
  solution: Described,
  { earlier, verbose }: Telling = {},
): Outcome {
  const { corrections, stages, verdict, parameters, flow } = solution;
  const flagged = flaggedStations(opened, solution);
  const rmsMs = bySide((side) => 1000 * rms(corrections.statics[side]));
  const sides = bySide((side) => `${fixed(rmsMs[side], 2)} ms at ${counted(corrections.statics[side].length, side)}`);
  return {
    json: {
      verdict: verdict && { ...verdict, level: levelOf(verdict) },
      rms_static_ms: rmsMs,
      parameters,
      flow,
      stages: stages.map(({ highCut, change, role: _role, reach: _reach, ...rest }) => ({
        ...rest,
        high_cut_hz: highCut,
        change_ms: 1000 * change,
      })),
      flagged,
    },
    text: paragraphs(
      [verdict?.summary, checkLine(solution)].filter(Boolean).join('\n'),
      earlier,
      flow?.steps.length ? flowLines(flow, opened.unit) : undefined,
      verbose && stages.length > 0 && tableText(stageTable(stages)),
      `The rms static is ${sides.source}, and ${sides.receiver}.`,
      verdict?.supported !== false && flaggedLines(flagged),
    ),
  };
}
