// An iteration in tables, as the command prints them and the report shows them.
import { mean, METRES_PER_FOOT, rms } from '../../base/numbers.ts';
import { describeParameters, type ParameterField } from '../../base/parameters.ts';
import { fixed } from '../../base/wording.ts';
import { elevationParameters } from '../../near-surface/datum/parameters.ts';
import type { Step } from '../../near-surface/model.ts';
import { nearSurfaceParameters } from '../../near-surface/parameters.ts';
import { settingsText } from '../../processing/describe.ts';
import { enabledSteps, type Flow } from '../../processing/flow.ts';
import { stepNamed } from '../../processing/steps/index.ts';
import { parametersBehind } from '../../project/ancestry.ts';
import type { Iteration, IterationSummary } from '../../project/iterations.ts';
import { staticsParameters } from '../../statics/settings/parameters.ts';
import {
  CHECK_NAMES,
  flagNames,
  levelOf,
  SUBJECT_NAMES,
  type Check,
  type Stage,
  type Standing,
  type StationFlag,
} from '../../statics/solution.ts';
import { partOf, partsIn, type Corrections } from '../../survey/corrections.ts';
import { importParameters, type ImportOptions } from '../../survey/import/parameters.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { SIDES, type Side } from '../../survey/survey.ts';

type LengthUnit = OpenedSurvey['unit'];

export interface Table {
  readonly heading: readonly string[];
  readonly rows: readonly (readonly (string | number)[])[];
}

export interface FlaggedStation {
  readonly kind: Side;
  readonly id: string;
  readonly static_ms: number;
  readonly uncertainty_ms?: number;
  readonly fold?: number;
  readonly flags: (StationFlag | 'flipped' | 'excluded')[];
}

export function stageTable(stages: readonly Stage[]): Table {
  return {
    heading: ['Stage', 'High cut (Hz)', 'Change (ms)', 'Correlation', 'Agreement', 'Kept', 'Time (s)'],
    rows: stages.map(({ name, highCut, change, correlation, agreement, kept, seconds }) => [
      name,
      fixed(highCut, 1),
      fixed(1000 * change, 2),
      fixed(correlation, 3),
      fixed(agreement, 3),
      kept ? 'yes' : 'no',
      fixed(seconds, 2),
    ]),
  };
}

/** What a whole solve did before its residual statics. */
export function stepTable(steps: readonly Step[]): Table {
  return {
    heading: ['Step', 'Done', 'Note'],
    rows: steps.map(({ name, done, note }) => [labelOf(name), done ? 'yes' : 'skipped', note]),
  };
}

export function checkTable(checks: readonly Check[]): Table {
  return {
    heading: ['Step', 'Verdict', 'Evidence'],
    rows: checks.map(({ subject, level, note }) => [SUBJECT_NAMES[subject], CHECK_NAMES[level], note]),
  };
}

/** The steps of a flow that are on. */
export function flowTable(flow: Flow, unit: LengthUnit): Table {
  return {
    heading: ['Step', 'Settings', 'Why'],
    rows: enabledSteps(flow).map((step) => [stepNamed(step.step).title, settingsText(step, unit), step.reason ?? '']),
  };
}

/** A sentence for each reason that steps were left out for. */
export function stepsLeftOut({ steps }: Flow): string[] {
  const byReason = Map.groupBy(
    steps.filter(({ enabled }) => !enabled),
    ({ reason }) => reason,
  );
  return [...byReason].map(([reason = '', off]) =>
    `Left out: ${off.map(({ step }) => step).join(', ')}. ${reason}`.trim(),
  );
}

/** Stations that a solve flagged, or that the user flipped or excluded. Those that only have low fold come last. */
export function flaggedStations(
  { details }: OpenedSurvey,
  { corrections, trust }: Pick<Iteration, 'corrections' | 'trust'>,
): FlaggedStation[] {
  const stations = SIDES.flatMap((kind) =>
    details[kind].ids.flatMap((id, station): FlaggedStation[] => {
      const polarity = corrections.polarity[kind][station];
      const flags: FlaggedStation['flags'] = flagNames(trust?.[kind].flags[station] ?? 0);
      if (polarity !== 1) flags.push(polarity === 0 ? 'excluded' : 'flipped');
      if (flags.length === 0) return [];
      const figures = trust && {
        uncertainty_ms: 1000 * trust[kind].uncertainty[station],
        fold: trust[kind].fold[station],
      };
      return [{ kind, id, static_ms: 1000 * corrections.statics[kind][station], ...figures, flags }];
    }),
  );
  return stations.sort((a, b) => Number(hasOnlyLowFold(a)) - Number(hasOnlyLowFold(b)));
}

export function hasOnlyLowFold({ flags }: FlaggedStation): boolean {
  return flags.every((flag) => flag === 'low-fold');
}

export function flaggedTable(stations: readonly FlaggedStation[]): Table {
  return {
    heading: ['Kind', 'Station', 'Static (ms)', 'Uncertainty (ms)', 'Fold', 'Flags'],
    rows: stations.map(({ kind, id, static_ms, uncertainty_ms, fold = '', flags }) => [
      kind,
      id,
      fixed(static_ms, 2),
      fixed(uncertainty_ms, 2),
      fold,
      flags.join(', '),
    ]),
  };
}

