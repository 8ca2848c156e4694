import { InputError } from '../../base/errors.ts';
import type { Table } from './table.ts';
import { SECONDS_PER } from './units.ts';

/** No station's static comes near this many seconds. */
const LARGEST_STATIC = 5;

/** A column of statics or uphole times in seconds. With no unit named, only values too large for seconds are taken. */
export function secondsOf<Key extends string>(table: Table<Key>, key: Key, unit?: 's' | 'ms'): Float64Array {
  const { values, factor = unit && SECONDS_PER[unit] } = table.numbers(key);
  if (factor === undefined && values.some((value) => Math.abs(value) > 0)) {
    const unnamed = `${table.file.path} names no unit for its ${key} column`;
    if (!values.some((value) => Math.abs(value) >= 1)) {
      throw new InputError(`${unnamed}, which may be in s or in ms. Name it ${key}_s or ${key}_ms.`);
    }
    table.warnings.push(`${unnamed}. Its values are too large for seconds, so they were read as ms.`);
  }
  const seconds = values.map((value) => value * (factor ?? SECONDS_PER.ms));
  const absurd = seconds.findIndex((value) => Math.abs(value) > LARGEST_STATIC);
  if (absurd >= 0)
    throw table.fault(absurd, `a ${key} of ${seconds[absurd]} s is not credible. Check it and its unit.`);
  return seconds;
}
