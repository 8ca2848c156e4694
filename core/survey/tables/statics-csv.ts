import { csvText, decimal } from '../../formats/text/csv.ts';
import type { Corrections } from '../corrections.ts';
import { SIDES, type BySide, type Side, type Stations } from '../survey.ts';

export const SIGN_NOTE =
  'A static is the correction in ms added to trace times: a station that records 8 ms late has -8.';

/** An entry per station. */
export interface TrustColumns {
  readonly fold: ArrayLike<number>;
  readonly quality: ArrayLike<number>;
  /** Seconds. */
  readonly uncertainty: ArrayLike<number>;
  readonly flags: readonly (readonly string[])[];
}

export interface StaticsColumns {
  readonly stations: BySide<Pick<Stations, 'count' | 'x' | 'y' | 'z'>>;
  readonly corrections: Corrections;
  /** By default stations are numbered from 1. */
  readonly ids?: BySide<readonly string[]>;
  readonly trust?: BySide<TrustColumns>;
  /** Lines for the top of the file, such as where the statics came from. */
  readonly notes?: readonly string[];
}

function stationRow({ stations, corrections, ids, trust }: StaticsColumns, side: Side, station: number): string[] {
  const { x, y, z } = stations[side];
  const row = [
    side,
    ids?.[side][station] ?? String(station + 1),
    ...[x, y, z].map((axis) => decimal(axis[station], 3)),
    decimal(1000 * corrections.statics[side][station], 3),
    String(corrections.polarity[side][station]),
  ];
  if (corrections.datum) row.push(decimal(corrections.datum[side][station], 3));
  if (!trust) return row;
  const { fold, quality, uncertainty, flags } = trust[side];
  const figures = [decimal(fold[station], 0), decimal(quality[station], 3), decimal(1000 * uncertainty[station], 3)];
  return [...row, ...figures, flags[station].join(' ')];
}

/** A row per station. `readStatics` reads it back. */
export function staticsCsv(columns: StaticsColumns): string {
  const { stations, corrections, trust, notes = [] } = columns;
  const header = ['kind', 'id', 'x_m', 'y_m', 'z_m', 'static_ms', 'polarity'];
  if (corrections.datum) header.push('datum_elevation_m');
  if (trust) header.push('fold', 'quality', 'uncertainty_ms', 'flags');
  const rows = SIDES.flatMap((side) =>
    Array.from({ length: stations[side].count }, (_, station) => stationRow(columns, side, station)),
  );
  return csvText([...notes, SIGN_NOTE], [header, ...rows]);
}
