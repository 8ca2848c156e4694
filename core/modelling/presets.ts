import { extent } from '../base/numbers.ts';
import type { SurveyDesign } from './design.ts';
import type { Earth } from './earth.ts';
import { dippingEarth, foldedEarth, pointScatterers, twoReflectorEarth } from './earths.ts';
import type { Layout } from './layout.ts';
import { crooked, endOn, orthogonal3d, splitSpread, verticalArray, withGaps, withTopography } from './layouts.ts';
import type { SyntheticNearSurface } from './near-surface.ts';
import { hillyGround, type GroundOptions } from './near-surfaces.ts';
import { rescale } from './rescale.ts';

export interface PresetSize {
  readonly shots: number;
  readonly channels: number;
  readonly samples: number;
  /** Metres between stations. Every length is scaled to suit. */
  readonly spacing: number;
  /** Of the wavelet, in Hz. Every time is scaled to suit, the sample interval and the statics too. */
  readonly frequency: number;
}

interface Preset
  extends Partial<PresetSize>, Omit<SurveyDesign, 'layout' | 'earth' | 'time' | 'frequency' | 'nearSurface'> {
  readonly description: string;
  readonly layout: (size: PresetSize) => Layout;
  /** `deepest` is a two-way time, in seconds, that leaves room in the record for moveout and statics. */
  readonly earth: (layout: Layout, deepest: number) => Earth;
  readonly nearSurface?: (layout: Layout, options: GroundOptions) => SyntheticNearSurface;
}

const USUAL: PresetSize = { shots: 60, channels: 96, samples: 501, spacing: 25, frequency: 30 };
const INTERVAL = 0.004;
const GAMMA = 2;

const dipping = (layout: Layout, deepest: number): Earth => dippingEarth(layout, { deepest });

/** Three scatterers under the middle of the shots, in rock of 3000 m/s. */
function threeScatterers({ stations }: Layout, deepest: number): Earth {
  const [first, last] = extent(stations.source.x);
  const places = [
    [0.3, 0.45],
    [0.5, 0.8],
    [0.7, 0.6],
  ];
  const round = (metres: number): number => 25 * Math.round(metres / 25);
  return pointScatterers(
    places.map(([along, down]) => ({
      x: round(first + along * (last - first)),
      y: 0,
      z: round(-1500 * deepest * down),
    })),
    3000,
  );
}

const ORTHOGONAL = {
  shots: 196,
  channels: 256,
  samples: 401,
  spacing: 50,
  layout: orthogonal3d,
  earth: (layout: Layout, deepest: number): Earth => dippingEarth(layout, { deepest, reflectors: 16 }),
};

const RAW = {
  nearSurface: hillyGround,
  statics: 0.002,
  signalToNoise: 2,
  groundRoll: 3,
  airWave: { peak: 5, velocity: 340 },
  deadShare: 0.004,
};

