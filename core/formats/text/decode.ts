// The one place where a text file's bytes become lines.
import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { explainFileError, InputError } from '../../base/errors.ts';
import { refuseLockedFile } from '../../base/locked-files.ts';

export const MAX_TEXT_BYTES = 256 * 2 ** 20;
const MAX_TEXT_LINES = 4_000_000;
export const MAX_LINE_LENGTH = 65_536;

export interface TextOptions {
  /** For a file that is neither UTF-8 nor marked as UTF-16 or UTF-32, such as windows-1251. */
  readonly encoding?: string;
}

export interface TextFile {
  readonly path: string;
  readonly lines: readonly string[];
  /** True when the file is in a code page that nobody named, so letters outside ASCII may be wrong. */
  readonly encodingGuessed: boolean;
}

const GUESSED_CODE_PAGE = 'windows-1252';

// UTF-32's little-endian mark begins with UTF-16's, so it comes first.
const BYTE_ORDER_MARKS = {
  'utf-32le': 'fffe0000',
  'utf-32be': '0000feff',
  'utf-16le': 'fffe',
  'utf-16be': 'feff',
  'utf-8': 'efbbbf',
};

const NOT_TEXT = {
  '504b0304': 'a workbook or a zip archive. Save the sheet as CSV, or unpack the archive',
  d0cf11e0: 'a workbook. Save the sheet as CSV',
  '1f8b': 'compressed with gzip. Unpack it',
};

/** An error at a line of a file, counted from 1. */
export function faultAt({ path }: { readonly path: string }, line: number, message: string): InputError {
  return new InputError(`${path}, line ${line}: ${message}`);
}

/** Text from a file, short enough for a message. */
export function quoted(text: string): string {
  const line = text.replace(/[\r\n]+/g, ' ');
  return `"${line.length > 40 ? `${line.slice(0, 40)}...` : line}"`;
}

/** Unmarked UTF-16 shows itself by a zero in every other byte, since tables are mostly ASCII. */
function unmarkedUtf16(bytes: Buffer): string | undefined {
  const head = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [place, byte] of head.entries()) if (byte === 0) zeros[place % 2]++;
  if (Math.max(...zeros) < head.length / 4 || Math.min(...zeros) > head.length / 50) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function decodeUtf32(bytes: Buffer, littleEndian: boolean): string {
  const units = Buffer.alloc(bytes.length);
  let length = 0;
  for (let place = 0; place + 4 <= bytes.length; place += 4) {
    const code = littleEndian ? bytes.readUInt32LE(place) : bytes.readUInt32BE(place);
    length += units.write(code <= 0x10ffff ? String.fromCodePoint(code) : '\ufffd', length, 'utf16le');
  }
  return units.toString('utf16le', 0, length);
}

function decodeAs(encoding: string, bytes: Buffer): string {
  if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding !== 'utf-32be');
  try {
    return new TextDecoder(encoding).decode(bytes);
  } catch {
    throw new InputError(`There is no encoding named ${quoted(encoding)}. Give one such as windows-1252 or shift_jis.`);
  }
}

function splitLines(path: string, text: string): string[] {
  // DOS ends a file with Ctrl-Z, tape copies pad it with zeros, and joined files carry marks in the middle.
  let end = text.length;
  while (end > 0 && '\0\x1a'.includes(text[end - 1])) end--;
  const body = text.slice(0, end).replaceAll('\ufeff', '');
  const lines = body.split(/\r\r?\n|[\n\r\u0085\u2028]/, MAX_TEXT_LINES + 1);
  if (lines.length > MAX_TEXT_LINES) {
    throw new InputError(`${path} has more than ${MAX_TEXT_LINES} lines, which is the limit for a table. Split it.`);
  }
  const binary = lines.findIndex((line) => line.includes('\0'));
  if (binary >= 0)
    throw faultAt({ path }, binary + 1, 'it holds a zero byte, so this is not a text file, or is damaged.');
  const long = lines.findIndex((line) => line.length > MAX_LINE_LENGTH);
  if (long >= 0) throw faultAt({ path }, long + 1, `it is over ${MAX_LINE_LENGTH} characters long. Is this a table?`);
  return lines;
}

export function decodeText(path: string, bytes: Buffer, options: TextOptions = {}): TextFile {
  const opening = bytes.toString('hex', 0, 4);
  const other = Object.entries(NOT_TEXT).find(([signature]) => opening.startsWith(signature));
  if (other) throw new InputError(`${path} is ${other[1]}.`);
  const known =
    Object.entries(BYTE_ORDER_MARKS).find(([, mark]) => opening.startsWith(mark))?.[0] ??
    unmarkedUtf16(bytes) ??
    (isUtf8(bytes) ? 'utf-8' : options.encoding);
  const lines = splitLines(path, decodeAs(known ?? GUESSED_CODE_PAGE, bytes));
  if (lines.every((line) => !line.trim())) throw new InputError(`${path} is empty.`);
  return { path, lines, encodingGuessed: !known };
}

export function readText(path: string, options: TextOptions = {}): TextFile {
  refuseLockedFile(path);
  try {
    const status = statSync(path);
    // A device or a pipe has no size to check, and may never end.
    if (!status.isFile() && !status.isDirectory()) throw new InputError(`${path} is not a file. Save it as one first.`);
    if (status.size > MAX_TEXT_BYTES) {
      throw new InputError(`${path} is over ${MAX_TEXT_BYTES / 2 ** 20} MB, which is the limit for a table. Split it.`);
    }
    return decodeText(path, readFileSync(path), options);
  } catch (error) {
    throw explainFileError(error, 'read', path);
  }
}
