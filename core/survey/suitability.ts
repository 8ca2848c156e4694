import { InputError } from '../base/errors.ts';
import { SIDES, type Geometry } from './survey.ts';

/** Metres. */
const ZERO_OFFSET = 1e-3;

/** Why surface-consistent statics cannot be solved on a geometry; nothing if they can. */
export function staticsRefusal({ stations, live, offset }: Geometry): string | undefined {
  if (live.length === 0) return 'The survey has no live trace with a position, so statics cannot be solved.';
  const cure = 'Statics need prestack traces, with several sources and receivers.';
  if (live.every((trace) => offset[trace] < ZERO_OFFSET)) {
    return `The survey looks stacked: every trace has its source and receiver at one place. ${cure}`;
  }
  const lone = SIDES.find((side) => stations[side].count === 1);
  if (lone) return `The survey has only one ${lone} position. ${cure}`;
  if (SIDES.every((side) => stations[side].count >= live.length)) {
    return `The survey looks stacked, or is a single offset: no two traces share a source or a receiver. ${cure}`;
  }
  return undefined;
}

export function requirePrestack(geometry: Geometry): void {
  const refusal = staticsRefusal(geometry);
  if (refusal) throw new InputError(refusal);
}
