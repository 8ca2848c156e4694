import { quantile } from '../base/numbers.ts';
import { endTime, type TimeAxis } from '../signal/time-axis.ts';
import { DEFAULT_STRETCH } from './surface.ts';

/** From shear waves in soil to a steep dip in hard rock, in m/s. */
export const ANY_VELOCITY = [80, 12000] as const;
/** The step in moveout at the far offset, in periods. */
const STEP_PERIODS = 0.3;
/** Where moveout is small, the step is still no more than this share of the velocity. */
const LARGEST_STEP = 0.06;
const MOST_TRIALS = 400;

/**
 * Rising velocities, close enough that no event falls between them. Within `range`, they leave out what is so slow
 * that the stretch mute would take most of the traces.
 */
export function trialVelocities(
  offsets: ArrayLike<number>,
  time: TimeAxis,
  period: number,
  range: readonly [number, number] = ANY_VELOCITY,
): number[] {
  const [near, far] = [0.25, 0.9].map((share) => quantile(Float64Array.from(offsets, Math.abs), share));
  // A sample is muted where offset / (velocity t), the sine of the ray's angle, passes this.
  const sine = Math.sqrt(1 - 1 / (1 + DEFAULT_STRETCH) ** 2);
  const latest = Math.max(time.interval, endTime(time));
  const slowest = Math.max(range[0], Math.min(range[1] / 2, near / (sine * latest)));
  for (let coarsening = 1; ; coarsening *= 1.3) {
    const trials = [range[1]];
    for (let velocity = range[1]; velocity > slowest; trials.push(velocity)) {
      const liveOffset = Math.min(far, sine * velocity * latest);
      const step = (STEP_PERIODS * period) / (liveOffset * sine);
      velocity = 1 / (1 / velocity + coarsening * Math.min(step, LARGEST_STEP / velocity));
    }
    if (trials.length <= MOST_TRIALS) return trials.reverse();
  }
}
