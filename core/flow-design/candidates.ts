// The settings that a design tries for each step, scaled by the period of the first arrivals and the survey's geometry.
import { quantile } from '../base/numbers.ts';
import { timesOf, type Curve, type FlowStep } from '../processing/flow.ts';
import { AGC_PERIODS } from '../signal/gain.ts';

type Values = FlowStep['values'];

export interface Scales {
  /** In ms: of the first arrivals, and of the whole record. */
  readonly period: number;
  readonly duration: number;
  /** In Hz. */
  readonly nyquist: number;
  /** Of a sample of the traces, in metres. */
  readonly offsets: readonly number[];
  /** The usual first arrivals, and their speed at far offsets in m/s. */
  readonly firstArrivals?: Curve;
  readonly speed: number;
  /** Between receivers, in metres. */
  readonly spacing: number;
  readonly isZeroPhase: boolean;
}

export interface Choice {
  readonly step: string;
  /** Each is laid over the step's values so far. None where the step does not apply. */
  readonly tries: (scales: Scales) => Values[];
  /** The share by which clarity must rise for a change to be made; `LEAST_RISE` unless given. */
  readonly leastRise?: number;
  /** A step that is turned off for these tries. */
  readonly insteadOf?: string;
}

export const LEAST_RISE = 0.015;

const tidy = (value: number, digits = 2): number => Number(value.toPrecision(digits));
const hertz = ({ period }: Scales, multiple: number): number => tidy((1000 * multiple) / period);
const highCut = (scales: Scales, multiple: number): number =>
  Math.min(hertz(scales, multiple), tidy(0.8 * scales.nyquist));
const farthest = ({ offsets }: Scales): number => quantile(offsets, 1);
const taperOf = ({ period }: Scales): number => tidy(0.6 * period);
const MUTE_POINTS = [0, 0.05, 0.15, 0.4, 1];

/** Some periods after the first arrivals, and no earlier than a wave with a share of their speed. */
function topMute(scales: Scales, periods: number, share = Infinity): Values {
  const arrivalAt = timesOf(
    scales.firstArrivals ?? [
      [0, 0],
      [scales.speed, 1000],
    ],
  );
  const times = MUTE_POINTS.map((part) => tidy(part * farthest(scales), 3)).map((offset) => {
    const front = Math.max(arrivalAt(offset), (1000 * offset) / (share * scales.speed));
    return [offset, tidy(front + periods * scales.period, 3)] as const;
  });
  return { times, taper: taperOf(scales) };
}

function innerMute(scales: Scales, share: number): Values {
  const [offset, taper] = [tidy(farthest(scales), 3), taperOf(scales)];
  return {
    times: [
      [0, taper],
      [offset, tidy(taper + (1000 * offset) / (share * scales.speed), 3)],
    ],
    taper,
  };
}

/**
 * The velocity filter's cut, as a share of the speed of the first arrivals. Ground roll is about half as fast as they.
 */
const FILTER_SHARE = 0.7;

/** Whether waves at the cut have three receivers to a wavelength, at the frequency of the first arrivals. */
function isSampledWell({ speed, period, spacing }: Scales): boolean {
  return (FILTER_SHARE * speed * period) / 1000 >= 3 * spacing;
}

/** What each step has until something better is found. */
export function firstGuesses(scales: Scales): Record<string, Values | undefined> {
  const { period } = scales;
  return {
    bursts: { window: tidy(3 * period) },
    'top-mute': topMute(scales, 1.2),
    'velocity-filter': { velocity: tidy(FILTER_SHARE * scales.speed) },
    'ground-roll': { highest: highCut(scales, 2) },
    'inner-mute': innerMute(scales, 0.2),
    deconvolution: {
      length: tidy(Math.min(3 * period, 0.15 * scales.duration, 200_000 / scales.nyquist)),
      phase: scales.isZeroPhase ? 'zero' : 'minimum',
      surfaceConsistent: false,
    },
    'band-pass': { lowCut: hertz(scales, 0.4), highCut: highCut(scales, 2.4) },
    agc: { window: tidy(AGC_PERIODS.traces * period) },
    offsets: { largest: tidy(1.1 * farthest(scales)) },
  };
}

/** The steps that are on from the start, so that velocities can be seen. */
export const FIRST_STEPS = ['top-mute', 'band-pass', 'agc'];

/** Where the first guess shows next to nothing, reflections may lie above the band of guided waves. */
export const highBand = (scales: Scales): Values => ({ lowCut: hertz(scales, 0.85) });

const asGuessed = (): Values[] => [{}];

export const CHOICES = {
  lowCut: {
    step: 'band-pass',
    tries: (scales) =>
      [0.25, 0.4, 0.6, 0.85].map((k) => ({ lowCut: Math.min(hertz(scales, k), tidy(0.4 * scales.nyquist)) })),
  },
  // Near its best, clarity hardly depends on the high cut, and small rises are mostly chance.
  highCut: {
    step: 'band-pass',
    tries: (scales) => [1.7, 2.4, 3.4].map((k) => ({ highCut: highCut(scales, k) })),
    leastRise: 0.08,
  },
  innerMute: {
    step: 'inner-mute',
    tries: (scales) => [0.14, 0.2, 0.28, 0.4].map((share) => innerMute(scales, share)),
    leastRise: 0.04,
  },
  topMute: {
    step: 'top-mute',
    tries: (scales) =>
      scales.firstArrivals
        ? [
            ...[1.2, 2, 3.3].map((periods) => topMute(scales, periods)),
            ...[0.7, 0.5].map((share) => topMute(scales, 1.2, share)),
          ]
        : [],
  },
  // A short window makes any stack look even, at the cost of its relative amplitudes.
  agc: { step: 'agc', tries: ({ period }) => [{ window: tidy(5 * period) }], leastRise: 0.04 },
  spikes: { step: 'spikes', tries: asGuessed },
  hum: {
    step: 'hum',
    tries: ({ nyquist }) => [50, 60].filter((frequency) => frequency < nyquist).map((frequency) => ({ frequency })),
  },
  bursts: { step: 'bursts', tries: asGuessed },
  spreading: { step: 'spreading', tries: asGuessed },
  // AGC undoes any gain for a whole trace.
  amplitudes: { step: 'amplitudes', tries: asGuessed, insteadOf: 'agc' },
  offsets: {
    step: 'offsets',
    tries: ({ offsets }): Values[] => [
      { least: tidy(quantile(offsets, 0.15)) },
      { largest: tidy(quantile(offsets, 0.85)) },
    ],
    leastRise: 0.04,
  },
  groundRoll: { step: 'ground-roll', tries: asGuessed },
  // Mixing traces always makes a stack smoother, and it blurs the receivers' statics. It must remove much to be worth
  // that.
  velocityFilter: {
    step: 'velocity-filter',
    tries: (scales) => (isSampledWell(scales) ? asGuessed() : []),
    leastRise: 0.15,
  },
  deconvolution: {
    step: 'deconvolution',
    tries: ({ period }) => [{ gap: 0 }, { gap: tidy(period / 4) }, { gap: tidy(period / 2) }],
    // It is usual on land, so any gain earns it the test on the held-out gathers.
    leastRise: 0,
  },
  stationFilters: { step: 'deconvolution', tries: () => [{ surfaceConsistent: true }], leastRise: 0.06 },
} satisfies Record<string, Choice>;
