// pyGIMLi's traveltime file: a list of points, then a row for each pick with the numbers of its two points.
import { InputError } from '../../base/errors.ts';
import { faultAt, quoted, type TextFile } from './decode.ts';

export interface SgtPick {
  /** Of the file, counted from 1. */
  readonly line: number;
  /** Places among the points, counted from 0. */
  readonly source: number;
  readonly receiver: number;
  /** Seconds, as recorded; NaN if marked as not valid. */
  readonly time: number;
}

export interface Sgt {
  /** Two or three numbers each. On a line, one is the distance and another the elevation. */
  readonly points: readonly (readonly number[])[];
  readonly picks: readonly SgtPick[];
}

/** A column of our own, which pyGIMLi keeps and ignores: what was added to a time to bring its shot to the surface. */
export const ADDED_TIME = 'added';

const dataOf = (text: string): string[] => text.split('#')[0].split(/\s+/).filter(Boolean);

/** By its content: a count that stands alone, that many rows of two or three numbers, and another count. */
export function looksLikeSgt({ lines }: TextFile): boolean {
  const first = lines.findIndex((text) => dataOf(text).length > 0);
  if (!/^\d+$/.test(dataOf(lines[first] ?? '').join(' '))) return false;
  const rows = lines
    .slice(first + 1)
    .map(dataOf)
    .filter((cells) => cells.length > 0);
  const count = Number(dataOf(lines[first])[0]);
  return rows[count]?.length === 1 && rows[0].length > 1 && rows[0].every((cell) => Number.isFinite(Number(cell)));
}

interface Block {
  readonly titles: string[];
  readonly rows: { readonly line: number; readonly values: number[] }[];
}

/** The points and the picks. Each block is a count, perhaps a comment that titles its columns, and that many rows. */
function blocksOf(file: TextFile): Block[] {
  const lines = file.lines.map((text, index) => {
    const [data, ...remarks] = text.split('#');
    const words = (part: string): string[] => part.toLowerCase().split(/\s+/).filter(Boolean);
    return { line: index + 1, cells: words(data), remark: words(remarks.join(' ')) };
  });
  const filled = lines.filter(({ cells }) => cells.length > 0);
  let next = 0;
  return ['points', 'picks'].map((name) => {
    const opening = filled[next++];
    if (!opening) throw new InputError(`${file.path} ends before its ${name}. Save it again whole.`);
    const count = Number(opening.cells.join(' '));
    if (!Number.isInteger(count) || count < 1) {
      throw faultAt(file, opening.line, `the number of ${name} should stand here alone. Check the count before it.`);
    }
    const rows = filled.slice(next, (next += count)).map(({ line, cells }) => {
      const wrong = cells.find((cell) => !Number.isFinite(Number(cell)));
      if (wrong) throw faultAt(file, line, `${quoted(wrong)} is not a number. Write it with a decimal point.`);
      return { line, values: cells.map(Number) };
    });
    if (rows.length < count) {
      throw faultAt(
        file,
        opening.line,
        `it promises ${count} ${name}, and ${rows.length} follow. Save it again whole.`,
      );
    }
    const remarks = lines.slice(opening.line, rows[0].line - 1).map(({ remark }) => remark);
    return { titles: remarks.findLast((words) => words.includes('x') || words.includes('s')) ?? [], rows };
  });
}

export function parseSgt(file: TextFile): Sgt {
  const [points, rows] = blocksOf(file);
  const titles = rows.titles.length ? rows.titles : ['s', 'g', 't'];
  const [s, g, valid, added] = ['s', 'g', 'valid', ADDED_TIME].map((title) => titles.indexOf(title));
  const t = titles.findIndex((title) => /^t(\/m?s)?$/.test(title));
  if (Math.min(s, g, t) < 0) throw faultAt(file, rows.rows[0].line - 1, 'the picks need the columns s, g and t.');
  const picks = rows.rows.map(({ line, values }) => {
    if (values.length < titles.length) throw faultAt(file, line, `it needs a number for each of ${titles.join(' ')}.`);
    const [source, receiver] = [values[s] - 1, values[g] - 1];
    if (!points.rows[source] || !points.rows[receiver])
      throw faultAt(file, line, `its points must be numbered from 1 to ${points.rows.length}. Correct them.`);
    const time = values[valid] === 0 ? NaN : values[t] / (titles[t] === 't/ms' ? 1000 : 1) - (values[added] ?? 0);
    return { line, source, receiver, time };
  });
  return { points: points.rows.map(({ values }) => values), picks };
}

/**
 * Whether the points lie over an area or along a slanting line, with elevations third. Otherwise they are a profile.
 */
export function isOnMap({ points }: Sgt): boolean {
  return [1, 2].every((axis) => points.some((point) => point[axis] !== points[0][axis]));
}

/** The column of the elevations. pyGIMLi's profiles have them second, and may have a third of zeros. */
export function elevationAxis({ points }: Sgt): number {
  return points.some((point) => point[2] !== points[0][2]) ? 2 : 1;
}
