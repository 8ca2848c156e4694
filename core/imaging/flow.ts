// The flow that an imaging method reads through: the chosen one, as its own two flags change it.
import { sharedArray } from '../base/arrays.ts';
import type { Job } from '../base/job.ts';
import { withoutGaps } from '../base/objects.ts';
import { treatmentOf } from '../flow-design/ground.ts';
import { periodOf } from '../moveout/pick-velocities.ts';
import type { NearSurface } from '../near-surface/model.ts';
import { isSettled, NO_FLOW, withAgc, type Curve, type Flow } from '../processing/flow.ts';
import { AGC_PERIODS } from '../signal/gain.ts';
import { traceStatic, withPart } from '../survey/corrections.ts';
import type { TraceSource, Treatment } from '../survey/traces/trace-source.ts';

/** Dominant periods that the first arrival rings for. */
const RINGING_PERIODS = 1.5;

export interface ImagingFlow {
  readonly flow?: Flow;
  readonly model?: NearSurface;
  /**
   * In place of the flow's gain and top mute: a window in ms, and the speed of first arrivals in m/s. A zero is none.
   */
  readonly agc?: number;
  readonly muteVelocity?: number;
}

/**
 * With no flow, records that gave refraction statics are still raw: they have first arrivals, and as a rule no gain.
 */
export function usualFlags(source: TraceSource, flow?: Flow): Pick<ImagingFlow, 'agc' | 'muteVelocity'> {
  const { parts, level } = source.corrections ?? {};
  if (!parts?.refraction || isSettled(flow)) return {};
  const agc = Math.round(1e6 * Number((AGC_PERIODS.traces * periodOf(source)).toPrecision(2))) / 1000;
  return { agc, muteVelocity: level?.replacementVelocity };
}

/** Arrivals at one speed from stations on the ground, which the statics without their datum part leave them on. */
function linearArrivals({ survey, corrections, traces }: TraceSource, speed: number): Float32Array {
  const ground = corrections && withPart(corrections, 'datum');
  const times = sharedArray(Float32Array, survey.traceCount);
  for (const trace of traces)
    times[trace] = survey.offset[trace] / speed - (ground ? traceStatic(survey, ground, trace) : 0);
  return times;
}

/** The flow as it is run, and what the source needs for it. */
export async function imagingTreatment(
  job: Job,
  source: TraceSource,
  chosen: ImagingFlow,
): Promise<{ flow?: Flow; treatment: Treatment }> {
  const { agc, muteVelocity, model } = { ...usualFlags(source, chosen.flow), ...withoutGaps(chosen) };
  let { flow } = chosen;
  if (agc === undefined && muteVelocity === undefined)
    return { flow, treatment: await treatmentOf(job, source, flow, model) };
  flow ??= NO_FLOW;
  if (agc !== undefined) flow = withAgc(flow, agc);
  if (muteVelocity !== undefined) flow = { ...flow, steps: flow.steps.filter(({ step }) => step !== 'top-mute') };
  const limits = chosen.flow && model;
  if (!muteVelocity) return { flow, treatment: await treatmentOf(job, source, flow, limits) };
  const period = 1000 * periodOf(source);
  const lineAfter = (ms: number): Curve => [0, 1000].map((metres) => [metres, ms + (1000 * metres) / muteVelocity]);
  const values = { times: lineAfter(RINGING_PERIODS * period), followFirstBreaks: true, taper: period };
  flow = { ...flow, steps: [{ step: 'top-mute', enabled: true, values }, ...flow.steps] };
  const arrivals = { times: linearArrivals(source, muteVelocity), usual: lineAfter(0) };
  return { flow, treatment: await treatmentOf(job, source, flow, limits, arrivals) };
}
