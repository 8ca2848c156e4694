import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { mappingParameters } from '../../mapping/parameters.ts';
import { moveoutMethodFields } from '../methods/moveout-parameters.ts';

/** Stands for all the methods but `auto`, which parameters.ts names. */
export const PLAIN: readonly string[] = [];

const positive = (): z.ZodOptional<z.ZodNumber> => z.number().positive().optional();
const fromZero = (): z.ZodOptional<z.ZodNumber> => z.number().min(0).optional();
const percentage = (): z.ZodOptional<z.ZodNumber> => z.number().min(0).max(100).optional();

const solve = {
  wave: parameter(z.enum(['pp', 'ps']).default('pp'), {
    label: 'Wave',
    description: 'P-P reflections, or P-S conversions.',
    group: 'Solve',
  }),
  gamma: parameter(z.number().min(1).max(20).optional(), {
    label: 'Gamma',
    description: 'Vp/Vs, for P-S; by default that of the velocity table, or else 2.',
    group: 'Solve',
  }),
  maxStatic: parameter(positive(), {
    label: 'Largest static',
    description: "Bound on what the solve adds to each station's static; by default a little over one dominant period.",
    unit: 'ms',
    group: 'Solve',
  }),
  maxSourceStatic: parameter(positive(), {
    label: 'Largest source static',
    description: 'The bound for sources alone. On P-S data it is by default the largest static divided by gamma.',
    unit: 'ms',
    group: 'Solve',
  }),
  maxReceiverStatic: parameter(positive(), {
    label: 'Largest receiver static',
    description: 'The bound for receivers alone.',
    unit: 'ms',
    group: 'Solve',
  }),
  holdSources: parameter(z.boolean().optional(), {
    label: 'Hold source statics',
    description: 'Leaves source statics as they start, such as at a P-P solution, and solves for receivers only.',
    group: 'Solve',
  }),
  passes: parameter(z.int().min(1).max(100).optional(), {
    label: 'Passes',
    description:
      'Runs up to this many passes by hand: every change is taken whole, and no trace is held out. By default the data decide.',
    group: 'Solve',
    methods: PLAIN,
  }),
  maxTrim: parameter(fromZero(), {
    label: 'Largest trim static',
    description: 'Above 0, adds CMP trim statics up to this size, kept apart from the surface-consistent solution.',
    unit: 'ms',
    group: 'Solve',
  }),
};

const conditioning = {
  windowStart: parameter(z.number().optional(), {
    label: 'Window start',
    description:
      'Start of the correlation window; by default that of the traces, or later if slower waves fill them there.',
    unit: 'ms',
    group: 'Conditioning',
  }),
  windowEnd: parameter(z.number().optional(), {
    label: 'Window end',
    description:
      'End of the correlation window; by default that of the traces, or earlier if slower waves fill them there.',
    unit: 'ms',
    group: 'Conditioning',
  }),
  horizon: parameter(z.string().optional(), {
    label: 'Horizon',
    description:
      'Zero-offset times for the window to follow, in m and ms: "0,410 2400,455" by distance along a line, or picks as x,y,time.',
    group: 'Conditioning',
  }),
  horizonWindow: parameter(positive(), {
    label: 'Horizon window',
    description: 'Length of the window around the horizon; by default 8 dominant periods.',
    unit: 'ms',
    group: 'Conditioning',
  }),
  horizonVelocity: parameter(positive(), {
    label: 'Horizon velocity',
    description: "Moveout of the horizon; by default from the solve's velocities, or else picked.",
    unit: 'm/s',
    group: 'Conditioning',
  }),
  muteTime: parameter(z.number().optional(), {
    label: 'Mute time',
    description:
      'Samples before this time plus offset over the mute velocity are zeroed; by default just after any first arrivals.',
    unit: 'ms',
    group: 'Conditioning',
  }),
  muteVelocity: parameter(positive(), {
    label: 'Mute velocity',
    description: 'Slope of the mute. With only a mute time given, the mute is level.',
    unit: 'm/s',
    group: 'Conditioning',
  }),
  minOffset: parameter(fromZero(), {
    label: 'Least offset',
    description: 'Nearer traces take no part; by default those that hold only slower waves than reflections.',
    unit: 'm',
    group: 'Conditioning',
  }),
  maxOffset: parameter(positive(), {
    label: 'Largest offset',
    description: 'Farther traces take no part; by default those that hold only slower waves than reflections.',
    unit: 'm',
    group: 'Conditioning',
  }),
  suppressGroundRoll: parameter(z.boolean().optional(), {
    label: 'Suppress ground roll',
    description: 'Turns down low frequencies where they are far stronger than usual; by default if the data have them.',
    group: 'Conditioning',
  }),
  lowCut: parameter(fromZero(), {
    label: 'Low cut',
    description: "Low edge of the band; by default that of the data's spectrum.",
    unit: 'Hz',
    group: 'Conditioning',
  }),
  highCut: parameter(positive(), {
    label: 'High cut',
    description: "High edge of the band; by default that of the data's spectrum.",
    unit: 'Hz',
    group: 'Conditioning',
  }),
  firstHighCut: parameter(positive(), {
    label: 'First high cut',
    description:
      'High edge of the first pass, from which later passes widen the band; by default low enough for the largest static not to skip a cycle.',
    unit: 'Hz',
    group: 'Conditioning',
  }),
  whitening: parameter(percentage(), {
    label: 'Whitening',
    description: "How far the survey's mean spectrum is flattened inside the band.",
    unit: '%',
    group: 'Conditioning',
  }),
  agc: parameter(fromZero(), {
    label: 'AGC window',
    description: 'Length of the gain window, or 0 for none; by default 12 dominant periods.',
    unit: 'ms',
    group: 'Conditioning',
  }),
  solveInterval: parameter(positive(), {
    label: 'Solve interval',
    description: 'Traces are decimated to this interval for the solve; by default the coarsest that holds the band.',
    unit: 'ms',
    group: 'Conditioning',
  }),
};

