import type { ColourMapName } from './colour-maps.ts';

export type DisplayMode = 'density' | 'wiggle' | 'area';

/** How traces are drawn. None of it reaches a solve or an export of traces. */
export interface Display {
  readonly mode: DisplayMode;
  readonly colourMap: ColourMapName;
  /** Decibels. */
  readonly gain: number;
  /** The percentile of absolute amplitudes that reaches full scale. */
  readonly clip: number;
  readonly scaling: 'none' | 'trace' | 'agc';
  /** Milliseconds. */
  readonly agcWindow: number;
  /** Half-amplitude points of the band-pass, in Hz. An absent one leaves that side open. */
  readonly lowCut?: number;
  readonly highCut?: number;
  readonly reversed: boolean;
  /** Whether variable density blends neighbouring traces. */
  readonly smooth: boolean;
}

export const DEFAULT_DISPLAY: Display = {
  mode: 'density',
  colourMap: 'grey',
  gain: 0,
  clip: 99,
  scaling: 'none',
  agcWindow: 500,
  reversed: false,
  smooth: true,
};
