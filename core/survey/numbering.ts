// The numbers by which people and other systems know a survey's bins.
import type { Bins } from './survey.ts';

export const BIN_NUMBERS = ['cdp', 'inline', 'crossline'] as const;
export type BinNumberKind = (typeof BIN_NUMBERS)[number];

type NumberedBins = Pick<Bins, 'columns' | 'rows' | 'numbers'>;

/** As in the survey's trace headers where those number the bins, and otherwise counted from 1. */
export function binNumber({ columns, numbers }: NumberedBins, kind: BinNumberKind, bin: number): number {
  const own = numbers?.[kind];
  if (own) return own[bin];
  return 1 + (kind === 'cdp' ? bin : kind === 'inline' ? Math.floor(bin / columns) : bin % columns);
}

/** Such as "CDP 2001", or in 3D "inline 12, crossline 40". */
export function binName(bins: NumberedBins, bin: number): string {
  if (bins.rows === 1) return `CDP ${binNumber(bins, 'cdp', bin)}`;
  return `inline ${binNumber(bins, 'inline', bin)}, crossline ${binNumber(bins, 'crossline', bin)}`;
}

/** The bin whose numbers are nearest to the given ones. */
export function nearestBin(bins: NumberedBins, wanted: Partial<Record<BinNumberKind, number>>): number {
  const kinds = BIN_NUMBERS.filter((kind) => wanted[kind] !== undefined);
  let [nearest, least] = [0, Infinity];
  for (let bin = 0; bin < bins.columns * bins.rows && least > 0; bin++) {
    let distance = 0;
    for (const kind of kinds) distance += Math.abs(binNumber(bins, kind, bin) - wanted[kind]!);
    if (distance < least) [nearest, least] = [bin, distance];
  }
  return nearest;
}
