// Ready-made earths. Those that take a layout are sized to lie under it and to fill the record.
import { extent } from '../base/numbers.ts';
import { createRandom, type Random } from '../base/random.ts';
import { rmsVelocities, type Earth, type Scatterer } from './earth.ts';
import type { Layer } from './layered-rays.ts';
import type { Layout, Point } from './layout.ts';

const slopeOf = (degrees: number): number => Math.tan((degrees * Math.PI) / 180);

/** Li (1999), figure 5-1: a flat reflector over one that dips 15 degrees, under a line from x = 0 to 2000 m. */
export function twoReflectorEarth(): Earth {
  return {
    layers: [
      { velocity: 2000, depth: 400, amplitude: 1 },
      { velocity: 3500, depth: 1200, slope: -slopeOf(15), amplitude: 0.7 },
    ],
  };
}

/** Equal scatterers in rock of one velocity. */
export function pointScatterers(points: readonly Point[], velocity: number): Earth {
  return { scatterers: points.map((point) => ({ ...point, velocity, amplitude: 1 })) };
}

export interface EarthOptions {
  /** Two-way P time of the deepest reflector, in seconds. */
  readonly deepest: number;
  readonly reflectors?: number;
  readonly scatterers?: number;
  readonly seed?: number;
}

interface Footprint {
  readonly x: number;
  readonly y: number;
  readonly length: number;
  readonly width: number;
}

function footprintOf({ stations }: Layout): Footprint {
  const [west, east] = extent([...stations.source.x, ...stations.receiver.x]);
  const [south, north] = extent([...stations.source.y, ...stations.receiver.y]);
  return { x: (west + east) / 2, y: (south + north) / 2, length: east - west, width: north - south };
}

/** Times from a fifth of `deepest` down to it, unevenly spaced so that no lag repeats. */
function reflectorTimes(random: Random, reflectors: number, deepest: number): number[] {
  return Array.from(
    { length: reflectors },
    (_, index) => deepest * (0.2 + (0.8 * (index + random.uniform(0.2, 0.8))) / reflectors),
  );
}

function reflectivity(random: Random): number {
  return random.uniform(0.4, 1) * (random.integer(2) ? 1 : -1);
}

function scatterUnder(area: Footprint, random: Random, time: number, velocity: number): Scatterer {
  const x = area.x + area.length * random.uniform(-0.3, 0.3);
  const y = area.y + area.width * random.uniform(-0.3, 0.3);
  return { x, y, z: (-velocity * time) / 2, velocity, amplitude: 0.5 * reflectivity(random) };
}

export interface DippingOptions extends EarthOptions {
  /** Degrees; 8 by default, and 0 for flat reflectors. */
  readonly largestDip?: number;
  /** Rms velocity in m/s at a two-way time; by default 2000 m/s, gaining 600 each second. */
  readonly velocity?: (time: number) => number;
}

/** Planes and scatterers under an rms velocity that rises with time. Its reflections' moveout is hyperbolic. */
export function dippingEarth(layout: Layout, options: DippingOptions): Earth {
  const { deepest, reflectors = 12, scatterers = 3, largestDip = 8, seed = 1 } = options;
  const { velocity = (time: number): number => 2000 + 600 * time } = options;
  const random = createRandom(seed);
  const area = footprintOf(layout);
  const planes = reflectorTimes(random, reflectors, deepest).map((time) => {
    const depth = (velocity(time) * time) / 2;
    // No plane may rise more than half way to the surface within the survey.
    const steepest = Math.min(slopeOf(largestDip), depth / Math.hypot(area.length, area.width));
    const slope = steepest * random.uniform(-1, 1);
    const strike = area.width > 0 ? random.uniform(0, Math.PI) : 0;
    const [slopeX, slopeY] = [slope * Math.cos(strike), slope * Math.sin(strike)];
    const amplitude = reflectivity(random);
    return { x: area.x, y: area.y, z: -depth, slopeX, slopeY, velocity: velocity(time), amplitude };
  });
  const times = reflectorTimes(random, scatterers, 0.9 * deepest);
  return { planes, scatterers: times.map((time) => scatterUnder(area, random, time, velocity(time))) };
}

export interface FoldedOptions extends EarthOptions {
  /** Degrees, on the flanks of the deepest fold; 14 by default. */
  readonly largestDip?: number;
  /** Largest share by which a layer's velocity departs from the trend; 0.2 by default. */
  readonly contrast?: number;
  /** Makes the second layer slow, and thick and thin by turns, so that velocity changes within a spread. */
  readonly lenses?: boolean;
}

/** Ripples the second layer's base between two flat ones, over a large step in velocity. Folding starts under them. */
function withLenses([top, lens, below, ...rest]: readonly Layer[]): Layer[] {
  const height = 0.45 * Math.min(lens.depth - top.depth, below.depth - lens.depth);
  const fold = { height, wavelength: 17 * height, crest: 0 };
  return [
    { ...top, fold: undefined },
    { ...lens, velocity: top.velocity, fold },
    { ...below, velocity: 1.6 * top.velocity, fold: undefined },
    ...rest.map((layer) => ({ ...layer, fold: { ...layer.fold!, height: layer.fold!.height - below.fold!.height } })),
  ];
}

/** Layers folded more with depth, through which rays bend. For straight lines only. */
export function foldedEarth(layout: Layout, options: FoldedOptions): Earth {
  const { deepest, reflectors = 10, scatterers = 3, largestDip = 14, contrast = 0.2, seed = 1 } = options;
  const random = createRandom(seed);
  const area = footprintOf(layout);
  // Folds tighter than this would focus their reflections below the surface, and so have several.
  const wavelength = 2 * Math.PI * slopeOf(largestDip) * deepest * 1650;
  let [depth, above] = [0, 0];
  const folded = reflectorTimes(random, reflectors, deepest).map((time): Layer => {
    const trend = 1900 + 900 * above;
    const velocity = above === 0 ? trend : trend * (1 + contrast * random.uniform(-1, 1));
    depth += (velocity * (time - above)) / 2;
    above = time;
    const growth = time / deepest;
    const height = (growth * slopeOf(largestDip) * wavelength) / (2 * Math.PI);
    const crest = area.x + wavelength * (0.12 * growth - 0.2);
    return { velocity, depth, amplitude: reflectivity(random), fold: { height, wavelength, crest } };
  });
  const layers = options.lenses ? withLenses(folded) : folded;
  const { times, velocities } = rmsVelocities({ layers }, area.x);
  const under = (): Scatterer => {
    const layer = random.integer(reflectors);
    return scatterUnder(area, random, times[layer], velocities[layer]);
  };
  return { layers, scatterers: Array.from({ length: scatterers }, under) };
}
