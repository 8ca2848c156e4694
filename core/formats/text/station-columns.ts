// What station and statics tables have in common: which side a row is, its name and its place.
import { quoted } from './decode.ts';
import type { ColumnKind } from './header-row.ts';
import type { Table } from './table.ts';
import { METRES_PER, wordsOf, type LengthUnit, type Quantity } from './units.ts';

export type StationKind = 'source' | 'receiver';

export const STATION_COLUMNS = {
  kind: { names: ['kind', 'type', 'side', 'stationtype', 'pointtype', 'sr'] },
  id: {
    names: ['id', 'station', 'stationid', 'stationnumber', 'stationno', 'point', 'pointnumber', 'stn', 'peg', 'name'],
  },
  line: { names: ['line', 'linename', 'linenumber'] },
  x: { names: ['x', 'easting', 'east', 'xcoord', 'xcoordinate', 'utmx'], quantity: 'length' },
  y: { names: ['y', 'northing', 'north', 'ycoord', 'ycoordinate', 'utmy'], quantity: 'length' },
  z: { names: ['z', 'elevation', 'elev', 'height', 'altitude'], quantity: 'length' },
} satisfies Record<string, ColumnKind>;

const PREFIXES = {
  source: ['s', 'source', 'src', 'shot', 'sou'],
  receiver: ['g', 'r', 'receiver', 'rec', 'rcv', 'group'],
};

function ofSide(kind: StationKind, endings: readonly string[], quantity?: Quantity): ColumnKind {
  return { names: PREFIXES[kind].flatMap((prefix) => endings.map((ending) => prefix + ending)), quantity };
}

const ID_ENDINGS = ['station', 'point', 'id', 'stn', 'peg'];
const STATIC_ENDINGS = ['stat', 'static', 'statics'];

/** A table without a kind column has columns for each side, named as Seismic Unix names them or in words. */
export const SIDE_COLUMNS = {
  sid: { names: [...ofSide('source', ID_ENDINGS).names, 'sp', 'ep'] },
  gid: ofSide('receiver', ID_ENDINGS),
  sline: ofSide('source', ['line']),
  gline: ofSide('receiver', ['line']),
  sx: ofSide('source', ['x', 'easting'], 'length'),
  gx: ofSide('receiver', ['x', 'easting'], 'length'),
  sy: ofSide('source', ['y', 'northing'], 'length'),
  gy: ofSide('receiver', ['y', 'northing'], 'length'),
  sz: ofSide('source', ['z', 'elev', 'elevation'], 'length'),
  gz: ofSide('receiver', ['z', 'elev', 'elevation'], 'length'),
  sstat: ofSide('source', STATIC_ENDINGS, 'time'),
  gstat: ofSide('receiver', STATIC_ENDINGS, 'time'),
} satisfies Record<string, ColumnKind>;

export const STATIC_NAMES = [
  'static',
  'statics',
  'totalstatic',
  'staticcorrection',
  'correction',
  'fieldstatic',
  'residualstatic',
];

const KIND_NAMES: Record<StationKind, RegExp> = {
  source: /^(s|src|sou|sources?|shots?|sht|sp|vp|shotpoint)$/,
  receiver: /^(r|g|rec|rcv|rcvr|rx|rp|receivers?|geophones?|groups?)$/,
};

export function kindsOf<Key extends string>(table: Table<Key | 'kind'>): StationKind[] {
  const texts = table.texts('kind');
  const kindOf = (text: string): StationKind => {
    const name = wordsOf(text).join('');
    if (KIND_NAMES.source.test(name)) return 'source';
    if (KIND_NAMES.receiver.test(name)) return 'receiver';
    throw table.fault(texts.indexOf(text), `${quoted(text)} is not a kind of station. Write "source" or "receiver".`);
  };
  const kinds = new Map([...new Set(texts)].map((text) => [text, kindOf(text)]));
  return texts.map((text) => kinds.get(text)!);
}

/** A program that holds numbers as floats saves 1016 as 1016.0. */
export function idsOf<Key extends string>(table: Table<Key>, key: Key): string[] {
  return table.texts(key).map((id) => id.replace(/^(\d+)[.,]0{1,2}$|^(\d{4,})[.,]0+$/, '$1$2'));
}

/** A column of lengths in metres. One that names no unit has that of the table's x, and failing that `unit`. */
export function metresOf<Key extends string>(
  table: Table<Key | 'x'>,
  key: Key | 'x',
  unit: LengthUnit,
  x: Key | 'x' = 'x',
): Float64Array {
  const { values, factor = table.factorOf(x) ?? METRES_PER[unit] } = table.numbers(key);
  return values.map((value) => value * factor);
}
