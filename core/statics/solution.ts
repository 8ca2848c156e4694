import type { VelocityField } from '../moveout/velocity-field.ts';
import type { Corrections } from '../survey/corrections.ts';
import type { BySide } from '../survey/survey.ts';

/** Bits of `StationTrust.flags`. */
export const STATION_FLAGS = {
  'cycle-skip': 1,
  reversed: 2,
  'low-fold': 4,
  'at-limit': 8,
  unsupported: 16,
  mistimed: 32,
  misplaced: 64,
} as const;
export type StationFlag = keyof typeof STATION_FLAGS;

export function flagNames(flags: number): StationFlag[] {
  return (Object.keys(STATION_FLAGS) as StationFlag[]).filter((name) => flags & STATION_FLAGS[name]);
}

/** Low fold is usual at the edges of any survey, so alone it casts no suspicion. */
export function isSuspect(flags: number): boolean {
  return (flags & ~STATION_FLAGS['low-fold']) !== 0;
}

/** How far to trust the statics of one side, an entry per station. */
export interface StationTrust {
  /** Traces that contributed. */
  readonly fold: Int32Array;
  /** Mean normalised correlation with the reference at the solution, up to 1. */
  readonly quality: Float32Array;
  /** One standard deviation, in seconds. */
  readonly uncertainty: Float32Array;
  readonly flags: Uint8Array;
}

/** Each station's stacked correlation in the last pass, centred on its final static. */
export interface CorrelationPanel {
  /** An odd number; the middle one is the station's static, and later lags are larger statics. */
  readonly lags: number;
  /** Seconds between lags. */
  readonly lagInterval: number;
  /** `lags` values per station. */
  readonly values: BySide<Float32Array>;
}

/** `climb` is the stored name of the multiscale passes, which go from low frequencies to high. */
export type StageRole = 'scout' | 'climb' | 'wide' | 'fallback' | 'finish';

/** One pass of a solve, and its figures. */
export interface Stage {
  readonly name: string;
  /** Its place in a schedule, and the reach of its reference in metres. A resumed solve knows its stages by these. */
  readonly role?: StageRole;
  readonly reach?: number;
  /** Upper edge of the band, in Hz. */
  readonly highCut: number;
  /** Rms change of the traces' statics, in seconds. */
  readonly change: number;
  /** Mean normalised correlation of traces and references, before the change. */
  readonly correlation: number;
  /** How well independent halves of the stations' traces agree: near 0 for noise, near 1 for signal. */
  readonly agreement: number;
  /** The same once every station has moved as it asks. */
  readonly fit?: number;
  /** False when the stage was tried and its change thrown away. */
  readonly kept: boolean;
  /** Present when it found reversed stations, which later passes take as flipped. */
  readonly flipped?: true;
  readonly seconds: number;
}

/** How well traces match the CMP stack of the others, as a mean correlation, before the solve and after it. */
export interface StackMatch {
  readonly before: number;
  readonly after: number;
  /** The standard error of the difference. */
  readonly error: number;
  readonly traces: number;
  /** Whether those traces had no part in finding the statics. */
  readonly heldOut: boolean;
}

export type VerdictLevel = 'good' | 'doubtful' | 'none';

/** What is judged, in the order of the work. */
export const SUBJECT_NAMES = {
  geometry: 'Geometry',
  picks: 'Picks',
  model: 'Model',
  residual: 'Residual statics',
  stack: 'Stack',
} as const;

/** The verdict on one step. Its level is `none` where the step added nothing. */
export interface Check {
  readonly subject: keyof typeof SUBJECT_NAMES;
  readonly level: VerdictLevel;
  readonly note: string;
}

export const CHECK_NAMES: Record<VerdictLevel, string> = { good: 'Good', doubtful: 'Doubtful', none: 'None' };

export interface Verdict {
  /** False when the data support no residual statics. That part is then as the solve found it. */
  readonly supported: boolean;
  /** A few sentences for the user. */
  readonly summary: string;
  /** Of the whole. Read it with `levelOf`: verdicts in older projects have none. */
  readonly level?: VerdictLevel;
  readonly checks?: readonly Check[];
  readonly match?: StackMatch;
}

/** A verdict as it stands now. */
export interface Standing extends Verdict {
  /** The inputs that have changed since the statics were found. The level is then never good. */
  readonly stale?: readonly string[];
}

export function levelOf({ level, supported }: Verdict): VerdictLevel {
  return level ?? (supported ? 'good' : 'none');
}

export function verdictName(verdict: Standing): string {
  return verdict.stale ? 'Out of date' : { ...CHECK_NAMES, none: 'No improvement' }[levelOf(verdict)];
}

/** A variance, in seconds squared, for each side, octave of wavelength and station. */
export type Variances = BySide<readonly Float64Array[]>;

/** A solve after a finished stage: enough to go on from there. It survives `v8.serialize`. */
export interface Checkpoint {
  /** How well each octave has been measured so far. */
  readonly measured?: Variances;
  /** The traces to a station that are kept, where a large survey is thinned. */
  readonly fold?: number;
  readonly corrections: Corrections;
  readonly stages: readonly Stage[];
  readonly velocity?: VelocityField;
}

export interface Solution extends Omit<Checkpoint, 'measured' | 'fold'> {
  /** Every parameter as it was used, derived defaults included. */
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly trust: BySide<StationTrust>;
  readonly panel: CorrelationPanel;
  readonly verdict: Verdict;
}
