import { defineTask, type Job } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { bySide, type BySide, type Geometry, type Side } from '../../survey/survey.ts';
import {
  fitsStructure,
  shiftOf,
  staticLimit,
  subtractStatics,
  type Problem,
  type Statics,
} from '../decomposition/problem.ts';
import { matchesOf, riseOf } from '../engine/held-out.ts';
import { eachSide } from '../engine/each-side.ts';
import { STATION_FLAGS, type Variances } from '../solution.ts';
import type { Trial } from '../engine/solve-state.ts';
import { blendSides } from './blend.ts';
import { conflictsOf } from './conflict.ts';
import { modelSide, type Estimate, type Measurement } from './estimate.ts';
import { OctaveStatistics } from './octave-statistics.ts';
import { Octaves } from './octaves.ts';
import { outlookOf } from './outlook.ts';
import type { Expectation } from './prior.ts';
import type { Sight } from './sight.ts';

interface Knowledge {
  readonly sight: Sight;
  readonly measured?: Variances;
  readonly expectation: Expectation;
  /** True if the pass may be the last, and so must say how sure its result is. */
  readonly mayEnd: boolean;
}

export interface Weighed {
  readonly change: Statics;
  readonly measured: Variances;
  /** What the change adds to the correlation of the held-out traces, in standard errors. */
  readonly gain: number;
  readonly ending?: {
    /** In seconds, with the change made. */
    readonly uncertainty: BySide<Float64Array>;
    /** A further change, to make if this is the last pass. */
    readonly restraint: Statics;
  };
}

interface SideOrder {
  readonly geometry: Geometry;
  readonly side: Side;
  readonly weights: Float64Array;
  readonly expectation: Expectation;
}

const statisticsOf = ({ geometry, side, weights }: SideOrder): OctaveStatistics =>
  new OctaveStatistics(new Octaves(geometry), side, weights);

export const modelTask = defineTask(
  'statics/model',
  (order: SideOrder & { estimate: Estimate; measurement: Measurement }) =>
    modelSide(statisticsOf(order), order.estimate, order.measurement, order.expectation),
);

export const outlookTask = defineTask(
  'statics/outlook',
  (order: SideOrder & { estimate: Required<Estimate>; sight: Sight }) =>
    outlookOf(statisticsOf(order), order.estimate, order.sight, order.expectation),
);

function weightsOf({ problem, assessment }: Trial, side: Side): Float64Array {
  const { fold, quality, flags } = assessment.trust[side];
  const weights = new Float64Array(fold.length);
  if (staticLimit(problem.settings, side) === 0) return weights;
  return weights.map((_, k) =>
    flags[k] & (STATION_FLAGS.unsupported | STATION_FLAGS.reversed) ? 0 : fold[k] * quality[k] ** 2,
  );
}

/**
 * The lags by which a change moves each trace. Where structure was fitted too, the reference moves with its bin's mean.
 */
function shiftAgainstReference(problem: Problem, change: Statics): (trace: number) => number {
  const shift = shiftOf(problem, change);
  if (!fitsStructure(problem.settings)) return shift;
  const { bins, live } = problem.geometry;
  const [sums, folds] = [0, 1].map(() => new Float64Array(bins.rows * bins.columns));
  for (const trace of live) {
    sums[bins.ofTrace[trace]] += shift(trace);
    folds[bins.ofTrace[trace]]++;
  }
  return (trace) => shift(trace) - sums[bins.ofTrace[trace]] / folds[bins.ofTrace[trace]];
}

const LABEL = 'Weighing the evidence';

/** Turns the lags that a pass's stations ask for into a change of the estimate, and tries that on held-out traces. */
export async function weigh(job: Job, trial: Trial, knowledge: Knowledge): Promise<Weighed> {
  const { problem, change: lags } = trial;
  const { sight, expectation } = knowledge;
  const { geometry, correlations, settings } = problem;
  const conflicts = await conflictsOf(job.part(0, 0.5), trial);
  const orders = bySide((side) => ({ geometry, side, weights: weightsOf(trial, side), expectation }));
  const models = await eachSide(job.part(0.5, 0.9), LABEL, modelTask, (side) => ({
    ...orders[side],
    estimate: { statics: problem.statics[side], measured: knowledge.measured?.[side] },
    measurement: { ...sight, lags: lags[side], conflicts: conflicts.map((conflict) => conflict[side]) },
  }));
  const blended = blendSides(models);
  const statics = bySide((side) => {
    const limit = staticLimit(settings, side);
    return blended[side].map((value) => clamp(value, -limit, limit));
  });
  const measured = bySide((side) => models[side].octaves.map((model) => model.measured));
  const change = subtractStatics(statics, problem.statics);
  const { heldOut } = correlations;
  const { rise, error } = riseOf(matchesOf(heldOut), matchesOf(heldOut, shiftAgainstReference(problem, change)));
  const weighed = { change, measured, gain: rise / error || 0 };
  if (!knowledge.mayEnd) return weighed;
  const outlooks = await eachSide(job.part(0.9, 1), LABEL, outlookTask, (side) => ({
    ...orders[side],
    estimate: { statics: statics[side], measured: measured[side] },
    sight,
  }));
  const suspect = Math.min(outlooks.source.suspect, outlooks.receiver.suspect);
  const restraint = bySide((side) => outlooks[side].long.map((value) => -suspect * value));
  return { ...weighed, ending: { restraint, uncertainty: bySide((side) => outlooks[side].uncertainty) } };
}
