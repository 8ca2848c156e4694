// What the near-surface model tells a flow and the picking of velocities.
import { sharedCopy } from '../base/arrays.ts';
import type { Job } from '../base/job.ts';
import { extent, median } from '../base/numbers.ts';
import { spreadOut } from '../moveout/analysis-sites.ts';
import type { NearSurface } from '../near-surface/model.ts';
import { FASTEST_ROCK, meanCurve } from '../near-surface/refraction/branches.ts';
import type { Flow } from '../processing/flow.ts';
import { FlowPreparer } from '../processing/prepare.ts';
import type { Arrivals } from '../processing/step.ts';
import { endTime } from '../signal/time-axis.ts';
import type { Survey } from '../survey/survey.ts';
import type { TraceSource, Treatment, VelocityLimits } from '../survey/traces/trace-source.ts';

const SAMPLED_TRACES = 10_000;
/** Rock under a refractor is at least this share of its velocity. What stacks more slowly is a surface wave. */
export const SLOWEST_SHARE = 0.4;
/** Dip, and error in the model, may raise a stacking velocity by this factor. */
const FASTEST_FACTOR = 1.5;
/** First breaks see to a depth of about this share of the longest offset. */
const DEPTH_SEEN = 0.2;
const LIMIT_TIMES = 40;

export function arrivalsOf({ live, offset }: Survey, { modelled }: NearSurface): Arrivals | undefined {
  const traces = spreadOut(live, SAMPLED_TRACES).filter((trace) => Number.isFinite(modelled[trace]));
  const curve = meanCurve(
    traces.map((trace) => offset[trace]),
    traces.map((trace) => modelled[trace]),
  );
  if (curve.length === 0) return undefined;
  return {
    times: modelled.buffer instanceof SharedArrayBuffer ? modelled : sharedCopy(Float32Array, modelled),
    usual: curve.map((point) => [point.offset, 1000 * point.time] as const),
  };
}

/** The usual velocity of each layer under the weathering, in m/s, from the top down. */
export function refractorVelocities({ layers }: NearSurface): number[] {
  return layers.slice(1).map(({ velocity }) => median(velocity.receiver));
}

/** The rms velocities of the slowest and the fastest ground that could have given the first breaks. */
export function possibleVelocities({ live, offset, time }: Survey, model: NearSurface): VelocityLimits {
  const refractors = refractorVelocities(model);
  const deepest = refractors.at(-1)!;
  const longest = extent(spreadOut(live, SAMPLED_TRACES).map((trace) => offset[trace]))[1];
  const seen = (2 * DEPTH_SEEN * longest) / deepest;
  const times = Array.from({ length: LIMIT_TIMES }, (_, k) => endTime(time) * ((k + 1) / LIMIT_TIMES) ** 2);
  const fastestAt = (t: number): number => {
    const known = Math.min(1, seen / t);
    return Math.sqrt(known * (FASTEST_FACTOR * deepest) ** 2 + (1 - known) * (FASTEST_FACTOR * FASTEST_ROCK) ** 2);
  };
  return { times, slowest: times.map(() => SLOWEST_SHARE * refractors[0]), fastest: times.map(fastestAt) };
}

/** A flow made ready for a source, with the velocities that the model allows. */
export async function treatmentOf(
  job: Job,
  source: TraceSource,
  flow?: Flow,
  model?: NearSurface,
  arrivals?: Arrivals,
): Promise<Treatment> {
  if (!flow) return {};
  const preparer = new FlowPreparer(source, arrivals ?? (model && arrivalsOf(source.survey, model)));
  return {
    processing: await preparer.prepare(job, flow),
    possibleVelocities: model && possibleVelocities(source.survey, model),
  };
}
