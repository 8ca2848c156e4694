// An iteration in tables, as the command prints them and the report shows them.
import { describeParameters } from '../base/parameters.ts';
import { fixed } from '../base/wording.ts';
import type { Iteration, IterationSummary } from '../project/iterations.ts';
import { staticsParameters } from '../statics/parameters.ts';
import { flagNames, type Stage, type StationFlag } from '../statics/solution.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { SIDES, type Side } from '../survey/survey.ts';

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
  const mild = ({ flags }: FlaggedStation): number => Number(flags.every((flag) => flag === 'low-fold'));
  return stations.sort((a, b) => mild(a) - mild(b));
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

export function parameterText(value: unknown): string {
  if (typeof value === 'number') return String(Number(value.toPrecision(6)));
  if (typeof value === 'boolean') return value ? 'yes' : 'no';
  return typeof value === 'string' ? value : (JSON.stringify(value) ?? '');
}

/** Leaves out the parameters that the iteration's method does not use. */
export function parameterTable({ parameters, given, kind }: IterationSummary): Table {
  const fields = new Map(describeParameters(staticsParameters).map((field) => [field.key, field]));
  const rows = [...new Set([...fields.keys(), ...Object.keys(parameters)])].flatMap((key) => {
    const value = parameters[key];
    const { label = labelOf(key), unit = key.endsWith('Frequency') ? 'Hz' : '', methods } = fields.get(key) ?? {};
    const used = value !== undefined && (methods?.includes(parameters.method as string) ?? true);
    const origin = kind !== 'solve' || given.includes(key) ? 'given' : fields.has(key) ? 'default' : 'measured';
    return used ? [[label, `${parameterText(value)} ${unit}`.trim(), origin]] : [];
  });
  return { heading: ['Parameter', 'Value', 'Origin'], rows };
}

function labelOf(key: string): string {
  return key[0].toUpperCase() + key.slice(1).replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`);
}

export function iterationTable(iterations: readonly IterationSummary[]): Table {
  return {
    heading: ['Id', 'Parent', 'Kind', 'Name', 'Source rms (ms)', 'Receiver rms (ms)', 'Flagged', 'Mark', 'Note'],
    rows: iterations.map(({ id, parent, kind, name, rmsStatic, flaggedStations: flagged, final, verdict, note }) => [
      id,
      parent ?? '',
      kind,
      name,
      ...SIDES.map((side) => fixed(1000 * rmsStatic[side], 2)),
      flagged,
      [final && 'final', verdict?.supported === false && 'unsupported'].filter(Boolean).join(', '),
      note,
    ]),
  };
}
