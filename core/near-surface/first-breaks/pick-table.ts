// Picks in a table, with a row for each trace: by its place in the files, or by its record and channel.
import { InputError } from '../../base/errors.ts';
import { extent } from '../../base/numbers.ts';
import { lengthsIn, roughly } from '../../base/wording.ts';
import { quoted, type TextFile } from '../../formats/text/decode.ts';
import type { TableKind } from '../../formats/text/header-row.ts';
import { nameKey } from '../../formats/text/spelled-number.ts';
import { idsOf } from '../../formats/text/station-columns.ts';
import { Table, type TableOptions } from '../../formats/text/table.ts';
import { METRES_PER } from '../../formats/text/units.ts';
import { endTime } from '../../signal/time-axis.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { SIDES, type Side } from '../../survey/survey.ts';
import { traceKeys } from '../../survey/traces/trace-keys.ts';
import type { PickRow } from './first-breaks.ts';

const withNumber = (...names: string[]): string[] => names.flatMap((name) => [name, `${name}number`, `${name}no`]);

const columns = {
  trace: { names: [...withNumber('trace'), 'tracl', 'tracr'] },
  record: { names: ['ffid', 'fldr', ...withNumber('record', 'fieldrecord', 'shotrecord', 'file', 'fieldfile')] },
  channel: { names: [...withNumber('channel'), 'chan', 'tracf', 'ch'] },
  source: { names: [...withNumber('source', 'shot'), 'sourceid', 'shotid', 'sourcepoint', 'shotpoint', 'sp', 'ep'] },
  receiver: { names: [...withNumber('receiver'), 'receiverid', 'geophone'] },
  time: {
    names: ['time', 'pick', 'picktime', 'firstbreak', 'fb', 'fbpick', 'fbtime', 'firstbreaktime', 'traveltime', 't'],
    quantity: 'time',
  },
  offset: { names: ['offset'], quantity: 'length' },
  quality: { names: ['quality'] },
  edited: { names: ['edited'] },
} as const;

type Key = keyof typeof columns;
type Keys = () => NonNullable<OpenedSurvey['keys']>;
/** One way to call a trace's source or receiver. */
type Naming = (trace: number) => string | number;

const PICK_TABLE: TableKind<Key> = {
  columns,
  needs: [
    ['trace', 'time'],
    ['record', 'channel', 'time'],
    ['source', 'channel', 'time'],
  ],
  example: 'record,channel,time_ms',
};

/** The names that other programs give a trace's station. Those that need the files to be read come last. */
function namingsOf({ survey, details, unit }: OpenedSurvey, side: Side, keys: Keys): Naming[] {
  const { ofTrace, x } = survey.stations[side];
  const ids = details[side].ids.map(nameKey);
  const order = new Map([...new Set(ofTrace)].filter((station) => station >= 0).map((station, k) => [station, k]));
  return [
    (trace) => ids[ofTrace[trace]],
    (trace) => details[side].points[ofTrace[trace]],
    (trace) => keys()[side === 'source' ? 'record' : 'channel'][trace],
    (trace) => order.get(ofTrace[trace])! + 1,
    (trace) => order.get(ofTrace[trace])!,
    (trace) => Number((x[ofTrace[trace]] / METRES_PER[unit]).toFixed(3)),
  ];
}

/** Each row's trace; -1 where the survey has none. A source's name is its record, or else its id or its point. */
function tracesByChannel(table: Table<Key>, opened: OpenedSurvey, channelKey: Key, keys: Keys): number[] {
  const { source } = opened.survey.stations;
  const placed = [...source.ofTrace.keys()].filter((trace) => source.ofTrace[trace] >= 0);
  const [byId, byPoint, byRecord] = namingsOf(opened, 'source', keys);
  const shots = idsOf(table, table.has('record') ? 'record' : 'source').map(nameKey);
  const channels = table.filledNumbers(channelKey).values;
  const readings = (table.has('record') ? [byRecord] : [byRecord, byId, byPoint]).map((naming) => {
    const tracesOf = Map.groupBy(placed, (trace) => `${naming(trace)} ${keys().channel[trace]}`);
    return shots.map((shot, row) => tracesOf.get(`${shot} ${channels[row]}`) ?? []);
  });
  const matched = (reading: number[][]): number => reading.filter((traces) => traces.length).length;
  const best = readings.reduce((most, reading) => (matched(reading) > matched(most) ? reading : most));
  if (readings.some((other) => matched(other) === matched(best) && other.some(([own], row) => own !== best[row][0]))) {
    table.warnings.push(
      `${table.file.path}: ${quoted(table.titleOf('source'))} fits both the records and the source points, and is taken ` +
        'for the record. If it is the point, give each pick its record instead.',
    );
  }
  return best.map(([trace = -1, twin], row) => {
    if (twin === undefined) return trace;
    throw table.fault(
      row,
      `traces ${trace + 1} and ${twin + 1} both have this record and channel. Import the survey with --renumber, or ` +
        'give the picks by trace.',
    );
  });
}

