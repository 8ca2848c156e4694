// Q-files for Seismic Unix's sushiftcsv, which gives each trace the static of the nearest record.
import { decimal } from '../../formats/text/csv.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import { cellsOf } from '../binning/plan.ts';
import { partOf, partsIn, type Corrections } from '../corrections.ts';
import type { Geometry, Side } from '../survey.ts';
import { levelNotes } from './level-notes.ts';
import { SIGN_NOTE } from './statics-csv.ts';

/** The header words that place a station, and the name under which sushiftcsv looks for its static. */
export const SU_NAMES = { source: ['sx', 'sy', 'sstat'], receiver: ['gx', 'gy', 'gstat'] } as const;

const LEVEL_NAMES = { source: ['selev', 'sdepth'], receiver: ['gelev'] } as const;
/** Metres. */
const SAME_PLACE = 0.01;

/** The words that tell a side's stations apart. In a well, x and y do not. */
export function suKeysOf({ stations }: Geometry, side: Side): string[] {
  const { x, y, count } = stations[side];
  return [...SU_NAMES[side].slice(0, 2), ...(cellsOf([x, y], SAME_PLACE).count < count ? LEVEL_NAMES[side] : [])];
}

/** Coordinates are in the unit of the trace headers, with which sushiftcsv compares them. */
export function suQFile(
  geometry: Geometry,
  corrections: Corrections,
  side: Side,
  unit: LengthUnit,
  depth?: Float64Array,
): string {
  const { x, y, z } = geometry.stations[side];
  const keys = suKeysOf(geometry, side);
  const levels = side === 'source' && depth ? [z.map((own, k) => own + depth[k]), depth] : [z, z.map(() => 0)];
  const parts = corrections.parts ? partsIn(corrections) : [];
  const columns = [
    ...[x, y, ...levels].slice(0, keys.length).map((metres) => metres.map((value) => value / METRES_PER[unit])),
    ...[corrections.statics, ...parts.map((part) => partOf(corrections, part))].map((statics) =>
      statics[side].map((seconds) => 1000 * seconds),
    ),
  ];
  const records = Array.from(x, (_, station) => `Q,${columns.map((values) => decimal(values[station], 3)).join(',')}`);
  // Only records that begin with Q or C_SU_ are read.
  const header = [
    ...[SIGN_NOTE, `Coordinates are in ${unit}.`, ...levelNotes(corrections.level, unit)].map((note) => `C ${note}`),
    `C_SU_MATCH,${keys.join(',')}`,
    'C_SU_SETID,Q',
    'C_SU_FORMS',
    `C_SU_ID${',%.3f'.repeat(columns.length)}`,
    'C_SU_NAMES',
    `C_SU_ID,${[...keys, SU_NAMES[side][2], ...parts.map((part) => `${part}_ms`)].join(',')}`,
  ];
  return `${[...header, ...records].join('\n')}\n`;
}
