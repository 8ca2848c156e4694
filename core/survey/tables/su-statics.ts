// Q-files for Seismic Unix's sushiftcsv, which gives each trace the static of the nearest record.
import { decimal } from '../../formats/text/csv.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import type { Corrections } from '../corrections.ts';
import type { Geometry, Side } from '../survey.ts';
import { SIGN_NOTE } from './statics-csv.ts';

/** The header words that place a station, and the name under which sushiftcsv looks for its static. */
export const SU_NAMES = { source: ['sx', 'sy', 'sstat'], receiver: ['gx', 'gy', 'gstat'] } as const;

/** Coordinates are in the unit of the trace headers, with which sushiftcsv compares them. */
export function suQFile({ stations }: Geometry, { statics }: Corrections, side: Side, unit: LengthUnit): string {
  const { x, y } = stations[side];
  const records = Array.from(statics[side], (value, station) => {
    const values = [x[station] / METRES_PER[unit], y[station] / METRES_PER[unit], 1000 * value];
    return `Q,${values.map((number) => decimal(number, 3)).join(',')}`;
  });
  const [xName, yName] = SU_NAMES[side];
  // Only records that begin with Q or C_SU_ are read.
  const header = [
    `C ${SIGN_NOTE}`,
    `C Coordinates are in ${unit}.`,
    `C_SU_MATCH,${xName},${yName}`,
    'C_SU_SETID,Q',
    'C_SU_FORMS',
    'C_SU_ID,%.3f,%.3f,%.3f',
    'C_SU_NAMES',
    `C_SU_ID,${SU_NAMES[side].join(',')}`,
  ];
  return `${[...header, ...records].join('\n')}\n`;
}
