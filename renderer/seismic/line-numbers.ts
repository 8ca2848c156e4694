// Bins and lines of bins, by the numbers that the survey gives them.
import { binNumber, type BinNumberKind } from '../../core/survey/numbering.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import { capitalise } from '../controls/format.ts';

type Numbered = Parameters<typeof binNumber>[0];

/** By the survey's own numbers: the CMP on a 2D line, and inline:crossline on a 3D survey. */
export function binName(grid: Numbered, bin: number, is3d = grid.rows > 1): string {
  return (is3d ? (['inline', 'crossline'] as const) : (['cdp'] as const))
    .map((kind) => binNumber(grid, kind, bin))
    .join(':');
}

export const across = (kind: BinLine['kind']): BinLine['kind'] => (kind === 'inline' ? 'crossline' : 'inline');

/** How the rows or the columns of the bins are named and numbered. */
export interface LineNumbers {
  readonly title: string;
  readonly first: number;
  readonly step: number;
}

/** The survey's own inlines may run along our columns, and their numbers may fall or skip. */
export function lineNumbers(grid: Numbered, kind: BinLine['kind'], is3d = grid.rows > 1): LineNumbers {
  const change = (own: BinNumberKind, lines: BinLine['kind']): number => {
    const [stride, count] = lines === 'inline' ? [grid.columns, grid.rows] : [1, grid.columns];
    return (binNumber(grid, own, stride * (count - 1)) - binNumber(grid, own, 0)) / (count - 1) || 0;
  };
  const swapped = Math.abs(change('inline', 'crossline')) > Math.abs(change('inline', 'inline'));
  const own = !is3d ? 'cdp' : swapped ? across(kind) : kind;
  return {
    title: own === 'cdp' ? 'CMP' : capitalise(own),
    first: binNumber(grid, own, 0),
    step: change(own, kind) || 1,
  };
}

export function numberOfLine({ first, step }: LineNumbers, index: number): number {
  return Math.round(first + index * step);
}

/** Such as "inline 12". */
export function lineName(grid: Numbered, { kind, index }: BinLine): string {
  const numbers = lineNumbers(grid, kind);
  return `${numbers.title.toLowerCase()} ${numberOfLine(numbers, index)}`;
}
