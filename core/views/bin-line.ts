import { lineOfBins } from '../moveout/stack.ts';
import type { Geometry } from '../survey/survey.ts';

/** A row or a column of bins, counted from 0. A 2D line is inline 0. */
export interface BinLine {
  readonly kind: 'inline' | 'crossline';
  readonly index: number;
}

/** Its bins in order, and the metres from one to the next. */
export function binsOfLine({ bins }: Geometry, { kind, index }: BinLine): { bins: Int32Array; spacing: number } {
  return { bins: lineOfBins(bins, kind, index), spacing: kind === 'inline' ? bins.columnSpacing : bins.rowSpacing };
}
