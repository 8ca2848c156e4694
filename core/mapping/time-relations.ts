import { interpolate } from '../base/numbers.ts';
import { copyToHeap } from '../kernels/heap.ts';
import { hasGammas } from '../moveout/converted-waves.ts';
import { velocitySampler, type VelocityField } from '../moveout/velocity-field.ts';
import { endTime, type TimeAxis } from '../signal/time-axis.ts';
import { bySide, type Geometry } from '../survey/survey.ts';
import { mappingKernel } from './kernel.ts';
import type { Mapping } from './mapping.ts';
import type { Place } from './places.ts';
import type { Hyperbolas, Relation } from './relation.ts';

/** A level from which times are counted, for stations that are not on it: rugged ground, or a well. */
export interface Datum {
  /** Metres, up positive. */
  readonly elevation: number;
  /** P velocity between the datum and stations above it, in m/s; by default that at the datum. */
  readonly velocityAbove?: number;
  /**
   * True when that velocity also fills the space from the datum down to each station, as it does after refraction
   * statics.
   */
  readonly replaced?: boolean;
}

/** A time relation as plain data. Velocities are rms P velocities against P-P time, for converted waves too. */
export type TimeRelation =
  | { readonly form: 'asymptotic'; readonly velocity?: VelocityField }
  | { readonly form: 'pre-asymptotic'; readonly longestPath: number; readonly velocity?: VelocityField }
  | { readonly form: 'exact'; readonly velocity: VelocityField; readonly datum?: Datum };

/** A whole operator as plain data. */
export interface TimeMapping extends Mapping {
  readonly relation: TimeRelation;
  /** Seconds to the last level of scatterpoints, for gathers that are cut short; by default their end. */
  readonly deepest?: number;
}

/** Interpolating between this many levels misplaces a sample by far less than its bin does. */
const LEVELS = 32;
/** Levels crowd towards the datum, where the equivalent offset changes fastest. */
const CROWDING = 1.5;
const VELOCITY_SAMPLES = 256;
/** Stands in for time zero, where Dix's formula is 0 / 0. */
const FIRST_LEVEL = 1e-4;
/** Interval velocities are held above this share of the rms velocity, since picks may imply imaginary ones. */
const SLOWEST_INTERVAL = 0.3;

/**
 * P velocities against P-P time, from a converted wave's stacking velocities, which are sqrt(Vp Vs), against its own.
 * `gamma` serves where the field has no Vp/Vs.
 */
export function compressionalVelocity(stacking: VelocityField, gamma: number): VelocityField {
  return stacking.map(({ x, y, times, velocities, gammas, converted }) => {
    const at = (k: number): number => (gammas ? (converted ? gammas[k] : 1) : gamma);
    return {
      x,
      y,
      times: times.map((time, k) => (2 * time) / (1 + at(k))),
      velocities: velocities.map((velocity, k) => velocity * Math.sqrt(at(k))),
      ...(gammas && { gammas }),
    };
  });
}

/**
 * The velocity of a scatterpoint's hyperbola, which is 2 / (1 + gamma) of P's, and its gamma, at each of some times.
 */
type Profile = Record<'velocities' | 'gammas', Float32Array>;

/** A converted wave follows the field's own Vp/Vs, where it has any. */
export function profileSampler(
  velocity: VelocityField,
  gamma: number,
  axis: TimeAxis,
): (place: Pick<Place, 'x' | 'y'>) => Profile {
  const { samples, start, interval } = axis;
  if (gamma === 1 || !hasGammas(velocity)) {
    const share = 2 / (1 + gamma);
    const sample = velocitySampler(velocity, { samples, start: share * start, interval: share * interval });
    const gammas = new Float32Array(samples).fill(gamma);
    return ({ x, y }) => ({ velocities: sample(x, y).map((value) => share * value), gammas });
  }
  const knots = {
    start: 0,
    interval: Math.max(interval, endTime(axis)) / (VELOCITY_SAMPLES - 1),
    samples: VELOCITY_SAMPLES,
  };
  const ratios = velocity.map((one) => ({ ...one, velocities: one.gammas! }));
  const [velocitiesAt, gammasAt] = [velocity, ratios].map((field) => velocitySampler(field, knots));
  return ({ x, y }) => {
    const [compressional, atKnots] = [velocitiesAt(x, y), gammasAt(x, y)];
    const times = atKnots.map((ratio, k) => (k * knots.interval * (1 + ratio)) / 2);
    // No S wave is faster than P, whatever the ratios imply.
    for (let k = 1; k < times.length; k++) times[k] = Math.max(times[k], times[k - 1] + knots.interval);
    const onAxis = (values: Float32Array): Float32Array =>
      Float32Array.from({ length: samples }, (_, k) => interpolate(times, values, start + k * interval));
    const gammas = onAxis(times.map((time, k) => (k ? (2 * time) / (k * knots.interval) - 1 : atKnots[0])));
    return { velocities: onAxis(compressional).map((value, k) => (2 * value) / (1 + gammas[k])), gammas };
  };
}

/** The velocity of a scatterpoint's hyperbola at each time of an axis. */
export function hyperbolaVelocities(
  velocity: VelocityField,
  gamma: number,
  axis: TimeAxis,
): (place: Place) => Float32Array {
  const profileAt = profileSampler(velocity, gamma, axis);
  return (place) => profileAt(place).velocities;
}

