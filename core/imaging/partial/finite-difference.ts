import { clamp } from '../../base/numbers.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { deviation, type Level, type WavenumberSection } from './deviation.ts';
import { resamplerFor, type Interpolation } from './step-interpolation.ts';

export interface Scheme {
  readonly interpolation: Interpolation;
  /** The data's dominant frequency in Hz, which sets the size of a step. */
  readonly frequency: number;
}

/** Radians that one step may turn a vertical dip at the dominant frequency. */
const STEP_PHASE = 0.5;
const FEWEST_STEPS = 4;
/** The equation has a pole, near which the steps would grow without limit. */
const MOST_STEPS = 128;
/** With n samples to a period, the star gives (pi / n) / tan(pi / n) of a wave's delay: 99% at this many. */
const SAMPLES_PER_PERIOD = 20;
const MOST_OVERSAMPLING = 6;

/** How many times finer than `time` the scheme must be run, for high frequencies to keep up with low ones. */
export function oversampling(time: TimeAxis, { frequency }: Scheme): number {
  return clamp(Math.ceil(SAMPLES_PER_PERIOD * frequency * time.interval), 1, MOST_OVERSAMPLING);
}

/**
 * Solves the partial migration equation P_(tau t) = -c(t) P_yy, in place, with the implicit 15-degree star. Time is the
 * outer loop, from the bottom up, so c is constant along each extrapolation. Steps in tau shrink as c grows, which keeps
 * the star's coefficient nearly constant, and each level resamples the one below it.
 */
export function applyFiniteDifference(section: WavenumberSection, levels: readonly Level[], scheme: Scheme): void {
  const { rows, step, time } = section;
  // Each row's wavefield against tau, at the level below.
  const fields = rows.map(() => new Float64Array(MOST_STEPS + 1));
  const below = new Float64Array(MOST_STEPS + 1);
  let last = { steps: FEWEST_STEPS, size: Infinity };
  for (let sample = levels.length - 1; sample >= 0 && levels[sample].verticalTime > 0; sample--) {
    const { verticalTime, velocity, offsetSine, stretch } = levels[sample];
    const strength = -deviation('small-dip', 1, offsetSine);
    const turn = strength * verticalTime * Math.PI * scheme.frequency;
    const steps = clamp(Math.ceil(turn / STEP_PHASE), FEWEST_STEPS, MOST_STEPS);
    const size = verticalTime / steps;
    const resample = resamplerFor(scheme.interpolation, last.steps + 1, steps + 1, size / last.size);
    const coefficient = (((velocity ** 2 * strength) / (8 * stretch)) * size * time.interval) / 4;
    // Wavenumber zero is left as it is: flat events need no correction.
    for (let row = 2; row < rows.length; row++) {
      const field = fields[row];
      resample(field, below);
      const a = coefficient * ((row >> 1) * step) ** 2;
      const gain = (1 - a) / (1 + a);
      let value = rows[row][sample];
      field[0] = value;
      for (let at = 1; at <= steps; at++) {
        value = gain * value + (gain * below[at] - below[at - 1]);
        field[at] = value;
      }
      rows[row][sample] = value;
    }
    last = { steps, size };
  }
}