/** What the statics refer to, in the survey's own unit. Empty without datum statics. */
export function datumFacts({ level }: Pick<Corrections, 'level'>, unit: LengthUnit): Record<string, string> {
  if (!level) return {};
  const length = (metres: number, decimals = 1): string =>
    `${Number((unit === 'ft' ? metres / METRES_PER_FOOT : metres).toFixed(decimals))} ${unit}`;
  const { elevation, smoothing, replacementVelocity } = level;
  return {
    Datum:
      elevation === undefined
        ? `floating${smoothing ? `, smoothed over ${length(smoothing)}` : ''}`
        : `flat, at ${length(elevation)}`,
    'Replacement velocity': `${length(replacementVelocity, 0)}/s`,
  };
}

/** The mean and the spread about it of each part of the statics, and of their total. */
export function partTable(corrections: Corrections): Table {
  const parts = partsIn(corrections).map((part) => [labelOf(part), partOf(corrections, part)] as const);
  return {
    heading: ['Part (ms)', 'Source mean', 'Source spread', 'Receiver mean', 'Receiver spread'],
    rows: [...parts, ['Total', corrections.statics] as const].map(([name, values]) => [
      name,
      ...SIDES.flatMap((side) => {
        const middle = mean(values[side]);
        return [middle, rms(values[side].map((seconds) => seconds - middle))].map((seconds) =>
          fixed(1000 * seconds, 2),
        );
      }),
    ]),
  };
}

export function parameterText(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(6)));
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

function quantityText(value: unknown, unit: string | undefined, lengthUnit: LengthUnit): string {
  if (typeof value !== 'number' || !unit) return parameterText(value);
  const inFeet = lengthUnit === 'ft' && (unit === 'm' || unit === 'm/s');
  return inFeet
    ? `${parameterText(value / METRES_PER_FOOT)} ${unit.replace('m', 'ft')}`
    : `${parameterText(value)} ${unit}`;
}

/** Of all that an iteration may record among its parameters. */
export function iterationFields(): ParameterField[] {
  const fields = [staticsParameters, nearSurfaceParameters, elevationParameters].flatMap((schema) =>
    describeParameters(schema),
  );
  return fields.filter(({ key }, place) => fields.findIndex((field) => field.key === key) === place);
}

/** Such as "Datum 400 m", or "Default datum" with no value. */
export function describeParameter(key: string, value: unknown, lengthUnit: LengthUnit): string {
  const { label = labelOf(key), unit } = iterationFields().find((field) => field.key === key) ?? {};
  if (value === undefined) return `Default ${label.toLowerCase()}`;
  return value === true ? label : `${label} ${quantityText(value, unit, lengthUnit)}`;
}

/** What was believed in place of the survey's headers. */
export function overrideTable(options: ImportOptions, lengthUnit: LengthUnit): Table {
  const rows = describeParameters(importParameters).flatMap(({ key, label, unit, default: usual }) => {
    const value = options[key as keyof ImportOptions];
    if (value === undefined || value === usual) return [];
    return [[label, Array.isArray(value) ? value.join(', ') : quantityText(value, unit, lengthUnit)]];
  });
  return { heading: ['Override', 'Value'], rows };
}

/** Leaves out the parameters that the iteration's method does not use. */
export function parameterTable(
  iterations: readonly IterationSummary[],
  id: number,
  lengthUnit: LengthUnit = 'm',
): Table {
  const { parameters, given } = parametersBehind(iterations, id);
  const own = iterations.find((each) => each.id === id)!;
  const isAllGiven = own.kind !== 'solve' && !own.steps;
  const fields = new Map(iterationFields().map((field) => [field.key, field]));
  const rows = [...new Set([...fields.keys(), ...Object.keys(parameters)])].flatMap((key) => {
    const value = parameters[key];
    const { label = labelOf(key), unit = key.endsWith('Frequency') ? 'Hz' : '', methods } = fields.get(key) ?? {};
    const used = value !== undefined && (methods?.includes(parameters.method as string) ?? true);
    const origin =
      (isAllGiven && key in own.parameters) || given.includes(key) ? 'given' : fields.has(key) ? 'default' : 'measured';
    return used ? [[label, quantityText(value, unit, lengthUnit), origin]] : [];
  });
  return { heading: ['Parameter', 'Value', 'Origin'], rows };
}

function labelOf(key: string): string {
  return key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

function markOf(verdict: Standing): string {
  return verdict.stale ? 'out of date' : { good: '', doubtful: 'doubtful', none: 'unsupported' }[levelOf(verdict)];
}

export function iterationTable(iterations: readonly IterationSummary[]): Table {
  return {
    heading: [
      'Id',
      'Parent',
      'Kind',
      'Name',
      'Source rms (ms)',
      'Receiver rms (ms)',
      'Suspect',
      'Low fold',
      'Mark',
      'Note',
    ],
    rows: iterations.map(
      ({
        id,
        parent,
        kind,
        name,
        rmsStatic,
        flaggedStations: flagged,
        suspectStations: suspect,
        final,
        verdict,
        note,
      }) => [
        id,
        parent ?? '',
        kind,
        name,
        ...SIDES.map((side) => fixed(1000 * rmsStatic[side], 2)),
        suspect,
        flagged - suspect,
        [final && 'final', verdict && markOf(verdict)].filter(Boolean).join(', '),
        note,
      ],
    ),
  };
}
