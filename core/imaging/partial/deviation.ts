// The deviation operator is what the double square root equation asks for beyond NMO, stack and zero-offset migration.
// Y = v k / (2 w) is the sine of the dip, and H the sine of the offset angle.
import { interpolate } from '../../base/numbers.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';

/** `small-dip` is of second order in Y, and `small-offset` of second order in both Y and H. */
export const DEVIATION_FORMS = ['exact', 'small-dip', 'small-offset'] as const;
export type DeviationForm = (typeof DEVIATION_FORMS)[number];

export function deviation(form: DeviationForm, y: number, h: number): number {
  if (form === 'small-offset') return -1.5 * h ** 2 * y ** 2;
  if (form === 'small-dip') return (1 - (1 - h ** 2) ** -1.5) * y ** 2;
  // Past the horizontal a root has no real part, and adds no phase.
  const root = (sine: number): number => Math.sqrt(Math.max(0, 1 - sine ** 2));
  return root(y + h) + root(y - h) - 2 * root(y) - 2 * root(h) + 2;
}

/** What the operator needs to know of one time on a common-offset section. */
export interface Level {
  /** Two-way vertical time that the wavefield is carried through, in seconds. It is 0 at and above the pole. */
  readonly verticalTime: number;
  readonly velocity: number;
  /** The estimate of H. */
  readonly offsetSine: number;
  /** A recorded frequency over the section's own: 1 before NMO, and the NMO stretch after it. */
  readonly stretch: number;
}

export interface OffsetSection {
  readonly time: TimeAxis;
  /** Metres. */
  readonly halfOffset: number;
  /** Rms velocity at each sample's zero-offset time. */
  readonly velocities: ArrayLike<number>;
  /** Whether the section has been moveout-corrected. */
  readonly afterNmo: boolean;
  /** Radians. H is estimated with the stacking velocity of this dip, v / cos(dip). */
  readonly regionalDip: number;
}

/** A level for each sample. */
export function levelsOf({ time, halfOffset, velocities, afterNmo, regionalDip }: OffsetSection): Level[] {
  const times = Float64Array.from(velocities, (_, sample) => time.start + sample * time.interval);
  const reach = 2 * halfOffset * Math.cos(regionalDip);
  if (afterNmo) {
    return Array.from(times, (verticalTime, sample) => {
      const velocity = velocities[sample];
      if (verticalTime <= 0) return { verticalTime: 0, velocity, offsetSine: 0, stretch: 1 };
      const tangent = reach / (velocity * verticalTime);
      const stretch = Math.hypot(1, tangent);
      return { verticalTime, velocity, offsetSine: tangent / stretch, stretch };
    });
  }
  const arrivals = times.map((vertical, sample) =>
    Math.hypot(Math.max(0, vertical), (2 * halfOffset) / velocities[sample]),
  );
  // Where moveout curves cross, the deeper reflection is the one that is kept.
  for (let sample = arrivals.length - 2; sample >= 0; sample--) {
    arrivals[sample] = Math.min(arrivals[sample], arrivals[sample + 1] - 1e-9);
  }
  return Array.from(times, (arrival) => {
    const velocity = interpolate(arrivals, velocities, arrival);
    if (arrival <= arrivals[0] || velocity * arrival <= 2 * halfOffset) {
      return { verticalTime: 0, velocity, offsetSine: 0, stretch: 1 };
    }
    const verticalTime = Math.sqrt(arrival ** 2 - ((2 * halfOffset) / velocity) ** 2);
    return { verticalTime, velocity, offsetSine: reach / (velocity * arrival), stretch: 1 };
  });
}

/** A section transformed over midpoint. The operator is even in k, so real and imaginary parts are treated alike. */
export interface WavenumberSection {
  /** Rows 2 n and 2 n + 1 are the real and imaginary parts, against time, at wavenumber n * `step`. */
  readonly rows: readonly Float32Array[];
  /** Radians per metre. */
  readonly step: number;
  readonly time: TimeAxis;
}
