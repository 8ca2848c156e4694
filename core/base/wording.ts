import { METRES_PER_FOOT } from './numbers.ts';

export function duration(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  return seconds < 7200 ? `${Math.round(seconds / 60)} min` : `${(seconds / 3600).toFixed(1)} h`;
}

/** A figure to so many decimals, with no sign on a zero, and nothing for a figure that is missing. */
export function fixed(value: number | undefined, decimals: number): string {
  return value !== undefined && Number.isFinite(value) ? Number(value.toFixed(decimals)).toFixed(decimals) : '';
}

/** With commas between thousands. `toLocaleString` would do it, but its first call takes 20 ms to load ICU. */
export function grouped(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** A length or a time to two decimals at most, without the tail that a change of unit leaves. */
export function inFull(value: number): string {
  return String(Number(value.toFixed(2)));
}

/** Three significant digits, without an exponent for everyday sizes. */
export function roughly(value: number): string {
  return String(Number(value.toPrecision(3)));
}

/** A length or a velocity, or a range of them, that stands free in a sentence and not in a file's name or in quotes. */
const METRIC = /"[^"]*"|(?<=^|[\s(])(?:(-?\d+(?:\.\d+)?)( to | and ))?(-?\d+(?:\.\d+)?) m(\/s)?(?=[.,;:)]*(?:\s|$))/g;

/** A message that was worded in metres, in the survey's own unit. */
export function lengthsIn(unit: 'm' | 'ft', message: string): string {
  if (unit === 'm') return message;
  const feet = (metres: string): number => {
    const value = Number(metres) / METRES_PER_FOOT;
    return Number(Math.abs(value) < 100 ? value.toPrecision(3) : value.toFixed(metres.includes('.') ? 1 : 0));
  };
  return message.replace(METRIC, (text, first?: string, between?: string, last?: string, perTime: string = '') =>
    last === undefined ? text : `${first ? `${feet(first)}${between}` : ''}${feet(last)} ft${perTime}`,
  );
}

const LISTED = 8;

/** Such as "record 7", "traces 3, 501-503 and 900" or "stations A1, A2 and 40 more". */
export function numbered(noun: string, names: ArrayLike<number | string>): string {
  const runs: string[] = [];
  let next = 0;
  while (next < names.length && runs.length < LISTED) {
    const first = next++;
    while (next < names.length && Number(names[next]) === Number(names[next - 1]) + 1) next++;
    runs.push(next - first > 1 ? `${names[first]}-${names[next - 1]}` : String(names[first]));
  }
  const last = next < names.length ? `${grouped(names.length - next)} more` : runs.pop();
  return `${noun}${names.length === 1 ? '' : 's'} ${runs.length ? `${runs.join(', ')} and ` : ''}${last}`;
}
