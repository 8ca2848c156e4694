import { sharedArray } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import { placesNamed } from '../base/id-ranges.ts';
import { counted } from '../base/wording.ts';
import type { CorrelationPanel } from '../statics/solution.ts';
import { copyCorrections, partOf, partsIn, type Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide, SIDES, type Side } from '../survey/survey.ts';
import { POLARITY_ACTIONS, type Edit, type PolarityAction, type StationEdit, type StationsEdit } from './edit.ts';
import type { Iteration, NewIteration } from './iterations.ts';
import { interpolatedAt, smoothedAt } from './neighbours.ts';

export { EDIT_ACTIONS, POLARITY_ACTIONS, type Edit, type StationEdit } from './edit.ts';

function isOfPolarity(action: string): action is PolarityAction {
  return POLARITY_ACTIONS.some((each) => each === action);
}

/**
 * Changes `factors` in place. Those that are excluded stay so when many are flipped. `excludedFlips` are those that
 * were flipped before they were excluded; it gives them as they are afterwards.
 */
function changeFactors(
  factors: Int8Array,
  chosen: readonly number[],
  action: PolarityAction,
  subject: string,
  excludedFlips: readonly number[] = [],
): number[] {
  if (action === 'flip' && chosen.length === 1 && factors[chosen[0]] === 0)
    throw new InputError(`Cannot flip ${subject}, which is excluded. Include it first.`);
  const flipped = new Set([...excludedFlips, ...chosen.filter((k) => factors[k] < 0)]);
  for (const k of new Set(chosen))
    factors[k] = { exclude: 0, include: flipped.has(k) ? -1 : 1, flip: -factors[k] }[action];
  return [...flipped].filter((k) => factors[k] === 0);
}

function withExcludedFlips(corrections: Corrections, of: Side | 'traces', places: readonly number[]): Corrections {
  const lists = Object.entries({ ...corrections.excludedFlips, [of]: places }).filter(([, list]) => list.length > 0);
  return { ...corrections, excludedFlips: lists.length > 0 ? Object.fromEntries(lists) : undefined };
}

function subjectOf({ details }: OpenedSurvey, edit: Edit): string {
  if ('traces' in edit)
    return edit.traces.length === 1 ? `trace ${edit.traces[0] + 1}` : counted(edit.traces.length, 'trace');
  return SIDES.flatMap((side) => {
    const chosen = edit.stations[side] ?? [];
    if (chosen.length === 0) return [];
    return chosen.length === 1 ? `${side} ${details[side].ids[chosen[0]]}` : counted(chosen.length, side);
  }).join(' and ');
}

function describeEdit(opened: OpenedSurvey, edit: Edit): string {
  const { action } = edit;
  const subject = subjectOf(opened, edit);
  if ('traces' in edit) return `${{ exclude: 'Kill', include: 'Restore', flip: 'Flip' }[edit.action]} ${subject}`;
  const part = edit.part && !isOfPolarity(action) ? `the ${edit.part} static of ` : '';
  return `${action[0].toUpperCase()}${action.slice(1)} ${part}${subject}${action === 'set' ? ` to ${edit.staticMs} ms` : ''}`;
}

function newStatics(
  opened: OpenedSurvey,
  edit: StationsEdit,
  side: Side,
  values: Float64Array,
  polarity: Int8Array,
): number[] {
  const {
    action,
    staticMs = NaN,
    stations: { [side]: chosen = [] },
  } = edit;
  const { stations, time } = opened.survey;
  const recordMs = 1000 * time.samples * time.interval;
  if (action === 'set' && !(Math.abs(staticMs) <= recordMs)) {
    throw new InputError(
      `Give ${subjectOf(opened, edit)} a static in ms, no larger than the record length of ${recordMs} ms.`,
    );
  }
  if (action === 'set' || action === 'zero') return chosen.map(() => (action === 'set' ? staticMs / 1000 : 0));
  const included = [...polarity.keys()].filter((station) => polarity[station] !== 0);
  if (action === 'smooth') return smoothedAt(stations[side], values, included, chosen);
  const isChosen = new Set(chosen);
  const known = included.filter((station) => !isChosen.has(station));
  if (known.length === 0) throw new InputError(`No ${side} is left to interpolate from. Select fewer.`);
  return interpolatedAt(stations[side], values, known, chosen);
}

/** Changes the arrays of `corrections` in place. */
function editSide(opened: OpenedSurvey, corrections: Corrections, edit: StationsEdit, side: Side): Corrections {
  const {
    action,
    part,
    stations: { [side]: chosen = [] },
  } = edit;
  const unknown = chosen.find((station) => opened.details[side].ids[station] === undefined);
  if (unknown !== undefined) throw new InputError(`The survey has no ${side} at index ${unknown}.`);
  if (chosen.length === 0) return corrections;
  const [total, polarity] = [corrections.statics[side], corrections.polarity[side]];
  if (isOfPolarity(action)) {
    const flips = changeFactors(polarity, chosen, action, subjectOf(opened, edit), corrections.excludedFlips?.[side]);
    return withExcludedFlips(corrections, side, flips);
  }
  if (part && !partsIn(corrections).includes(part))
    throw new InputError(`These statics have no ${part} part. They have: ${partsIn(corrections).join(', ')}.`);
  const values = part ? partOf(corrections, part)[side] : total;
  newStatics(opened, edit, side, values, polarity).forEach((seconds, k) => {
    if (part) total[chosen[k]] += seconds - values[chosen[k]];
    values[chosen[k]] = seconds;
  });
  return corrections;
}