type Levels = Hyperbolas & Profile;

function hyperbolaSampler(velocity: VelocityField, mapping: TimeMapping): (place: Place) => Levels {
  const { gamma, time } = mapping;
  const deepest = Math.max(mapping.deepest ?? endTime(time), 0) + time.interval;
  const times = Float32Array.from({ length: LEVELS }, (_, k) => FIRST_LEVEL + deepest * (k / (LEVELS - 1)) ** CROWDING);
  const axis = { start: 0, interval: deepest / (VELOCITY_SAMPLES - 1), samples: VELOCITY_SAMPLES };
  const axisTimes = Float32Array.from({ length: axis.samples }, (_, k) => k * axis.interval);
  const profileAt = profileSampler(velocity, gamma, axis);
  const atLevels = (values: Float32Array): Float32Array => times.map((level) => interpolate(axisTimes, values, level));
  return (place) => {
    const { velocities, gammas } = profileAt(place);
    return { times, velocities: atLevels(velocities), gammas: atLevels(gammas) };
  };
}

/** One-way P times t from the datum to each level, with V^2 t and the depth. */
function verticalProfile({ times, velocities, gammas }: Levels): Record<'times' | 'moments' | 'depths', Float32Array> {
  const oneWay = times.map((time, level) => time / (1 + gammas[level]));
  const moments = oneWay.map((time, level) => ((velocities[level] * (1 + gammas[level])) / 2) ** 2 * time);
  const depths = new Float32Array(times.length);
  for (let level = 0; level < times.length; level++) {
    const step = oneWay[level] - (oneWay[level - 1] ?? 0);
    const squared = (moments[level] - (moments[level - 1] ?? 0)) / step;
    const slowest = (SLOWEST_INTERVAL ** 2 * moments[level]) / oneWay[level];
    depths[level] = (depths[level - 1] ?? 0) + step * Math.sqrt(Math.max(squared, slowest));
  }
  return { times: oneWay, moments, depths };
}

/**
 * The double square root equation. With t the vertical one-way time from the datum to the scatterpoint, ts that to a
 * station and d their map distance, a leg takes sqrt((t - ts)^2 + d^2 / V^2), V being the rms velocity between ts and
 * t. On an S leg, t is gamma times that of P, and V is 1 / gamma of it.
 */
function exactRelation(geometry: Geometry, at: (place: Place) => Levels, datum?: Datum): Relation {
  return (place) => {
    const hyperbolas = at(place);
    const compressional = verticalProfile(hyperbolas);
    const { depths } = compressional;
    const waves = bySide((side) => {
      const slower = (level: number): number => (side === 'receiver' ? hyperbolas.gammas[level] : 1);
      return {
        times: copyToHeap(
          Float32Array,
          compressional.times.map((time, level) => time * slower(level)),
        ),
        moments: copyToHeap(
          Float32Array,
          compressional.moments.map((moment, level) => moment / slower(level)),
        ),
        above: (datum?.velocityAbove ?? depths[0] / compressional.times[0]) / slower(0),
      };
    });
    return {
      kind: 'traveltime',
      hyperbolas,
      legs(side, stations, table, delays) {
        const kernel = mappingKernel();
        const { x, y, z } = geometry.stations[side];
        const { times, moments, above } = waves[side];
        for (let row = 0; row < stations.length; row++) {
          const station = stations[row];
          const depth = datum ? datum.elevation - z[station] : 0;
          const inField = depth > depths[0] && !datum?.replaced;
          const time = inField ? interpolate(depths, times, depth) : depth / above;
          const moment = inField ? interpolate(depths, moments, depth) : depth * above;
          const distance = (x[station] - place.x) ** 2 + (y[station] - place.y) ** 2;
          const out = table.byteOffset + 4 * LEVELS * row;
          kernel.legTimes(out, LEVELS, times.byteOffset, moments.byteOffset, time, moment, distance);
          delays[row] = time;
        }
      },
    };
  };
}

/**
 * The equivalent offset of a sample whose path is `path` = VT metres long, from the squared distances s and r of its
 * stations. For P-P it is x^2 + h^2 - 4 (x.h)^2 / (VT)^2, and an endless path gives the asymptote.
 */
function squaredOffsetAt(path: number, gamma: number): (source: number, receiver: number) => number {
  const curvature = gamma / ((1 + gamma) * path) ** 2;
  return (source, receiver) => (source + gamma * receiver) / (1 + gamma) - curvature * (source - receiver) ** 2;
}

export function timeRelation(geometry: Geometry, mapping: TimeMapping): Relation {
  const { relation, gamma } = mapping;
  if (relation.form === 'exact') {
    return exactRelation(geometry, hyperbolaSampler(relation.velocity, mapping), relation.datum);
  }
  const squaredOffset = squaredOffsetAt(relation.form === 'asymptotic' ? Infinity : relation.longestPath, gamma);
  const hyperbolasAt = relation.velocity && hyperbolaSampler(relation.velocity, mapping);
  return (place) => ({ kind: 'fixed', squaredOffset, hyperbolas: hyperbolasAt?.(place) });
}
