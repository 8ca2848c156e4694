import { InputError } from '../base/errors.ts';
import { copyCorrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import type { Side } from '../survey/survey.ts';
import type { Iteration, NewIteration } from './iterations.ts';

export const EDIT_ACTIONS = ['set', 'zero', 'exclude', 'include', 'flip'] as const;

/** One step of a run of edits, on many stations or single traces. */
export interface Edit {
  readonly action: string;
}

export interface StationEdit {
  readonly side: Side;
  /** Its index among the stations of its side. */
  readonly station: number;
  readonly action: (typeof EDIT_ACTIONS)[number];
  /** For `set`. */
  readonly staticMs?: number;
}

/** The child of `parent` that differs from it at one station. It keeps the parent's trust figures and velocities. */
export function editedIteration({ survey, details }: OpenedSurvey, parent: Iteration, edit: StationEdit): NewIteration {
  const { side, station, action, staticMs } = edit;
  const id = details[side].ids[station] as string | undefined;
  if (id === undefined) throw new InputError(`The survey has no ${side} at index ${station}.`);
  const corrections = copyCorrections(parent.corrections);
  const [statics, polarity] = [corrections.statics[side], corrections.polarity[side]];
  const recordMs = 1000 * survey.time.samples * survey.time.interval;

  if (action === 'set' && !(Math.abs(staticMs ?? NaN) <= recordMs)) {
    throw new InputError(`Give ${side} ${id} a static in ms, no larger than the record length of ${recordMs} ms.`);
  }
  if (action === 'flip' && polarity[station] === 0) {
    throw new InputError(`Cannot flip ${side} ${id}, which is excluded. Include it first.`);
  }
  if (action === 'set' || action === 'zero') statics[station] = action === 'set' ? staticMs! / 1000 : 0;
  else polarity[station] = { exclude: 0, include: polarity[station] || 1, flip: -polarity[station] }[action];

  const verb = action[0].toUpperCase() + action.slice(1);
  return {
    parent: parent.id,
    kind: 'edit',
    name: `${verb} ${side} ${id}${action === 'set' ? ` to ${staticMs} ms` : ''}`,
    parameters: { action, side, station: id, staticMs: action === 'set' ? staticMs : undefined },
    corrections,
    trust: parent.trust,
    panel: parent.panel && recentred(parent, edit, statics[station], polarity[station]),
    velocity: parent.velocity,
  };
}

/** A panel is centred on each station's static, so an edited station's row slides, or turns over with its traces. */
function recentred(
  parent: Iteration,
  { side, station }: StationEdit,
  seconds: number,
  sign: number,
): Iteration['panel'] {
  const { lags, lagInterval, values } = parent.panel!;
  const row = values[side].subarray(station * lags, (station + 1) * lags);
  const slide = (seconds - parent.corrections.statics[side][station]) / lagInterval;
  const gain = sign * parent.corrections.polarity[side][station] || 1;
  const moved = row.map((_, lag) => {
    const below = Math.floor(lag + slide);
    const share = lag + slide - below;
    return gain * ((1 - share) * (row[below] ?? 0) + share * (row[below + 1] ?? 0));
  });
  const changed = values[side].slice();
  changed.set(moved, station * lags);
  return { lags, lagInterval, values: { ...values, [side]: changed } };
}

export function stationNamed({ details }: OpenedSurvey, side: Side, id: string): number {
  const { ids } = details[side];
  if (!ids.includes(id))
    throw new InputError(`There is no ${side} "${id}". They run from "${ids[0]}" to "${ids.at(-1)}".`);
  return ids.indexOf(id);
}