/** A copy with one more edit made. */
export function withEdit(opened: OpenedSurvey, start: Corrections, edit: Edit): Corrections {
  if (!subjectOf(opened, edit)) throw new InputError('Select a station to edit.');
  const corrections = copyCorrections(start);
  if ('stations' in edit) return SIDES.reduce((edited, side) => editSide(opened, edited, edit, side), corrections);
  const { traceCount } = opened.survey;
  const unknown = edit.traces.find((trace) => trace >= traceCount);
  if (unknown !== undefined) throw new InputError(`There is no trace ${unknown + 1}: the survey has ${traceCount}.`);
  const factors = corrections.traceFactors ?? sharedArray(Int8Array, traceCount).fill(1);
  const flips = changeFactors(factors, edit.traces, edit.action, subjectOf(opened, edit), start.excludedFlips?.traces);
  const traceFactors = factors.every((factor) => factor === 1) ? undefined : factors;
  return withExcludedFlips({ ...corrections, traceFactors }, 'traces', flips);
}

/** A panel is centred on each station's static, so an edited station's row slides, or turns over with its traces. */
function recentred(
  { lags, lagInterval, values }: CorrelationPanel,
  from: Corrections,
  to: Corrections,
): CorrelationPanel {
  const moved = bySide((side) => {
    const rows = values[side].slice();
    to.statics[side].forEach((seconds, station) => {
      const slide = (seconds - from.statics[side][station]) / lagInterval;
      const gain = to.polarity[side][station] * from.polarity[side][station] || 1;
      const row = values[side].subarray(station * lags, (station + 1) * lags);
      for (let lag = 0; (slide !== 0 || gain !== 1) && lag < lags; lag++) {
        const below = Math.floor(lag + slide);
        const share = lag + slide - below;
        rows[station * lags + lag] = gain * ((1 - share) * (row[below] ?? 0) + share * (row[below + 1] ?? 0));
      }
    });
    return rows;
  });
  return { lags, lagInterval, values: moved };
}

/** What was done, for the iteration's details. */
function recordOf(opened: OpenedSurvey, edit: Edit): Record<string, unknown> {
  if ('traces' in edit) return { action: edit.action, traces: edit.traces.map((trace) => trace + 1).join(', ') };
  const { action, part, staticMs } = edit;
  const sides = SIDES.filter((side) => edit.stations[side]?.length);
  const ids = sides.map((side) => edit.stations[side]!.map((station) => opened.details[side].ids[station]).join(', '));
  return {
    action,
    side: sides.join('; '),
    station: ids.join('; '),
    part,
    staticMs: action === 'set' ? staticMs : undefined,
  };
}

/**
 * The child of `parent` that a run of edits makes. It keeps the parent's trust figures and velocities. `corrections`
 * spares making the edits again.
 */
export function iterationOfEdits(
  opened: OpenedSurvey,
  parent: Iteration,
  edits: readonly Edit[],
  corrections = edits.reduce((edited, edit) => withEdit(opened, edited, edit), parent.corrections),
): NewIteration {
  const steps = edits.map((edit) => describeEdit(opened, edit));
  const verbs = new Set(steps.map((step) => step.split(' ')[0].toLowerCase()));
  const words =
    edits.length === 1
      ? { name: steps[0], parameters: recordOf(opened, edits[0]) }
      : { name: `${edits.length} edits: ${[...verbs].join(', ')}`, note: steps.join('\n') };
  return {
    ...words,
    parent: parent.id,
    kind: 'edit',
    corrections,
    trust: parent.trust,
    panel: parent.panel && recentred(parent.panel, parent.corrections, corrections),
    velocity: parent.velocity,
  };
}

/** The child of `parent` that differs from it at one station. */
export function editedIteration(
  opened: OpenedSurvey,
  parent: Iteration,
  { side, station, ...change }: StationEdit,
): NewIteration {
  return iterationOfEdits(opened, parent, [{ ...change, stations: { [side]: [station] } }]);
}

/** By a text such as "12, 20-30". */
export function stationsNamed({ details }: OpenedSurvey, side: Side, text: string): number[] {
  const { ids } = details[side];
  const stations = placesNamed(ids, text);
  if (!stations) throw new InputError(`There is no ${side} "${text}". They run from "${ids[0]}" to "${ids.at(-1)}".`);
  return stations;
}

export function countTraceEdits(factors: Int8Array = new Int8Array()): { killed: number; flipped: number } {
  const [killed, flipped] = [0, -1].map((value) =>
    factors.reduce((count, factor) => count + Number(factor === value), 0),
  );
  return { killed, flipped };
}
