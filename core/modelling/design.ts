import type { TimeAxis } from '../signal/time-axis.ts';
import type { Corrections } from '../survey/corrections.ts';
import type { BySide, Side } from '../survey/survey.ts';
import type { Earth } from './earth.ts';
import type { Layout } from './layout.ts';
import type { Placement } from './layouts.ts';
import type { Columns, SyntheticNearSurface } from './near-surface.ts';

/** A shot, numbered from 0, whose traces are all recorded some seconds late. */
export interface Mistiming {
  readonly station: number;
  readonly late: number;
}

/**
 * A station, numbered from 0, and the metres from where its headers put it to where it stands, on the layout's axes.
 */
export interface Misplacement {
  readonly station: number;
  readonly x: number;
  readonly y?: number;
}

/** Everything that decides a synthetic survey. Metres and seconds. */
export interface SurveyDesign {
  readonly layout: Layout;
  readonly earth: Earth;
  readonly time: TimeAxis;
  /** Peak frequency of the Ricker wavelet, in Hz. */
  readonly frequency: number;
  /** Each station's static is drawn evenly from within this of zero; an array gives them outright. None by default. */
  readonly statics?: number | BySide<number | ArrayLike<number>>;
  /** Rms of the signal over rms of the noise, which has the wavelet's spectrum. No noise by default. */
  readonly signalToNoise?: number;
  /** Rms of the signal over rms of noise that is white up to the Nyquist frequency. None by default. */
  readonly signalToHiss?: number;
  /** Peak of the ground roll beside the source, where those of reflections are about 1. None by default. */
  readonly groundRoll?: number;
  /** Share of the traces that hold only zeros. */
  readonly deadShare?: number;
  /** Share of the traces that hold only loud noise. */
  readonly burstShare?: number;
  readonly reversedSources?: number;
  readonly reversedReceivers?: number;
  /** These, or so many at random, by 0.3 to 0.9 of a period either way. */
  readonly mistimedShots?: number | readonly Mistiming[];
  /** These, or so many at random, by 1.5 to 3 station intervals. */
  readonly misplacedSources?: number | readonly Misplacement[];
  readonly misplacedReceivers?: number | readonly Misplacement[];
  /** Makes the survey raw: its stations stand on this ground, and record first breaks. `statics` come on top. */
  readonly nearSurface?: SyntheticNearSurface;
  /** Raw surveys only, like the next three. First breaks are causal, or for vibroseis zero-phase like reflections. */
  readonly sourceKind?: 'impulsive' | 'vibroseis';
  /** Below the ground; 0 by default. */
  readonly chargeDepth?: number;
  /** Peak of the direct wave beside the source, where those of reflections are about 1; 20 by default. */
  readonly firstBreaks?: number;
  /** Its peak is measured likewise. None by default. */
  readonly airWave?: { readonly peak: number; readonly velocity: number };
  readonly placement?: Placement;
  /** Of the statics, the noise and the faults. */
  readonly seed?: number;
}

/** A design with its random choices made. Plain data, fit for tasks. */
export interface SurveyModel extends SurveyDesign {
  readonly seed: number;
  /** The layout as the trace headers give it. */
  readonly onMap: Layout;
  /** The layout with misplaced stations where they really stand. */
  readonly actual: Layout;
  /** The near surface under those stations. */
  readonly ground?: BySide<Columns>;
  /** The share of the true statics that the near surface does not explain: those drawn, and timing. */
  readonly ownStatics: BySide<Float64Array>;
  /** The corrections that undo what was put in, for the layout's stations. */
  readonly truth: Corrections;
  readonly noiseRms: number;
  readonly hissRms: number;
  /** Of the shallowest rock, in m/s. */
  readonly topVelocity: number;
}

/** A design's statics for one side: their bound, or the statics themselves. */
export function staticsOf({ statics = 0 }: SurveyDesign, side: Side): number | ArrayLike<number> {
  return typeof statics === 'number' ? statics : statics[side];
}
