export type DecimalMark = '.' | ',';

/** A number as someone wrote it. "1,234" has two values, one for each decimal mark; "1,5" has one, and shows the mark. */
export interface SpelledNumber {
  readonly value: Readonly<Partial<Record<DecimalMark, number>>>;
  /** What followed the digits, such as "ms". */
  readonly suffix: string;
}

const WHOLE = /^[+-]?\d+$/;
/** The usual case, which needs none of the work below. */
const PLAIN_DECIMAL = /^-?(\d+\.(\d\d?|\d{4,})|(0|\d{4,})\.\d+)$/;
const PARTS = /^([+-]?)\s*([\d.,](?:[\d.,]|[ '’](?=\d))*)(?:[ed]([+-]?\d+))?(-?)\s*(\p{L}[\p{L}/]*)?$/iu;
const DIGITS: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(?:[, '’]\d{3})+|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(\d*))?$/,
  ',': /^(\d*|[1-9]\d{0,2}(?:[. '’]\d{3})+)(?:,(\d*))?$/,
};
/** Longer than any number, and short enough that no pattern takes long. */
const MAX_LENGTH = 64;

/** Takes signs before or after, brackets for a negative, exponents, and groups of thousands. */
export function spelledNumber(cell: string): SpelledNumber | undefined {
  if (cell.length > MAX_LENGTH) return undefined;
  if (WHOLE.test(cell)) return { value: { '.': Number(cell), ',': Number(cell) }, suffix: '' };
  if (PLAIN_DECIMAL.test(cell)) return { value: { '.': Number(cell) }, suffix: '' };
  const plain = cell
    .normalize('NFKC')
    .replace(/[\u2010-\u2014\u2212]/g, '-')
    .replace(/^'/, '')
    .replace(/^\((.*)\)$/, '-$1')
    .trim();
  const [, sign, digits, exponent = '0', lateSign, suffix = ''] = PARTS.exec(plain) ?? [];
  if (digits === undefined || (sign && lateSign) || !/\d/.test(digits)) return undefined;
  const value: Partial<Record<DecimalMark, number>> = {};
  for (const mark of ['.', ','] as const) {
    const [, whole, fraction = ''] = DIGITS[mark].exec(digits) ?? [];
    const number = Number(`${sign || lateSign}0${whole?.replace(/\D/g, '')}.${fraction}e${exponent}`);
    if (Number.isFinite(number)) value[mark] = number;
  }
  return (value['.'] ?? value[',']) === undefined ? undefined : { value, suffix };
}

/** The decimal marks that some of the cells can only have been written with. */
export function marksShown(cells: Iterable<string>): DecimalMark[] {
  const shown = new Set<DecimalMark>();
  for (const cell of cells) {
    const value = spelledNumber(cell)?.value;
    if (value && value['.'] === undefined) shown.add(',');
    if (value && value[','] === undefined) shown.add('.');
  }
  return [...shown];
}

/** A number in a format that has no groups of thousands, so a comma can only be a decimal mark. NaN if it is none. */
export function ungroupedNumber(text: string): number {
  const plain = text.replace(',', '.').replace('\u2212', '-');
  const value = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
  return Number.isFinite(value) ? value : NaN;
}

/** The same for every spelling of a name: letters in one case, and numbers such as 0101 and 101.00 by their value. */
export function nameKey(name: string): string {
  const text = name.normalize('NFC').trim();
  if (text.includes(':')) return text.split(':').map(nameKey).join(':');
  return /^[+-]?\d{1,15}([.,]\d*(e\+?\d+)?)?$/i.test(text) ? String(ungroupedNumber(text)) : text.toLowerCase();
}
