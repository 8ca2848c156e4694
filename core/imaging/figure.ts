// Figures are plain data, in the units that people read (ms, m, m/s). The window and the manual both draw them.

export interface Curve {
  readonly name: string;
  readonly x: readonly number[];
  readonly y: readonly number[];
}

export interface FigureAxis {
  /** With its unit: "Time (ms)". */
  readonly label: string;
  /** True for a vertical axis that grows downwards, as time and depth do. */
  readonly down?: boolean;
}

/** Values on a regular grid, drawn in colour: a semblance panel, say. */
export interface FigureGrid {
  readonly label: string;
  /** Centres of the first and last cells. */
  readonly xRange: readonly [number, number];
  readonly yRange: readonly [number, number];
  /** A list of values down the y axis for each x. */
  readonly columns: readonly (readonly number[])[];
  /** For traces, which are drawn in grey: the amplitude that is black. */
  readonly clip?: number;
}

/** Curves, over a coloured grid if there is one. */
export interface Figure {
  readonly title: string;
  /** A sentence or two on how to read it. */
  readonly caption: string;
  readonly x: FigureAxis;
  readonly y: FigureAxis;
  readonly curves: readonly Curve[];
  readonly grid?: FigureGrid;
}