const correlation = {
  maxShift: parameter(positive(), {
    label: 'Largest shift',
    description: "The largest lag of a trace against its reference; by default the sum of both sides' largest statics.",
    unit: 'ms',
    group: 'Correlation',
  }),
  normalisation: parameter(z.enum(['power', 'envelope', 'none']).optional(), {
    label: 'Normalisation',
    description: 'Divides each correlation by the power of its traces, or the traces by their envelopes beforehand.',
    group: 'Correlation',
    methods: PLAIN,
  }),
  untapered: parameter(z.boolean().optional(), {
    label: 'Untapered window',
    description: 'Lets samples outside the window slide into it, so that large lags are not weakened.',
    group: 'Correlation',
  }),
  picker: parameter(z.enum(['peak', 'lobe', 'nearest-lobe']).optional(), {
    label: 'Picker',
    description: "Picks a correlation's highest peak, the centre of its lobe, or that of the lobe nearest to zero.",
    group: 'Correlation',
  }),
  lobeThreshold: parameter(percentage(), {
    label: 'Lobe threshold',
    description: 'The lobe is where the correlation stays above this share of its peak.',
    unit: '%',
    group: 'Correlation',
  }),
  minContributions: parameter(z.int().min(1).optional(), {
    label: 'Least contributions',
    description: 'A station with fewer correlations than this keeps its starting static.',
    group: 'Correlation',
  }),
};

const inDecomposition = { group: 'Decomposition', methods: PLAIN };

const decomposition = {
  decomposition: parameter(z.enum(['super-trace', 'summation', 'picks']).optional(), {
    label: 'Decomposition',
    description: "Stacks each station's correlations, correlates its summed traces, or fits a pick from every trace.",
    ...inDecomposition,
  }),
  terms: parameter(z.int().min(2).max(4).optional(), {
    label: 'Terms',
    description: 'For picks: 2 fits sources and receivers, 3 adds structure, and 4 adds residual moveout.',
    ...inDecomposition,
  }),
  sweeps: parameter(z.int().min(1).max(1000).optional(), {
    label: 'Sweeps',
    description: 'Rounds over sources and receivers in each pass.',
    ...inDecomposition,
  }),
  jacobiShare: parameter(percentage(), {
    label: 'Jacobi share',
    description: 'For picks: 0 is Gauss-Seidel, 100 is Jacobi, and values between blend them.',
    unit: '%',
    ...inDecomposition,
  }),
  damping: parameter(fromZero(), {
    label: 'Damping',
    description: 'For picks: pulls each term towards zero as firmly as this many traces would.',
    ...inDecomposition,
  }),
  zeroMean: parameter(z.boolean().optional(), {
    label: 'Zero mean',
    description: "Removes the mean from each side's statics.",
    ...inDecomposition,
  }),
  longestWavelength: parameter(fromZero(), {
    label: 'Longest wavelength',
    description: 'Longer wavelengths are removed from each change of the statics; 0 keeps them all.',
    unit: 'm',
    ...inDecomposition,
  }),
};

/** Every parameter of a solve but its method. */
export const staticsFields = {
  ...solve,
  ...conditioning,
  ...correlation,
  ...decomposition,
  ...mappingParameters.shape,
  ...moveoutMethodFields,
};

export type GivenParameters = z.output<z.ZodObject<typeof staticsFields>> & { readonly method: string };

/** The parameters that every solve gives a value to. */
type SettledParameter = Exclude<
  keyof (typeof solve & typeof conditioning & typeof correlation & typeof decomposition),
  'muteTime' | 'muteVelocity' | 'minOffset' | 'maxOffset' | 'horizon' | 'horizonWindow' | 'horizonVelocity'
>;

/** A solve's parameters with their defaults filled in, in the units of the schema. */
export type StaticsSettings = Readonly<GivenParameters & Required<Pick<GivenParameters, SettledParameter>>> & {
  /** In Hz. It is measured, and sets the scale of most defaults. */
  readonly dominantFrequency: number;
};
