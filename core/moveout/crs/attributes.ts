import { sharedArray } from '../../base/arrays.ts';
import { clamp } from '../../base/numbers.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { SURFACE_TERMS, type Surface } from '../surface.ts';

/** The surface of every sample of a zero-offset section, in shared memory: a row of `time.samples` per bin. */
export interface CrsAttributes extends Surface {
  readonly time: TimeAxis;
}

export function createAttributes(bins: number, time: TimeAxis): CrsAttributes {
  const section = (): Float32Array => sharedArray(Float32Array, bins * time.samples);
  return { time, slope: section(), curvature: section(), slownessSquared: section() };
}

export function storeSurface(attributes: CrsAttributes, bin: number, surface: Surface): void {
  for (const term of SURFACE_TERMS) attributes[term].set(surface[term], bin * attributes.time.samples);
}

/** Fills `surface` with a bin's attributes, interpolated if its axis is finer than that of the search. */
export function loadSurface(attributes: CrsAttributes, bin: number, surface: Surface, time: TimeAxis): void {
  const { samples, start, interval } = attributes.time;
  for (const term of SURFACE_TERMS) {
    const stored = attributes[term].subarray(bin * samples, (bin + 1) * samples);
    const row = surface[term];
    for (let k = 0; k < row.length; k++) {
      const place = clamp((time.start + k * time.interval - start) / interval, 0, samples - 1);
      const below = Math.floor(place);
      row[k] = stored[below] + (place - below) * (stored[Math.ceil(place)] - stored[below]);
    }
  }
}

/** The attributes of Koglin and Ewig's equation 2. */
export interface WavefieldAttributes {
  /** Degrees; positive where zero-offset time rises along the line. */
  readonly angle: Float32Array;
  /** R_NIP, in metres. */
  readonly nipRadius: Float32Array;
  /** 1 / R_N, per kilometre: the radius itself is infinite for a plane. */
  readonly normalCurvature: Float32Array;
}

export function wavefieldAttributes(surface: Surface, time: TimeAxis, surfaceVelocity: number): WavefieldAttributes {
  const sines = surface.slope.map((slope) => clamp((slope * surfaceVelocity) / 2, -0.999, 0.999));
  const scales = sines.map(
    (sine, k) => (2 * Math.max(0, time.start + k * time.interval) * (1 - sine * sine)) / surfaceVelocity,
  );
  return {
    angle: sines.map((sine) => (Math.asin(sine) * 180) / Math.PI),
    // The paper's h is half of the offset.
    nipRadius: scales.map((scale, k) => scale / (4 * surface.slownessSquared[k])),
    normalCurvature: scales.map((scale, k) => (scale > 0 ? (1000 * surface.curvature[k]) / scale : 0)),
  };
}
