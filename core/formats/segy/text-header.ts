import { TEXT_HEADER_BYTES } from '../trace-file.ts';

const COLUMNS = 80;
const CARDS = 40;
/** The last two cards name the revision and end the header. */
export const FREE_CARDS = CARDS - 2;

/** Runs of EBCDIC (code page 37) codes that stand for printable ASCII, each by its first code. */
const EBCDIC_RUNS: readonly [number, string][] = [
  [0x40, ' '],
  [0x4b, '.<(+|&'],
  [0x5a, '!$*);'],
  [0x60, '-/'],
  [0x6b, ',%_>?'],
  [0x79, '`:#@\'="'],
  [0x81, 'abcdefghi'],
  [0x91, 'jklmnopqr'],
  [0xa1, '~stuvwxyz'],
  [0xb0, '^'],
  [0xba, '[]'],
  [0xc0, '{ABCDEFGHI'],
  [0xd0, '}JKLMNOPQR'],
  [0xe0, '\\'],
  [0xe2, 'STUVWXYZ'],
  [0xf0, '0123456789'],
];
const FROM_EBCDIC = new Map(
  EBCDIC_RUNS.flatMap(([first, run]) => run.split('').map((character, k) => [first + k, character] as const)),
);
const TO_EBCDIC = new Map([...FROM_EBCDIC].map(([code, character]) => [character, code]));

const isAscii = (code: number): boolean => code >= 0x20 && code < 0x7f;

function countOf(bytes: Uint8Array, test: (code: number) => boolean): number {
  let count = 0;
  for (const code of bytes) if (test(code)) count++;
  return count;
}

/** An EBCDIC space is an ASCII "@", which is rare in real text, so it counts for EBCDIC alone. */
export function isEbcdic(bytes: Uint8Array): boolean {
  return countOf(bytes, (code) => FROM_EBCDIC.has(code)) > countOf(bytes, (code) => isAscii(code) && code !== 0x40);
}

/** Trace headers are mostly zeros, and text has none. */
export function looksLikeText(bytes: Uint8Array): boolean {
  const printable = Math.max(
    countOf(bytes, (code) => isAscii(code) || code === 0x0a || code === 0x0d || code === 0x09),
    countOf(bytes, (code) => FROM_EBCDIC.has(code)),
  );
  return !bytes.includes(0) && printable >= 0.9 * bytes.length;
}

/** Decodes EBCDIC or ASCII, a character for each byte. What cannot be printed becomes a space. */
export function decodeText(bytes: Uint8Array): string {
  const decode = isEbcdic(bytes)
    ? (code: number): string => FROM_EBCDIC.get(code) ?? ' '
    : (code: number): string => (isAscii(code) || code >= 0xa0 ? String.fromCharCode(code) : ' ');
  return Array.from(bytes, decode).join('');
}

/** The 40 lines of a text header. */
export function decodeCards(bytes: Uint8Array): string[] {
  const text = decodeText(bytes);
  return Array.from({ length: CARDS }, (_, card) => text.slice(card * COLUMNS, (card + 1) * COLUMNS).trimEnd());
}

/** An EBCDIC text header. Long lines are wrapped, and what does not fit in 38 cards is left out. */
export function encodeCards(lines: readonly string[], revision = 1): Uint8Array {
  const plain = (line: string): string => line.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\s/g, ' ');
  const wrapped = lines.flatMap((line) => plain(line).match(/.{1,76}(?= |$)|.{76}/g) ?? ['']);
  const named = ['', 'SEG Y REV1', 'SEG-Y_REV2.0'][revision] ?? '';
  const cards = [...Array.from({ length: FREE_CARDS }, (_, k) => wrapped[k] ?? ''), named, 'END TEXTUAL HEADER'];
  const text = cards.map((card, k) => `C${String(k + 1).padStart(2)} ${card.trimStart()}`.padEnd(COLUMNS)).join('');
  return Uint8Array.from({ length: TEXT_HEADER_BYTES }, (_, k) => TO_EBCDIC.get(text[k]) ?? TO_EBCDIC.get('?')!);
}
