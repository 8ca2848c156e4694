// One SPS record, read by its columns. Every field is checked, which is also what tells the layouts apart.
import { InputError } from '../../base/errors.ts';
import { quoted } from './decode.ts';
import { ungroupedNumber } from './spelled-number.ts';
import type { Columns, SpsLayout } from './sps-layouts.ts';
import { wordsOf } from './units.ts';

/** An S or R record, in metres and seconds. A blank field is 0, and a blank index 1. */
export interface SpsPoint {
  readonly line: string;
  readonly point: number;
  /** Counts the times that a point was moved or shot again. */
  readonly index: number;
  readonly x: number;
  readonly y: number;
  /** Of the surface. */
  readonly elevation: number;
  readonly depth: number;
  readonly datum: number;
  /** The correction added to times. */
  readonly static: number;
  readonly uphole: number;
}

/** An X record: a run of one field record's channels, and the receivers that they listened to. */
export interface SpsRelation {
  readonly record: number;
  readonly sourceLine: string;
  readonly sourcePoint: number;
  readonly sourceIndex: number;
  readonly firstChannel: number;
  readonly lastChannel: number;
  readonly channelStep: number;
  readonly receiverLine: string;
  readonly firstReceiver: number;
  readonly lastReceiver: number;
  readonly receiverIndex: number;
}

interface Fields<Field> {
  text(field: Field): string;
  /** A blank is an error unless `blank` gives its value. */
  number(field: Field, blank?: number): number;
  whole(field: Field, blank?: number, largest?: number): number;
}

function fieldsOf<Field extends string>(record: string, columns: Readonly<Record<Field, Columns>>): Fields<Field> {
  const text = (field: Field): string => record.slice(columns[field][0] - 1, columns[field][1]).trim();
  const fault = (field: Field, wanted: string): InputError =>
    new InputError(
      `columns ${columns[field].join('-')} (${wordsOf(field).join(' ')}) hold ${quoted(text(field))}, not ${wanted}`,
    );
  const number = (field: Field, blank = NaN): number => {
    const cell = text(field);
    const value = cell ? ungroupedNumber(cell) : blank;
    if (Number.isNaN(value)) throw fault(field, 'a number');
    // Numbers are set to the right, so a record that ends inside one has lost digits.
    if (cell && record.length < columns[field][1] - 1) throw fault(field, 'a whole field: the record is cut short');
    return value;
  };
  const whole = (field: Field, blank?: number, largest = Infinity): number => {
    const value = number(field, blank);
    if (!Number.isInteger(value) || value < 0 || value > largest) throw fault(field, 'a count');
    return value;
  };
  return { text, number, whole };
}

export function parsePoint(record: string, layout: SpsLayout, metresPerUnit: number): SpsPoint {
  const fields = fieldsOf(record, layout.point);
  return {
    line: fields.text('line'),
    point: fields.number('point'),
    index: fields.whole('index', 1, 9) || 1,
    static: fields.number('static', 0) / 1000,
    depth: fields.number('depth', 0) * metresPerUnit,
    datum: fields.number('datum', 0) * metresPerUnit,
    uphole: fields.number('uphole', 0) / 1000,
    x: fields.number('x') * metresPerUnit,
    y: fields.number('y') * metresPerUnit,
    elevation: fields.number('elevation', 0) * metresPerUnit,
  };
}

export function parseRelation(record: string, layout: SpsLayout): SpsRelation {
  const fields = fieldsOf(record, layout.relation);
  const relation = {
    record: fields.whole('record'),
    sourceLine: fields.text('sourceLine'),
    sourcePoint: fields.number('sourcePoint'),
    sourceIndex: fields.whole('sourceIndex', 1) || 1,
    firstChannel: fields.whole('firstChannel'),
    lastChannel: fields.whole('lastChannel'),
    channelStep: fields.whole('channelStep', 1) || 1,
    receiverLine: fields.text('receiverLine'),
    firstReceiver: fields.number('firstReceiver'),
    lastReceiver: fields.number('lastReceiver'),
    receiverIndex: fields.whole('receiverIndex', 1) || 1,
  };
  const steps = Math.floor(Math.abs(relation.lastChannel - relation.firstChannel) / relation.channelStep);
  const hundredths = Math.round(100 * (relation.lastReceiver - relation.firstReceiver));
  if (steps === 0 ? hundredths !== 0 : hundredths === 0 || hundredths % steps !== 0) {
    throw new InputError(
      `${steps + 1} channels do not fit receivers ${relation.firstReceiver} to ${relation.lastReceiver}`,
    );
  }
  return relation;
}
