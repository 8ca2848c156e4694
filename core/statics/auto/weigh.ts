import { defineTask, runTask, type Job } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { bySide, type BySide } from '../../survey/survey.ts';
import { shiftOf, staticLimit, subtractStatics, type Problem, type Statics } from '../decomposition/problem.ts';
import { matchesOf, riseOf } from '../held-out.ts';
import { STATION_FLAGS, type StationTrust, type Variances } from '../solution.ts';
import type { Trial } from '../solver.ts';
import { conflictsOf } from './conflict.ts';
import { restraintOf, uncertaintyOf, updated, type Sight } from './estimate.ts';
import { Ground } from './ground.ts';
import { Octaves } from './octaves.ts';
import type { Expectation } from './prior.ts';

interface Knowledge {
  readonly sight: Sight;
  readonly measured?: Variances;
  readonly expectation: Expectation;
  /** True if the pass may be the last, and so must say how sure its result is. */
  readonly mayEnd: boolean;
}

interface WeighingOrder extends Knowledge {
  readonly problem: Problem;
  readonly lags: Statics;
  readonly conflicts: readonly Statics[];
  readonly trust: BySide<StationTrust>;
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

export const weighTask = defineTask('statics/weigh', (order: WeighingOrder): Weighed => {
  const { problem, lags, conflicts, trust, sight, expectation } = order;
  const { geometry, correlations, settings } = problem;
  const weights = bySide((side) => {
    const { fold, quality, flags } = trust[side];
    const isBlind = (k: number): boolean =>
      staticLimit(settings, side) === 0 || (flags[k] & (STATION_FLAGS.unsupported | STATION_FLAGS.reversed)) > 0;
    return Float64Array.from(fold, (traces, k) => (isBlind(k) ? 0 : traces * quality[k] ** 2));
  });
  const ground = new Ground(new Octaves(geometry), weights);
  const estimate = updated(
    ground,
    { statics: problem.statics, measured: order.measured },
    { lags, conflicts, ...sight },
    expectation,
  );
  const statics = bySide((side) =>
    estimate.statics[side].map((value) => clamp(value, -staticLimit(settings, side), staticLimit(settings, side))),
  );
  const change = subtractStatics(statics, problem.statics);
  const { heldOut } = correlations;
  const { rise, error } = riseOf(matchesOf(heldOut), matchesOf(heldOut, shiftOf(problem, change)));
  return {
    change,
    measured: estimate.measured,
    gain: rise / error || 0,
    ...(order.mayEnd && {
      ending: {
        restraint: restraintOf(ground, statics, sight, expectation),
        uncertainty: uncertaintyOf(ground, estimate, sight, expectation),
      },
    }),
  };
});

/** Turns the lags that a pass's stations ask for into a change of the estimate, and tries that on held-out traces. */
export async function weigh(job: Job, trial: Trial, knowledge: Knowledge): Promise<Weighed> {
  const { problem, change: lags, assessment } = trial;
  const conflicts = await conflictsOf(job.part(0, 0.5), trial);
  const order = { ...knowledge, problem, lags, conflicts, trust: assessment.trust };
  return runTask(job.part(0.5, 1), 'Weighing the evidence', weighTask, order);
}