export const PRESETS = {
  demo: {
    description: 'A land line over folds and diffractors, with noise and a few dead traces',
    shots: 72,
    channels: 80,
    samples: 451,
    layout: splitSpread,
    earth: (layout, deepest) =>
      foldedEarth(layout, { deepest, reflectors: 16, scatterers: 6, largestDip: 11, contrast: 0.06, seed: 4 }),
    statics: 0.016,
    signalToNoise: 2,
    deadShare: 0.004,
    placement: { azimuth: 70, east: 512_000, north: 5_640_000 },
  },
  'two-reflector': {
    description: 'The line of Li (1999), section 5.1: a flat reflector over one that dips 15 degrees',
    shots: 41,
    channels: 81,
    samples: 301,
    spacing: 12.5,
    layout: splitSpread,
    earth: twoReflectorEarth,
    statics: 0.024,
  },
  line: {
    description: 'A split spread over dipping planes and scatterers, with hyperbolic moveout',
    layout: splitSpread,
    earth: dipping,
    statics: 0.016,
  },
  flat: {
    description: 'A split spread over flat reflectors',
    layout: splitSpread,
    earth: (layout, deepest) => dippingEarth(layout, { deepest, largestDip: 0, scatterers: 0 }),
    statics: 0.016,
  },
  'end-on': {
    description: 'Shots off the end of the spread',
    channels: 60,
    layout: (size) => endOn({ ...size, shotStep: 1 }),
    earth: dipping,
    statics: 0.016,
  },
  irregular: {
    description: 'A line at an angle to the map, with missing shots, gaps and stations off their pegs',
    layout: (size) => withGaps(splitSpread(size), { scatter: 4 }),
    earth: dipping,
    statics: 0.016,
    placement: { azimuth: 217, east: 431_000, north: 6_120_000 },
  },
  crooked: {
    description: 'A line that winds like a road',
    layout: (size) => crooked(splitSpread(size), { swing: 110, wavelength: 2200 }),
    earth: dipping,
    statics: 0.016,
  },
  folded: {
    description: 'Folds under slow lenses, whose moveout is not hyperbolic',
    layout: splitSpread,
    earth: (layout, deepest) => foldedEarth(layout, { deepest, largestDip: 16, lenses: true }),
    statics: 0.016,
  },
  '3d': {
    ...ORTHOGONAL,
    description: 'An orthogonal 3D survey over dipping planes and scatterers',
    statics: 0.016,
    signalToNoise: 2,
  },
  converted: {
    description: `A P-S line with Vp/Vs = ${GAMMA}, and receiver statics four times the source statics`,
    samples: 651,
    layout: splitSpread,
    earth: (layout, deepest) => ({ ...dipping(layout, (2 * deepest) / (1 + GAMMA)), gamma: GAMMA }),
    statics: { source: 0.008, receiver: 0.032 },
  },
  scatterers: {
    description: 'Three point scatterers in rock of 3000 m/s, with no statics',
    layout: splitSpread,
    earth: threeScatterers,
  },
  rugged: {
    description: 'The scatterers under hills that stand between 0 and 120 m below the datum',
    layout: (size) => withTopography(splitSpread(size), (x) => -60 + 60 * Math.sin(x / 190)),
    earth: threeScatterers,
  },
  'vertical-array': {
    description: 'The scatterers, recorded down a well',
    shots: 121,
    channels: 32,
    layout: verticalArray,
    earth: threeScatterers,
  },
  noise: {
    description: 'Nothing but noise, which no statics can improve',
    layout: splitSpread,
    earth: () => ({}),
    signalToNoise: 1,
  },
  raw: {
    ...RAW,
    description: 'A raw land line over folds: hills, weathering, first breaks, ground roll and an air wave',
    shots: 96,
    samples: 451,
    layout: splitSpread,
    earth: (layout, deepest) =>
      foldedEarth(layout, { deepest, reflectors: 16, scatterers: 6, largestDip: 9, contrast: 0.06, seed: 4 }),
    placement: { azimuth: 70, east: 512_000, north: 5_640_000 },
  },
  'raw-3d': {
    ...ORTHOGONAL,
    ...RAW,
    description: 'A raw orthogonal 3D survey on ground of the same kind, over dipping planes and scatterers',
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;

export function presetSize(name: PresetName, wanted: Partial<PresetSize> = {}): PresetSize {
  const preset: Preset = PRESETS[name];
  const size = { ...USUAL };
  for (const key of Object.keys(size) as (keyof PresetSize)[]) size[key] = wanted[key] ?? preset[key] ?? size[key];
  return size;
}

/** Builds the preset at its own scale, and then scales it as wanted. */
export function presetDesign(name: PresetName, wanted: Partial<PresetSize> & GroundOptions = {}): SurveyDesign {
  const {
    layout: layOut,
    earth,
    nearSurface,
    statics,
    signalToNoise,
    groundRoll,
    airWave,
    deadShare,
    placement,
  }: Preset = PRESETS[name];
  const [own, size] = [presetSize(name), presetSize(name, wanted)];
  const layout = layOut({ ...size, spacing: own.spacing });
  const design = {
    layout,
    earth: earth(layout, 0.85 * (size.samples - 1) * INTERVAL),
    time: { samples: size.samples, interval: INTERVAL, start: 0 },
    frequency: own.frequency,
    nearSurface: nearSurface?.(layout, wanted),
    statics,
    signalToNoise,
    groundRoll,
    airWave,
    deadShare,
    placement,
  };
  // SEG-Y holds the interval in whole microseconds.
  const interval = Math.round((1e6 * INTERVAL * own.frequency) / size.frequency) / 1e6;
  return rescale(design, size.spacing / own.spacing, interval / INTERVAL);
}
