import { csvText, decimal } from '../../formats/text/csv.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import { partOf, STATIC_PARTS, type Corrections, type StaticPart } from '../corrections.ts';
import { SIDES, type BySide, type Side, type Stations } from '../survey.ts';
import { levelNotes } from './level-notes.ts';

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
  /** Of positions and elevations; by default metres. */
  readonly unit?: LengthUnit;
}

type Column = readonly [title: string, cell: (side: Side, station: number) => string];

/** Corrections that keep their parts apart always give these, so that a program can rely on the columns. */
const ALWAYS_WRITTEN: readonly StaticPart[] = ['datum', 'refraction', 'residual'];

function timeColumn(name: string, seconds: BySide<ArrayLike<number>>): Column {
  return [`${name}_ms`, (side, station) => decimal(1000 * seconds[side][station], 3)];
}

function columnsOf({ stations, corrections, ids, trust, unit = 'm' }: StaticsColumns): Column[] {
  const { statics, polarity, datum, parts } = corrections;
  const lengthColumn = (name: string, metres: (side: Side) => ArrayLike<number>): Column => [
    `${name}_${unit}`,
    (side, station) => decimal(metres(side)[station] / METRES_PER[unit], 3),
  ];
  const columns: Column[] = [
    ['kind', (side) => side],
    ['id', (side, station) => ids?.[side][station] ?? String(station + 1)],
    ...(['x', 'y', 'z'] as const).map((axis) => lengthColumn(axis, (side) => stations[side][axis])),
    timeColumn('static', statics),
    ['polarity', (side, station) => String(polarity[side][station])],
  ];
  if (datum) columns.push(lengthColumn('datum_elevation', (side) => datum[side]));
  if (trust) {
    columns.push(
      ['fold', (side, station) => decimal(trust[side].fold[station], 0)],
      ['quality', (side, station) => decimal(trust[side].quality[station], 3)],
      timeColumn('uncertainty', { source: trust.source.uncertainty, receiver: trust.receiver.uncertainty }),
      ['flags', (side, station) => trust[side].flags[station].join(' ')],
    );
  }
  const written = parts ? STATIC_PARTS.filter((part) => ALWAYS_WRITTEN.includes(part) || part in parts) : [];
  return [...columns, ...written.map((part) => timeColumn(part, partOf(corrections, part)))];
}

/** A row per station. `readStatics` reads it back. */
export function staticsCsv(table: StaticsColumns): string {
  const { stations, corrections, unit = 'm', notes = [] } = table;
  const columns = columnsOf(table);
  const rows = SIDES.flatMap((side) =>
    Array.from({ length: stations[side].count }, (_, station) => columns.map(([, cell]) => cell(side, station))),
  );
  const header = columns.map(([title]) => title);
  return csvText([...notes, ...levelNotes(corrections.level, unit), SIGN_NOTE], [header, ...rows]);
}
