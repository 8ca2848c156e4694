import { InputError } from '../../base/errors.ts';
import { csvText, decimal } from './csv.ts';
import { faultAt, quoted, type TextFile } from './decode.ts';
import type { TableKind } from './header-row.ts';
import { metresOf, STATION_COLUMNS } from './station-columns.ts';
import { Table, type Numbers, type TableOptions } from './table.ts';
import { METRES_PER, METRES_PER_SECOND_PER, SECONDS_PER, type LengthUnit } from './units.ts';
import { CARD_FORMATS, type Picks } from './velocity-cards.ts';
import { FASTEST, inferTimeUnit, inferVelocityUnit, SLOWEST } from './velocity-units.ts';

export type { Picks };

/** Rms velocities in m/s against rising two-way seconds, at a position in metres. */
export interface PlacedPicks {
  readonly x: number;
  readonly y: number;
  readonly times: readonly number[];
  readonly velocities: readonly number[];
  /** Vp/Vs at each time. */
  readonly gammas?: readonly number[];
}

export interface VelocityTable {
  /** In metres and seconds, with rising times. */
  readonly functions: readonly Picks[];
  readonly warnings: readonly string[];
}

/** Each unit is taken where the file's columns name none. */
export interface VelocityTableOptions extends TableOptions {
  readonly lengthUnit?: LengthUnit;
  readonly timeUnit?: keyof typeof SECONDS_PER;
  readonly velocityUnit?: keyof typeof METRES_PER_SECOND_PER;
}

/** Picks in the file's own units, with the factors to metres and seconds that it names. */
interface Written {
  readonly functions: readonly Picks[];
  readonly timeFactor?: number;
  readonly velocityFactor?: number;
  readonly warnings: string[];
}

const LATEST_SECONDS = 100;
const LARGEST_GAMMA = 20;

const columns = {
  x: { ...STATION_COLUMNS.x, names: [...STATION_COLUMNS.x.names, 'cdpx', 'cmpx'] },
  y: { ...STATION_COLUMNS.y, names: [...STATION_COLUMNS.y.names, 'cdpy', 'cmpy'] },
  cdp: { names: ['cdp', 'cmp', 'cdpnumber', 'cmpnumber', 'cdpno', 'cmpno', 'ensemble'] },
  inline: { names: ['inline', 'iline', 'il', 'inl', 'inlinenumber', 'inlineno'] },
  crossline: { names: ['crossline', 'xline', 'xl', 'crl', 'crosslinenumber', 'xlineno'] },
  station: {
    names: ['station', 'stationnumber', 'stationno', 'stn', 'peg', 'point', 'receiverstation', 'receiverpoint'],
  },
  shot: { names: ['shotpoint', 'sp', 'sourcepoint', 'sourcestation', 'shot'] },
  record: { names: ['record', 'ffid', 'fieldrecord', 'fldr'] },
  time: {
    names: ['time', 'twt', 'twtt', 'twowaytime', 't0', 't', 'tnmo', 'times'],
    quantity: 'time',
    allowsNines: true,
  },
  velocity: {
    names: [
      'vrms',
      'rmsvelocity',
      'velocityrms',
      'vnmo',
      'stackingvelocity',
      'vstack',
      'velocity',
      'vel',
      'v',
      'pvelocity',
      'vp',
    ],
    quantity: 'velocity',
  },
  gamma: { names: ['gamma', 'vpvs', 'vpvsratio'] },
  shear: { names: ['svelocity', 'shearvelocity', 'vs'], quantity: 'velocity' },
} as const;

const VELOCITY_TABLE: TableKind<keyof typeof columns> = {
  columns,
  needs: [['time', 'velocity']],
  example: 'cdp,time_ms,velocity_m_s',
};

/** Each row's Vp/Vs, from a column of it, or else from one of S velocities. */
function gammasOf(table: Table<keyof typeof columns>, compressional: Numbers): Float64Array | undefined {
  const key = (['gamma', 'shear'] as const).find((name) => table.has(name));
  if (!key) return undefined;
  const { values, factor } = table.filledNumbers(key);
  const scale = factor && compressional.factor ? compressional.factor / factor : 1;
  const gammas = key === 'gamma' ? values : values.map((shear, row) => (scale * compressional.values[row]) / shear);
  const wrong = gammas.findIndex((gamma) => !(gamma >= 1 && gamma <= LARGEST_GAMMA));
  if (wrong < 0) return gammas;
  throw table.fault(
    wrong,
    `Vp/Vs comes to ${decimal(gammas[wrong], 3)}, outside 1 to ${LARGEST_GAMMA}. Check ${quoted(table.titleOf(key))}.`,
  );
}

