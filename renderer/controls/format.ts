import { counted, grouped } from '../../core/base/wording.ts';

const DECIMAL = /^[+-]?(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i;
// 1,500 is one and a half to some and fifteen hundred to others, so it is not guessed at.
const AMBIGUOUS = /^[+-]?[1-9]\d{0,2},\d{3}$/;

/** Reads a typed number, with a decimal point or comma. */
export function parseNumber(text: string): number | undefined {
  const plain = text.trim().replace('−', '-');
  if (!DECIMAL.test(plain) || AMBIGUOUS.test(plain)) return undefined;
  const value = Number(plain.replace(',', '.'));
  return Number.isFinite(value) ? value : undefined;
}

export interface NumberLimits {
  readonly min?: number;
  readonly max?: number;
  readonly integer?: boolean;
  readonly unit?: string;
}

/** A limit that was converted from metres is rounded to a figure that is allowed. */
function limitText(limit: number, round: (value: number) => number, unit = ''): string {
  const step = 10 ** (Math.floor(Math.log10(Math.abs(limit))) - 2);
  const isRound = Number.isInteger(limit) || limit === Number(limit.toPrecision(3));
  return `${isRound ? limit : Number((round(limit / step) * step).toPrecision(3))} ${unit}`.trim();
}

export function numberFault(
  text: string,
  { min = -Infinity, max = Infinity, integer, unit }: NumberLimits,
): string | undefined {
  if (text.trim() === '') return undefined;
  const value = parseNumber(text);
  if (value === undefined) return 'Type a number, with no thousands separator.';
  if (integer && !Number.isInteger(value)) return 'Type a whole number.';
  if (value < min) return `The least is ${limitText(min, Math.ceil, unit)}.`;
  return value > max ? `The most is ${limitText(max, Math.floor, unit)}.` : undefined;
}

/** A fixed number of decimals, a true minus sign, and a dash for what is unknown. */
export function formatNumber(value: number | undefined, decimals = 0): string {
  if (value === undefined || !Number.isFinite(value)) return '–';
  const text = Math.abs(value).toFixed(decimals);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

/** Seconds, as milliseconds without the unit. */
export function formatMs(seconds: number | undefined, decimals = 2): string {
  return formatNumber(seconds === undefined ? undefined : seconds * 1000, decimals);
}

export function formatCount(count: number, noun?: string): string {
  return noun ? counted(count, noun) : grouped(count);
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

export function formatDate(date: string | number): string {
  return new Date(date).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}
