// Finds a table's header among its title rows, and with it the separator.
import Papa from 'papaparse';
import { InputError } from '../../base/errors.ts';
import { faultAt, quoted, type TextFile } from './decode.ts';
import { spelledNumber } from './spelled-number.ts';
import { unitFactor, wordsOf, type Quantity } from './units.ts';

export interface ColumnKind {
  /** In lower case without spaces or punctuation, best first. */
  readonly names: readonly string[];
  readonly quantity?: Quantity;
  /** For a name that means something else on its own, as "datum" does. */
  readonly needsUnit?: boolean;
  /** For a measure in which 9999 is meant, as in the last time of a velocity function. */
  readonly allowsNines?: boolean;
}

export interface TableKind<Key extends string> {
  readonly columns: Readonly<Record<Key, ColumnKind>>;
  /** A header has all the columns of at least one of these sets. */
  readonly needs: readonly (readonly NoInfer<Key>[])[];
  /** A header that would do, for messages. */
  readonly example: string;
  /** For a list that may come without a header: its columns, for each number of them that is allowed. */
  readonly untitled?: readonly (readonly NoInfer<Key>[])[];
}

export interface Column {
  readonly index: number;
  /** As the file has it. */
  readonly title: string;
  /** From the unit in its title to metres and seconds. */
  readonly factor?: number;
  /** Place of its name among the kind's. */
  readonly rank: number;
}

export interface HeaderRow<Key extends string> {
  /** Counted from 1. */
  readonly line: number;
  /** A space stands for any run of white space. */
  readonly separator: string;
  readonly titles: readonly string[];
  readonly columns: Partial<Record<Key, Column>>;
  /** Whether the file has none, so that the columns go by their order. */
  readonly isAssumed?: boolean;
}

const SEPARATORS = [',', ';', '\t', '|', ' '];
const MAX_TITLE_ROWS = 500;
const MAX_COLUMNS = 1000;
const MAX_TITLE_LENGTH = 80;

