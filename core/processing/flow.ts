// A processing flow as plain data, in the units that people read: ms, m, m/s and Hz.
import { interpolate } from '../base/numbers.ts';

/** Times against offset, as points of metres and ms with rising offsets. */
export type Curve = readonly (readonly [number, number])[];
export type StepValue = number | boolean | string | Curve;

export interface FlowStep {
  /** The name of one of the steps in steps/index.ts. */
  readonly step: string;
  readonly enabled: boolean;
  readonly values: Readonly<Record<string, StepValue>>;
  /** Why the design kept it or left it out. */
  readonly reason?: string;
}

export interface Flow {
  /** A later solve designs a flow anew, unless it is the user's. */
  readonly origin: 'designed' | 'user';
  /** In the order that they are applied. */
  readonly steps: readonly FlowStep[];
}

export const NO_FLOW: Flow = { origin: 'user', steps: [] };

export function enabledSteps(flow: Flow | undefined): FlowStep[] {
  return flow?.steps.filter(({ enabled }) => enabled) ?? [];
}

/** The flow with `step` in place of any of its kind, or else at the end. */
export function withStep(flow: Flow, step: FlowStep): Flow {
  const isThere = flow.steps.some((each) => each.step === step.step);
  const steps = isThere ? flow.steps.map((each) => (each.step === step.step ? step : each)) : [...flow.steps, step];
  return { ...flow, steps };
}

export function followsFirstBreaks(flow: Flow | undefined): boolean {
  return enabledSteps(flow).some(({ values }) => values.followFirstBreaks);
}

/** False where there is no flow, or the design found nothing to go by. Views and imaging then use a gain of their own. */
export function isSettled(flow: Flow | undefined): flow is Flow {
  return flow?.origin === 'user' || enabledSteps(flow).length > 0;
}

/** The flow with an AGC of so many ms in place of its own; with none for 0. */
export function withAgc(flow: Flow, window: number): Flow {
  const own = enabledSteps(flow).find(({ step }) => step === 'agc');
  return withStep(flow, { step: 'agc', enabled: window > 0, values: { skipMuted: false, ...own?.values, window } });
}

/** Gives ms at an offset in metres: straight between the points, level before the first, and on beyond the last. */
export function timesOf(curve: Curve): (offset: number) => number {
  const [offsets, times] = [curve.map(([offset]) => offset), curve.map(([, time]) => time)];
  const last = curve.length - 1;
  const slope = last > 0 ? Math.max(0, (times[last] - times[last - 1]) / (offsets[last] - offsets[last - 1])) : 0;
  return (offset) => interpolate(offsets, times, offset) + slope * Math.max(0, offset - offsets[last]);
}