function tracesOf(table: Table<Key>, opened: OpenedSurvey, keys: Keys): number[] {
  const hasShots = table.has('record') || table.has('source');
  if (table.has('channel') && (table.has('record') || !table.has('trace')))
    return tracesByChannel(table, opened, 'channel', keys);
  const { traceCount } = opened.survey;
  const numbers = table.filledNumbers('trace').values;
  // Numbers that start again with each shot are its channels.
  const shots = table.texts(table.has('record') ? 'record' : 'source');
  const shotOf = new Map(Array.from(numbers, (number, row) => [number, shots[row]]));
  if (hasShots && numbers.some((number, row) => shotOf.get(number) !== shots[row]))
    return tracesByChannel(table, opened, table.has('channel') ? 'channel' : 'trace', keys);
  return Array.from(numbers, (number, row) => {
    if (Number.isInteger(number) && number >= 1 && number <= traceCount) return number - 1;
    throw table.fault(row, `there is no trace ${number}. Number them from 1 to ${traceCount}, in file order.`);
  });
}

/** A column of stations must call them by one of their names, or by names of its own that at least go with them. */
function checkStations(
  table: Table<Key>,
  key: Key,
  side: Side,
  traces: number[],
  namings: Naming[],
  ofTrace: Int32Array,
): void {
  const names = idsOf(table, key).map(nameKey);
  const rows = [...names.keys()].filter((row) => names[row] && ofTrace[traces[row]] >= 0);
  const fits = (naming: Naming, row: number): boolean => String(naming(traces[row])) === names[row];
  if (namings.some((naming) => rows.every((row) => fits(naming, row)))) return;
  const partly = namings.find((naming) => rows.filter((row) => fits(naming, row)).length > rows.length / 10);
  const firstWith = new Map(rows.toReversed().map((row) => [names[row], row]));
  const wrong = rows.find((row) =>
    partly ? !fits(partly, row) : ofTrace[traces[row]] !== ofTrace[traces[firstWith.get(names[row])!]],
  );
  if (wrong === undefined) return;
  throw table.fault(
    wrong,
    `its ${key} is ${names[wrong]}, but trace ${traces[wrong] + 1} is of ${side} ${(partly ?? namings[0])(traces[wrong])}. ` +
      'The traces may have been counted with some left out. Give the picks by record and channel, or if that column is ' +
      'wrong, remove it.',
  );
}

/** Without a unit in the table, the one in which the picks fall within the record, if only one can be meant. */
function secondsPerUnit(table: Table<Key>, times: Float64Array, { survey: { time } }: OpenedSurvey): number {
  const [, latest] = extent(times);
  const unit = latest > endTime(time) ? 'ms' : latest / 1000 < 4 * time.interval ? 's' : undefined;
  const cure = 'Title the column time_ms or time_s';
  if (!unit) throw new InputError(`${table.file.path} names no unit for its times. ${cure}.`);
  table.warnings.push(
    `${table.file.path} names no unit for its times, so they are read as ${unit}. ${cure} to settle it.`,
  );
  return unit === 'ms' ? 1e-3 : 1;
}

export function pickTableRows(
  file: TextFile,
  opened: OpenedSurvey,
  options: TableOptions,
  warn: (message: string) => void,
): PickRow[] {
  const { survey, unit } = opened;
  const table = new Table(file, PICK_TABLE, options);
  let read: OpenedSurvey['keys'];
  const keys: Keys = () => (read ??= traceKeys(opened));
  const traces = tracesOf(table, opened, keys);
  for (const key of [...SIDES, 'record'] as const) {
    const side = key === 'record' ? 'source' : key;
    if (table.has(key))
      checkStations(table, key, side, traces, namingsOf(opened, side, keys), survey.stations[side].ofTrace);
  }
  const { values: times, factor = secondsPerUnit(table, times, opened) } = table.numbers('time');
  const [quality, edited] = [table.numbers('quality').values, table.numbers('edited').values];
  const offsets = table.numbers('offset');
  const rows = traces.map((trace, row) => {
    const [given, own] = [Math.abs(offsets.values[row]) * (offsets.factor ?? NaN), survey.offset[trace]];
    if (own > 0 && Math.abs(given - own) > survey.bins.columnSpacing + 1) {
      const offset = lengthsIn(unit, `${roughly(own)} m`);
      throw table.fault(row, `trace ${trace + 1} has an offset of ${offset}. Are these another survey's picks?`);
    }
    if (quality[row] < 0 || quality[row] > 1) throw table.fault(row, 'its quality must lie between 0 and 1.');
    return {
      line: table.lineOf(row),
      trace,
      time: times[row] * factor,
      quality: Number.isNaN(quality[row]) ? 1 : quality[row],
      edited: edited[row] !== 0,
    };
  });
  table.warnings.forEach(warn);
  return rows;
}