export function splitAtSpaces(line: string): string[] {
  return (line.match(/"[^"]*"|\S+/g) ?? []).map((cell) => cell.replace(/^"(.*)"$/, '$1'));
}

/** The ways in which a line may be a row of titles. Aligned columns may have single spaces within a title. */
function titlesIn(line: string, separator: string): string[][] {
  if (separator !== ' ') {
    return line.includes(separator) ? Papa.parse<string[]>(line, { delimiter: separator }).data.slice(0, 1) : [];
  }
  const trimmed = line.trim();
  return [splitAtSpaces(trimmed.replace(/(?<=\S) (?=[([])/g, '')), trimmed.split(/\s{2,}/)];
}

function matchTitle(title: string, index: number, { names, quantity, needsUnit }: ColumnKind): Column | undefined {
  if (title.length > MAX_TITLE_LENGTH) return undefined;
  const [, name, remark = ''] = /^([^([]*)(.*)$/s.exec(title)!;
  const words = wordsOf(name);
  // Shortest name first, so that static_s is in seconds and is not "statics".
  for (let length = 1; length <= words.length; length++) {
    const rank = names.indexOf(words.slice(0, length).join(''));
    if (rank < 0) continue;
    const unit = words.slice(length).join(' ');
    const factor = quantity && unitFactor(quantity, unit || remark);
    if (factor || !(unit || needsUnit)) return { index, title, factor, rank };
  }
  return undefined;
}

function matchColumns<Key extends string>(titles: readonly string[], kind: TableKind<Key>): [Key, Column[]][] {
  const matches = (key: Key): Column[] =>
    titles.flatMap((title, index) => matchTitle(title, index, kind.columns[key]) ?? []).sort((a, b) => a.rank - b.rank);
  return (Object.keys(kind.columns) as Key[])
    .map((key): [Key, Column[]] => [key, matches(key)])
    .filter(([, columns]) => columns.length > 0);
}

function refuseTwins(file: TextFile, line: number, [best, next]: readonly Column[]): void {
  // The same thing in two units is no puzzle.
  if (next?.rank !== best.rank || (best.factor && next.factor && best.factor !== next.factor)) return;
  throw faultAt(file, line, `${quoted(best.title)} and ${quoted(next.title)} name the same column. Rename one.`);
}

/** The titles that begin with the name of a measure that the header lacks, and go on with no unit that is known. */
export function nearMisses<Key extends string>({ titles, columns }: HeaderRow<Key>, kind: TableKind<Key>): string[] {
  const read = new Set(Object.values<Column | undefined>(columns).map((column) => column?.index));
  const names = (Object.keys(kind.columns) as Key[])
    .filter((key) => !columns[key] && kind.columns[key].quantity && !kind.columns[key].needsUnit)
    .flatMap((key) => kind.columns[key].names);
  return titles.filter((title, index) => !read.has(index) && names.includes(wordsOf(title)[0]));
}

function headerAt<Key extends string>(file: TextFile, line: number, kind: TableKind<Key>): HeaderRow<Key> | undefined {
  const text = file.lines[line - 1].replace(/^\s*(#|%|\/\/)+ */, '');
  if (!/[a-df-z]/i.test(text)) return undefined;
  const [best] = SEPARATORS.flatMap((separator) =>
    titlesIn(text, separator)
      .filter((titles) => titles.length <= MAX_COLUMNS)
      .map((titles) => ({ separator, titles: titles.map((title) => title.trim()) })),
  )
    .map((reading) => ({ ...reading, found: matchColumns(reading.titles, kind) }))
    .filter(({ found }) => kind.needs.some((keys) => keys.every((key) => found.some(([has]) => has === key))))
    // A row with other separators in it is split at spaces only if that leaves nothing over.
    .filter(
      ({ found, titles, separator }) => separator !== ' ' || !/[,;|]/.test(text) || found.length === titles.length,
    )
    .sort((a, b) => b.found.length - a.found.length || a.titles.length - b.titles.length);
  if (!best) return undefined;
  for (const [, columns] of best.found) refuseTwins(file, line, columns);
  const columns = Object.fromEntries(best.found.map(([key, [column]]) => [key, column])) as HeaderRow<Key>['columns'];
  return { line, separator: best.separator, titles: best.titles, columns };
}

/** Says which column is missing from the line that comes nearest to being a header. */
function noHeader<Key extends string>(file: TextFile, kind: TableKind<Key>): InputError {
  const size = (row: HeaderRow<Key>): number => Object.keys(row.columns).length;
  const [nearest] = file.lines
    .slice(0, MAX_TITLE_ROWS)
    .flatMap((_, k) => headerAt(file, k + 1, { ...kind, needs: kind.needs.flat().map((key) => [key]) }) ?? [])
    .filter((row) => size(row) >= Math.min(2, row.titles.length / 3))
    .sort((a, b) => size(b) - size(a));
  if (!nearest)
    return new InputError(`${file.path} has no header row that names its columns. Add one such as "${kind.example}".`);
  const nameOf = ({ names }: ColumnKind): string =>
    names.find((name) => wordsOf(kind.example).includes(name)) ?? names[0];
  const gaps = kind.needs.map((keys) =>
    keys.filter((key) => !nearest.columns[key]).map((key) => nameOf(kind.columns[key])),
  );
  const fewest = Math.min(...gaps.map((gap) => gap.length));
  const wanted = new Set(gaps.filter((gap) => gap.length === fewest).map((gap) => gap.map(quoted).join(' and ')));
  return faultAt(
    file,
    nearest.line,
    `the header has no ${[...wanted].slice(0, 2).join(' or ')} column. Add or retitle one, as in "${kind.example}".`,
  );
}

/** The header that a list of bare numbers would have, as if it stood on the line before them. */
function assumedHeader<Key extends string>(file: TextFile, { untitled }: TableKind<Key>): HeaderRow<Key> | undefined {
  for (const [line, text] of file.lines.slice(0, untitled ? MAX_TITLE_ROWS : 0).entries()) {
    // A comma that no space follows may be a decimal mark, so it comes last.
    for (const separator of [';', '|', ...(/,\s/.test(text) ? [] : [' ']), ',']) {
      const cells = separator === ' ' ? splitAtSpaces(text) : (titlesIn(text, separator)[0] ?? []);
      const filled = cells.slice(0, cells.findLastIndex((cell) => cell.trim()) + 1);
      const titles = untitled!.find((keys) => keys.length === filled.length);
      if (!titles || !filled.every((cell) => spelledNumber(cell.trim())?.suffix === '')) continue;
      const columns: Record<string, Column> = Object.fromEntries(
        titles.map((title, index) => [title, { index, title, rank: 0 }]),
      );
      return { line, separator, titles, columns: columns as HeaderRow<Key>['columns'], isAssumed: true };
    }
  }
  return undefined;
}

/**
 * A title may name the columns too, so the header is the line that names most of them, and the last such before data.
 */
export function findHeader<Key extends string>(file: TextFile, kind: TableKind<Key>): HeaderRow<Key> {
  const size = (row?: HeaderRow<Key>): number => Object.keys(row?.columns ?? {}).length;
  let header: HeaderRow<Key> | undefined;
  for (let line = 1; line <= Math.min(MAX_TITLE_ROWS, file.lines.length); line++) {
    const candidate = headerAt(file, line, kind);
    if (candidate && size(candidate) >= size(header)) header = candidate;
    else if (header && /^[^#]*\d[^#]*[,;|\s][\s"]*[-+]?\d/.test(file.lines[line - 1].slice(0, 200))) break;
  }
  header ??= assumedHeader(file, kind);
  if (header) return header;
  throw noHeader(file, kind);
}