/** What may place a function that has no x, best first. */
const NUMBERINGS = [['cdp'], ['inline', 'crossline'], ['station'], ['shot'], ['record'], ['crossline']] as const;

/** Looks for what is read as one function and is several, told apart by a column that does not place it. */
function checkUnread(table: Table<keyof typeof columns>, functions: readonly number[][], times: Float64Array): void {
  const others = [
    ...table.unread,
    ...(['y', ...NUMBERINGS.flat()] as const)
      .filter((key) => table.has(key))
      .map((key) => ({ title: table.titleOf(key), cells: () => table.texts(key) })),
  ].map(({ title, cells }) => ({ title, cells: cells() }));
  for (const rows of functions) {
    const turns = rows.slice(1).map((row, k) => Math.sign(times[row] - times[rows[k]]));
    const isOrdered = turns.every((turn) => turn === turns[0]) && !turns.includes(0);
    const telling = others.filter(({ cells }) => {
      const groups = Map.groupBy(
        rows.filter((row) => cells[row]),
        (row) => cells[row],
      );
      return groups.size > 1 && [...groups.values()].every((group) => group.length > 1);
    });
    const titles = telling.map(({ title }) => quoted(title)).join(' or ');
    const cure = 'place each by cdp, station, inline and crossline, or x and y';
    if (titles && !isOrdered) {
      throw table.fault(
        rows[0],
        `the picks from here on are of several functions, told apart by ${titles}, which does not place them. Keep one set, or ${cure}.`,
      );
    }
    // A remark on each pick, such as its quality, goes with times that run one way.
    if (functions.length === 1 && (titles || (!isOrdered && others.length > 0))) {
      const unread = titles || others.map(({ title }) => quoted(title)).join(' or ');
      table.warnings.push(
        `All picks in ${table.file.path} are taken as one function. If ${unread} tells several apart, ${cure}.`,
      );
    }
  }
}

function parseDelimited(file: TextFile, options: VelocityTableOptions): Written {
  const table = new Table(file, VELOCITY_TABLE, options);
  const [times, velocities] = [table.filledNumbers('time'), table.filledNumbers('velocity')];
  const [x, y] = (['x', 'y'] as const).map((key) => metresOf(table, key, options.lengthUnit ?? 'm'));
  const keys = (NUMBERINGS.find((names) => table.has(...names)) ?? []).map(
    (key) => [key, table.numbers(key).values] as const,
  );
  const gammas = gammasOf(table, velocities);
  const functions = new Map<string, Picks>();
  let place: Partial<Picks> = {};
  const rowsOf = new Map<string, number[]>();
  for (let row = 0; row < table.rowCount; row++) {
    // A place is often written on its first row only.
    if (!Number.isNaN(x[row])) place = { x: x[row], y: table.has('y') ? y[row] : undefined };
    else if (keys.some(([, numbers]) => !Number.isNaN(numbers[row]) && numbers[row] !== numbers[row - 1])) {
      const earlier = place;
      place = Object.fromEntries(
        keys.map(([key, numbers]) => [key, Number.isNaN(numbers[row]) ? earlier[key] : numbers[row]]),
      );
    }
    if (Number.isNaN(place.y)) throw table.fault(row, 'it has an x and no y. Fill it in.');
    const key = JSON.stringify(place);
    if (!functions.has(key))
      functions.set(key, {
        ...place,
        line: table.lineOf(row),
        times: [],
        velocities: [],
        ...(gammas && { gammas: [] }),
      });
    if (!rowsOf.has(key)) rowsOf.set(key, []);
    rowsOf.get(key)!.push(row);
    functions.get(key)!.times.push(times.values[row]);
    functions.get(key)!.velocities.push(velocities.values[row]);
    functions.get(key)!.gammas?.push(gammas![row]);
  }
  checkUnread(table, [...rowsOf.values()], times.values);
  const { warnings } = table;
  return { functions: [...functions.values()], timeFactor: times.factor, velocityFactor: velocities.factor, warnings };
}

