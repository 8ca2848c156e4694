// Velocity picks as processing systems write them. Numbers stay in the file's own units.
import { InputError } from '../../base/errors.ts';
import { faultAt, quoted, type TextFile } from './decode.ts';
import { ungroupedNumber } from './spelled-number.ts';

/** One velocity function. It lies at a position, at a number of some kind, or nowhere in particular. */
export interface Picks {
  /** Where it starts in the file, counted from 1. */
  readonly line: number;
  readonly cdp?: number;
  readonly inline?: number;
  readonly crossline?: number;
  readonly station?: number;
  readonly shot?: number;
  readonly record?: number;
  readonly x?: number;
  readonly y?: number;
  readonly times: number[];
  readonly velocities: number[];
  /** Vp/Vs at each time, where a table gives it. */
  readonly gammas?: number[];
}

export interface CardFormat {
  /** Matches some line of such a file. */
  readonly sign: RegExp;
  readonly usualTimeUnit: 's' | 'ms';
  parse(file: TextFile): Picks[];
}

const COMMENT = /^\s*([#*!%]|\/\/|$)/;

function numberAt(file: TextFile, line: number, word: string): number {
  const value = ungroupedNumber(word);
  if (Number.isNaN(value)) throw faultAt(file, line, `${quoted(word)} is not a number. Correct it.`);
  return value;
}

function contentLines({ lines }: TextFile): { line: number; text: string }[] {
  return lines.flatMap((text, index) => (COMMENT.test(text) ? [] : { line: index + 1, text: text.trim() }));
}

/** "HANDVEL cdp", then pairs of time and velocity on any number of lines. */
function parseHandvel(file: TextFile): Picks[] {
  const functions: Picks[] = [];
  const otherKeys = new Set<string>();
  for (const { line, text } of contentLines(file)) {
    const isCard = /^handvel/i.test(text);
    if ((!isCard && functions.length === 0) || /^end$/i.test(text)) continue;
    // Commas between spaced numbers are decimal marks; with no spaces, they separate.
    const words = text.replace(/^handvel/i, '').split(/\d\s+\d/.test(text) ? /,?\s+|;|,+$/ : /[\s,;]+/);
    const numbers = words.filter(Boolean).map((word) => numberAt(file, line, word));
    if (isCard) {
      functions.push({ line, cdp: numbers[0], times: [], velocities: [] });
      if (otherKeys.add(numbers.slice(1).join()).size === 1) continue;
      throw faultAt(
        file,
        line,
        'these cards are placed by two numbers that both vary. Place them by CDP, or by x and y.',
      );
    }
    const { times, velocities } = functions.at(-1)!;
    for (const value of numbers) (times.length > velocities.length ? velocities : times).push(value);
  }
  return functions;
}

/** "CDP=", then "TIME=" and "VEL=" for each pick. */
function parseKeyed(file: TextFile): Picks[] {
  const functions: Picks[] = [];
  for (const { line, text } of contentLines(file)) {
    if (/^(desc|\wkeyname)\s*=/i.test(text) || (functions.length === 0 && !/^(cdp|cmp|time)\s*=/i.test(text))) continue;
    const [stray, ...fields] = text.split(/\b([a-z]\w{0,15})\s*=/i);
    if (stray.trim()) throw faultAt(file, line, `${quoted(stray)} is not CDP=, TIME= or VEL=. Remove it.`);
    for (let k = 0; k < fields.length; k += 2) {
      const key = fields[k].toLowerCase();
      const value = numberAt(file, line, fields[k + 1].trim().replace(/[,;]$/, ''));
      const isPlace = key === 'cdp' || key === 'cmp';
      const isNew = isPlace ? value !== functions.at(-1)?.cdp : functions.length === 0;
      if (isNew) functions.push({ line, cdp: isPlace ? value : undefined, times: [], velocities: [] });
      if (key === 'time') functions.at(-1)!.times.push(value);
      else if (key === 'vel' || key === 'vrms') functions.at(-1)!.velocities.push(value);
      else if (!isPlace) throw faultAt(file, line, `${quoted(fields[k])} is not CDP=, TIME= or VEL=. Remove it.`);
    }
  }
  return functions;
}

/** The parameters of sunmo: one "cdp=" list, and a "tnmo=" and a "vnmo=" list for each of its numbers. */
function parseSuParameters(file: TextFile): Picks[] {
  const lists: { key: string; line: number; values: number[] }[] = [];
  let open: number[] | undefined;
  for (const { line, text } of contentLines(file)) {
    for (const word of text.replace(/#.*/, '').match(/[a-z]\w{0,15}\s*=|[^\s,\\"']+/gi) ?? []) {
      const key = word.endsWith('=') ? word.slice(0, -1).trim().toLowerCase() : undefined;
      if (key) open = ['cdp', 'tnmo', 'vnmo'].includes(key) ? [] : undefined;
      else if (/^[<>|]/.test(word)) open = undefined;
      else open?.push(numberAt(file, line, word));
      if (key && open) lists.push({ key, line, values: open });
    }
  }
  const [cdpLists, times, velocities] = ['cdp', 'tnmo', 'vnmo'].map((key) => lists.filter((list) => list.key === key));
  const cdps = cdpLists.flatMap((list) => list.values);
  if (times.length !== velocities.length || (cdps.length || 1) !== velocities.length) {
    throw new InputError(
      `${file.path} has ${cdps.length} cdp numbers, ${times.length} tnmo lists and ${velocities.length} vnmo lists. ` +
        'Give one of each per function.',
    );
  }
  return times.map(({ line, values }, k) => ({ line, cdp: cdps[k], times: values, velocities: velocities[k].values }));
}

export const CARD_FORMATS: readonly CardFormat[] = [
  { sign: /^\s*handvel[\s,;]*\d/i, usualTimeUnit: 'ms', parse: parseHandvel },
  { sign: /\bvnmo\s*=/i, usualTimeUnit: 's', parse: parseSuParameters },
  { sign: /\btime\s*=\s*\d\S*\s+(vel|vrms)\s*=/i, usualTimeUnit: 'ms', parse: parseKeyed },
];
