import { rms } from '../core/base/numbers.ts';
import { counted, fixed } from '../core/base/wording.ts';
import type { Iteration } from '../core/project/iterations.ts';
import { levelOf } from '../core/statics/solution.ts';
import type { OpenedSurvey } from '../core/survey/opened-survey.ts';
import { bySide } from '../core/survey/survey.ts';
import { flaggedStations, flaggedTable, stageTable, type Table } from '../core/workbench/tables.ts';
import type { Outcome } from './command.ts';
import { formatTable } from './terminal.ts';

const LISTED_STATIONS = 15;

export type Described = Pick<Iteration, 'corrections' | 'trust' | 'stages' | 'verdict' | 'parameters'>;

export function tableText({ heading, rows }: Table): string {
  return formatTable(heading, rows);
}

/** Leaves out the parts that are missing. */
export function paragraphs(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join('\n\n');
}

/** Stages, verdict and flagged stations. */
export function describeSolution(opened: OpenedSurvey, solution: Described): Outcome {
  const { corrections, stages, verdict, parameters } = solution;
  const flagged = flaggedStations(opened, solution);
  const rmsMs = bySide((side) => 1000 * rms(corrections.statics[side]));
  const sides = bySide((side) => `${fixed(rmsMs[side], 2)} ms at ${counted(corrections.statics[side].length, side)}`);
  const more = flagged.length > LISTED_STATIONS ? `\n... and ${flagged.length - LISTED_STATIONS} more.` : '';
  return {
    json: {
      verdict: verdict && { ...verdict, level: levelOf(verdict) },
      rms_static_ms: rmsMs,
      parameters,
      stages: stages.map(({ highCut, change, ...rest }) => ({
        ...rest,
        high_cut_hz: highCut,
        change_ms: 1000 * change,
      })),
      flagged,
    },
    text: paragraphs(
      stages.length > 0 && tableText(stageTable(stages)),
      flagged.length > 0 &&
        verdict?.supported !== false &&
        `Flagged stations:\n${tableText(flaggedTable(flagged.slice(0, LISTED_STATIONS)))}${more}`,
      `The rms static is ${sides.source}, and ${sides.receiver}.${verdict ? `\n${verdict.summary}` : ''}`,
    ),
  };
}