/** Converts a function, and refuses what cannot be one. */
function inMetresAndSeconds(file: TextFile, picks: Picks, timeFactor: number, velocityFactor: number): Picks {
  const fault = (message: string): InputError => faultAt(file, picks.line, `the function that starts here ${message}`);
  if (picks.times.length !== picks.velocities.length || picks.times.length === 0) {
    throw fault(`has ${picks.times.length} times and ${picks.velocities.length} velocities. Give them in pairs.`);
  }
  const byTime = new Map<number, number>();
  for (const [k, written] of picks.times.entries()) {
    const [time, velocity] = [written * timeFactor, picks.velocities[k] * velocityFactor];
    if (Math.abs(time) > LATEST_SECONDS) throw fault(`has a time of ${time} s. Check it and its unit.`);
    if (velocity < SLOWEST || velocity > FASTEST) {
      throw fault(
        `has a velocity of ${decimal(velocity, 3)} m/s, outside ${SLOWEST} to ${FASTEST}. Check it and its unit.`,
      );
    }
    if ((byTime.get(time) ?? velocity) !== velocity) {
      throw fault(`has two velocities at time ${written}. Remove one, or place each function by a cdp, or by x and y.`);
    }
    byTime.set(time, velocity);
  }
  const times = [...byTime.keys()].sort((a, b) => a - b);
  const gammas =
    picks.gammas &&
    times.map((time) => picks.gammas![picks.times.findIndex((written) => written * timeFactor === time)]);
  return { ...picks, times, velocities: times.map((time) => byTime.get(time)!), ...(gammas && { gammas }) };
}

/** Reads a delimited table, HANDVEL cards, CDP=/TIME=/VEL= lines or Seismic Unix parameters, whichever the file is. */
export function parseVelocityTable(file: TextFile, options: VelocityTableOptions = {}): VelocityTable {
  const { timeUnit, velocityUnit, lengthUnit = 'm' } = options;
  const cards = CARD_FORMATS.find(({ sign }) => file.lines.some((line) => sign.test(line)));
  const written: Written = cards ? { functions: cards.parse(file), warnings: [] } : parseDelimited(file, options);
  const { functions, warnings } = written;
  if (functions.length === 0) throw new InputError(`${file.path} has no velocity picks.`);
  const all = (key: 'times' | 'velocities'): number[] => functions.flatMap((picks) => picks[key]);
  const timeFactor =
    written.timeFactor ??
    (timeUnit ? SECONDS_PER[timeUnit] : inferTimeUnit(file, all('times'), warnings, cards?.usualTimeUnit));
  const velocityFactor =
    written.velocityFactor ??
    (velocityUnit
      ? METRES_PER_SECOND_PER[velocityUnit]
      : inferVelocityUnit(file, all('velocities'), warnings, lengthUnit));
  return { functions: functions.map((picks) => inMetresAndSeconds(file, picks, timeFactor, velocityFactor)), warnings };
}

export function velocityCsv(
  field: readonly PlacedPicks[],
  notes: readonly string[] = [],
  unit: LengthUnit = 'm',
): string {
  const inUnit = (metres: number, decimals: number): string => decimal(metres / METRES_PER[unit], decimals);
  const shear = field.length > 0 && field.every(({ gammas }) => gammas);
  const rows = field.flatMap(({ x, y, times, velocities, gammas }) =>
    times.map((time, k) => [
      inUnit(x, 3),
      inUnit(y, 3),
      decimal(1000 * time, 3),
      inUnit(velocities[k], 2),
      ...(shear ? [inUnit(velocities[k] / gammas![k], 2)] : []),
    ]),
  );
  return csvText(
    [...notes, shear ? 'Rms P and S velocities against two-way P-P time.' : 'Rms velocity against two-way time.'],
    [[`x_${unit}`, `y_${unit}`, 'time_ms', `velocity_${unit}_s`, ...(shear ? [`s_velocity_${unit}_s`] : [])], ...rows],
  );
}
