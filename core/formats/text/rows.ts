import Papa from 'papaparse';
import { InputError } from '../../base/errors.ts';
import { faultAt, type TextFile } from './decode.ts';
import { splitAtSpaces, type HeaderRow } from './header-row.ts';
import { spelledNumber } from './spelled-number.ts';

export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly string[];
}

/** Lower than the limits for any text, since each cell takes far more memory than its characters. */
const MAX_ROWS = 1_000_000;
const MAX_CELLS = 16_000_000;

/** A spreadsheet's error values begin with # too. */
const COMMENT = /^(#(?!N\/A|[A-Z/0]+[!?]$)|\/\/)/;
const SUMMARY = /^((grand |sub)?totals?|sum|mean|average):?$/i;
const RULE = /^([-=_+:\s]*|```\w*)$/;
/** Zero-width spaces and direction marks, which come along with pasted text. */
const INVISIBLE = /[\u200b\u200e\u200f\u2060]/g;

function tidy(cell: string): string {
  return cell.replace(INVISIBLE, '').trim();
}

function splitRows(file: TextFile, { line: headerLine, separator }: HeaderRow<string>): Row[] {
  // A comment may hold a lone quote, which would swallow the rows after it.
  const lines = file.lines.slice(headerLine).map((text) => (text.startsWith('# ') ? '' : text));
  if (separator === ' ') return lines.map((text, k) => ({ line: headerLine + 1 + k, cells: splitAtSpaces(text) }));
  // Typed tables put a space after the separator, and a quote counts only as a cell's first character.
  const body = lines.join('\n').replace(new RegExp(`("[^"\n]*")|(?<=^|[${separator}]) +(?=")`, 'gm'), '$1');
  const { data, errors } = Papa.parse<string[]>(body, { delimiter: separator, newline: '\n' });
  let next = headerLine + 1;
  const rows = data.map((cells) => {
    const line = next++;
    for (const cell of cells) if (cell.includes('\n')) next += cell.split('\n').length - 1;
    return { line, cells: cells.map(tidy) };
  });
  if (errors.length === 0) return rows;
  throw faultAt(
    file,
    rows[errors[0].row ?? 0]?.line ?? next,
    'a quotation mark is not closed. Close it, or remove it.',
  );
}

function checkWidth(file: TextFile, { titles, separator }: HeaderRow<string>, { line, cells }: Row): void {
  const filled = cells.findLastIndex(Boolean) + 1;
  // Without separators, a blank cell moves the others to the left.
  if (separator === ' ' ? filled === titles.length : filled <= titles.length) return;
  const cure = separator === ',' ? 'If commas mark decimals, separate the cells with semicolons' : 'Make them agree';
  throw faultAt(file, line, `it has ${filled} cells and the header has ${titles.length}. ${cure}.`);
}

/** A total, or a sentence. A row of data typed with the wrong separator is mostly numbers, and is not one. */
function isClosingRemark({ cells }: Row): boolean {
  if (SUMMARY.test(cells.find(Boolean)!)) return true;
  const words = cells[0].split(/[\s;|]+|, ?/);
  const numbers = words.filter(spelledNumber).length;
  return !cells.slice(1).some(Boolean) && cells[0].includes(' ') && words.length - numbers >= Math.max(2, numbers);
}

/** The rows under the header, without blanks, comments, rules, repeats of the header, totals and closing remarks. */
export function dataRows(file: TextFile, header: HeaderRow<string>): Row[] {
  const mostRows = Math.min(MAX_ROWS, Math.floor(MAX_CELLS / header.titles.length));
  if (file.lines.length - header.line > mostRows + 1) {
    throw new InputError(`${file.path} has more than ${mostRows} rows, which is the limit for a table this wide.`);
  }
  const repeatsHeader = (cells: readonly string[]): boolean =>
    header.titles.every((title, index) => title === (cells[index] ?? ''));
  const rows = splitRows(file, header).filter(
    ({ cells }) => !cells.every((cell) => RULE.test(cell)) && !COMMENT.test(cells[0]) && !repeatsHeader(cells),
  );
  while (rows.length && isClosingRemark(rows.at(-1)!)) rows.pop();
  if (rows.length === 0) throw new InputError(`${file.path} has a header and no rows under it.`);
  for (const row of rows) checkWidth(file, header, row);
  return rows;
}
