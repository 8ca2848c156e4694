import type { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import { nullMarkersIn } from '../null-markers.ts';
import { unguard } from './csv.ts';
import { faultAt, quoted, type TextFile, type TextOptions } from './decode.ts';
import { findHeader, nearMisses, type Column, type HeaderRow, type TableKind } from './header-row.ts';
import { dataRows, type Row } from './rows.ts';
import { marksShown, spelledNumber, type DecimalMark } from './spelled-number.ts';
import { unitFactor } from './units.ts';

export interface TableOptions extends TextOptions {
  /** Needed only where the numbers themselves do not show it. */
  readonly decimal?: 'point' | 'comma';
}

/** A column of numbers, with NaN for a blank or a null marker. */
export interface Numbers {
  readonly values: Float64Array;
  /** From the unit that the file names to metres and seconds; undefined where it names none. */
  readonly factor?: number;
}

const BLANK = /^(|-|--|–|—|\?|na|n\/a|#n\/a|nan|null|none)$/i;

/** A delimited table whose columns are known by their titles. */
export class Table<Key extends string> {
  readonly file: TextFile;
  readonly warnings: string[] = [];
  readonly #kind: TableKind<Key>;
  readonly #header: HeaderRow<Key>;
  readonly #rows: readonly Row[];
  readonly #unitsRow: Row | undefined;
  readonly #givenMark: DecimalMark | undefined;

  constructor(file: TextFile, kind: TableKind<Key>, { decimal }: TableOptions = {}) {
    this.file = file;
    this.#kind = kind;
    this.#header = findHeader(file, kind);
    this.#givenMark = decimal && (decimal === 'comma' ? ',' : '.');
    const rows = dataRows(file, this.#header);
    const namesUnit = (Object.keys(this.#header.columns) as Key[]).some((key) => this.#unitIn(rows[0], key));
    const isUnitsRow = namesUnit && rows.length > 1 && !rows[0].cells.some(spelledNumber);
    this.#unitsRow = isUnitsRow ? rows.shift() : undefined;
    this.#rows = rows;
    for (const title of nearMisses(this.#header, kind)) {
      this.warnings.push(
        `${file.path}: the column ${quoted(title)} is not read. To have it read, leave only a name and a unit in its title.`,
      );
    }
  }

  get rowCount(): number {
    return this.#rows.length;
  }

  has(...keys: Key[]): boolean {
    return keys.every((key) => key in this.#header.columns);
  }

  /** Whether the columns were taken by their order, for want of titles that name them. */
  get isUntitled(): boolean {
    return this.#header.isAssumed === true;
  }

  /** The lines above the header. */
  get notes(): readonly string[] {
    return this.file.lines.slice(0, this.#header.line - 1);
  }

  /** The columns that are not of the table's kind. */
  get unread(): { title: string; cells: () => string[] }[] {
    const read = new Set(Object.values<Column | undefined>(this.#header.columns).map((column) => column?.index));
    return this.#header.titles.flatMap((title, index) =>
      title && !read.has(index) ? { title, cells: () => this.#cells({ index }) } : [],
    );
  }

  /** As the file has it; blank for a column that the table lacks. */
  titleOf(key: Key): string {
    return this.#header.columns[key]?.title ?? '';
  }

  lineOf(row: number): number {
    return this.#rows[row].line;
  }

  fault(row: number, message: string): InputError {
    return faultAt(this.file, this.lineOf(row), message);
  }

  /** Blank throughout for a column that the table lacks. */
  texts(key: Key): string[] {
    const texts = this.#cells(this.#header.columns[key]).map(unguard);
    const doubtful = this.file.encodingGuessed ? texts.findIndex((text) => /\P{ASCII}/u.test(text)) : -1;
    if (doubtful >= 0) {
      const advice = `${quoted(texts[doubtful])} was read as windows-1252. If that is wrong, give --table-encoding.`;
      this.warnings.push(this.fault(doubtful, advice).message);
    }
    return texts;
  }

  /** To metres and seconds, from the unit in the column's title or under it. */
  factorOf(key: Key): number | undefined {
    const column = this.#header.columns[key];
    return column && (column.factor ?? this.#unitIn(this.#unitsRow, key));
  }

  /** NaN throughout for a column that the table lacks. */
  numbers(key: Key): Numbers {
    const column = this.#header.columns[key];
    const { quantity, allowsNines } = this.#kind.columns[key];
    const cells = this.#cells(column);
    if (!column) return { values: new Float64Array(cells.length).fill(NaN) };
    if (quantity && /\bdeg|°/i.test(column.title)) {
      throw faultAt(this.file, this.#header.line, `${quoted(column.title)} is in degrees. Give map coordinates.`);
    }
    let factor = this.factorOf(key);
    let mark: DecimalMark | undefined;
    const values = Float64Array.from(cells, (cell, row) => {
      if (BLANK.test(cell)) return NaN;
      const { value, suffix } = spelledNumber(unguard(cell)) ?? {};
      const own = suffix && quantity ? unitFactor(quantity, suffix) : undefined;
      factor ??= own;
      if (!value || (suffix && (!own || own !== factor))) {
        throw this.fault(row, `${quoted(cell)} under ${quoted(column.title)} is not a number in its unit. Correct it.`);
      }
      const [point = value[',']!, comma = point] = [value['.'], value[',']];
      return point === comma ? point : value[(mark ??= this.#decimalMark(cells, row))]!;
    });
    if (quantity) this.#blankMarkers(column, values, allowsNines);
    return { values, factor };
  }

  /** Like `numbers`, and a blank is an error. */
  filledNumbers(key: Key): Numbers {
    const numbers = this.numbers(key);
    const blank = numbers.values.findIndex(Number.isNaN);
    if (blank < 0) return numbers;
    throw this.fault(
      blank,
      `${quoted(this.#header.columns[key]?.title ?? key)} is blank, or a null marker. Fill it, or remove the row.`,
    );
  }

  #cells(column: Pick<Column, 'index'> | undefined): string[] {
    return this.#rows.map(({ cells }) => (column && cells[column.index]) ?? '');
  }

  #blankMarkers({ title }: Column, values: Float64Array, allowsNines = false): void {
    for (const marker of nullMarkersIn(values)) {
      if (allowsNines && marker > 0) continue;
      const rows = [...values.keys()].filter((row) => values[row] === marker);
      for (const row of rows) values[row] = NaN;
      const lines = numbered(
        'line',
        rows.map((row) => this.lineOf(row)),
      );
      this.warnings.push(
        `${this.file.path}, ${lines}: ${marker} under ${quoted(title)} is a null marker, and is read as a blank.`,
      );
    }
  }

  #unitIn(row: Row | undefined, key: Key): number | undefined {
    const { quantity } = this.#kind.columns[key];
    return quantity && unitFactor(quantity, row?.cells[this.#header.columns[key]!.index] ?? '');
  }

  /** Settles a cell such as 1,234 by the rest of its column, and failing that by the other columns of measures. */
  #decimalMark(cells: readonly string[], row: number): DecimalMark {
    if (this.#givenMark) return this.#givenMark;
    let shown = marksShown(cells);
    if (shown.length === 0) {
      const measures = (Object.keys(this.#header.columns) as Key[]).filter((key) => this.#kind.columns[key].quantity);
      shown = marksShown(measures.flatMap((key) => this.#cells(this.#header.columns[key])));
    }
    if (shown.length === 1) return shown[0];
    // Semicolons are what a spreadsheet writes where points group thousands.
    if (shown.length === 0 && this.#header.separator !== ';' && !cells.some((cell) => cell.includes(','))) return '.';
    throw this.fault(
      row,
      `${quoted(cells[row])} may have decimals or thousands. Give --table-decimal point or --table-decimal comma.`,
    );
  }
}
