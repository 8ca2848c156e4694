// Files that are given in place of traces, and what to do with each.
import type { ByteReader } from './file-bytes.ts';

const SIGNATURES = {
  'SQLite format 3': 'a database. If it is a project, open it as one',
  'PK\x03\x04': 'a zip archive or a workbook. Unpack it',
  '\x1f\x8b': 'compressed with gzip. Unpack it',
  '\x89HDF': 'an HDF5 file. Export its traces as SEG-Y',
};

/** Bytes 3-4 of a SEG-D general header, in binary-coded decimal: multiplexed formats begin with 0. */
const SEG_D_FORMAT = /^[089]0(15|22|24|36|38|42|44|48|58|80)$/;

/** The file number, format code, year and day are decimal digits; a file number of FFFF points to a longer one. */
function isSegD(head: Buffer): boolean {
  const digits = head.toString('hex', 0, 13);
  const day = Number(digits.slice(23));
  return /^(\d{4}|ffff)/.test(digits) && SEG_D_FORMAT.test(digits.slice(4, 8)) && day >= 1 && day <= 366;
}

/**
 * What a file is and what to do with it, to follow "NAME is", if it is of a known kind that holds no traces to read.
 */
export function otherKindOf(reader: ByteReader): string | undefined {
  const head = Buffer.from(reader.read(0, 32));
  const text = head.toString('latin1');
  if (isSegD(head)) {
    return head[2] === 0
      ? `multiplexed SEG-D (format ${head.toString('hex', 2, 4)}), which is not read. Demultiplex it`
      : 'SEG-D, but its headers are damaged or cut short: byte 28 and those after it lead to no channel set. Copy it from the recorder again';
  }
  return Object.entries(SIGNATURES).find(([opening]) => text.startsWith(opening))?.[1];
}
