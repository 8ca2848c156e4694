// What an edit is. edits.ts makes them.
import type { StaticPart } from '../survey/corrections.ts';
import type { BySide, Side } from '../survey/survey.ts';

/** All that can be done to single traces. */
export const POLARITY_ACTIONS = ['exclude', 'include', 'flip'] as const;
export const EDIT_ACTIONS = ['set', 'zero', ...POLARITY_ACTIONS, 'smooth', 'interpolate'] as const;
export type PolarityAction = (typeof POLARITY_ACTIONS)[number];

interface Change {
  readonly action: (typeof EDIT_ACTIONS)[number];
  /** For `set`. */
  readonly staticMs?: number;
  /** The part of the static that it works on. By default it is the total, and the residual takes up the change. */
  readonly part?: StaticPart;
}

export interface StationEdit extends Change {
  readonly side: Side;
  /** Its index among the stations of its side. */
  readonly station: number;
}

export interface StationsEdit extends Change {
  readonly stations: Partial<BySide<readonly number[]>>;
}

interface TracesEdit {
  /** Counted from 0. */
  readonly traces: readonly number[];
  readonly action: PolarityAction;
}

/** One step of a run of edits. */
export type Edit = StationsEdit | TracesEdit;
