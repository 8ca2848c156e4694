// What a trace header says of each end of its trace: the source, or the receiver.
import { EXACT_WORDS, hasExactWords, isConverted } from '../../formats/converted.ts';
import { viewOf } from '../../formats/file-bytes.ts';
import { decodeText } from '../../formats/segy/text-header.ts';
import { EXTENSION_FIELDS, EXTENSION_NAME, RECEIVER_POINT, TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';
import { readWord, scaled, validTimeScalar, WORD_BYTES, type Word } from '../../formats/segy/words.ts';
import { TRACE_HEADER_BYTES, type TraceFile } from '../../formats/trace-file.ts';
import type { ImportOptions } from './parameters.ts';
import type { Side } from '../survey.ts';
import { RowSet } from './row-set.ts';
import type { WordCodings } from './word-coding.ts';

/** The columns of an end. Lengths are in the file's unit and times in ms; x and y are not yet scaled. */
// prettier-ignore
export const END = {
  x: 0, y: 1, scalar: 2, units: 3, elevation: 4, depth: 5, uphole: 6, static: 7, point: 8, line: 9, index: 10,
} as const;
export const END_COLUMNS = Object.keys(END).length;

type EndWords = Partial<Record<keyof typeof END | 'elevationScalar' | 'timeScalar', Word>>;

interface Reading {
  readonly file: TraceFile;
  readonly options: ImportOptions;
  readonly codings: WordCodings;
}

function standardWords({ file, options, codings }: Reading, side: Side): EndWords {
  const [x, y, elevation] = (['X', 'Y', 'Elevation'] as const).map((name) => ({
    byte: options[`${side}${name}Byte`] ?? TRACE_FIELDS[`${side}${name}`].byte,
    type: name === 'Elevation' ? codings.heights : codings.coordinates,
  }));
  const usualPoint = side === 'source' ? TRACE_FIELDS.sourcePoint : isConverted(file) ? RECEIVER_POINT : undefined;
  const pointByte = options[`${side}PointByte`] ?? usualPoint?.byte;
  const { line, point, index } = EXACT_WORDS[side];
  return {
    x,
    y,
    elevation,
    scalar: TRACE_FIELDS.coordinateScalar,
    units: TRACE_FIELDS.coordinateUnits,
    uphole: TRACE_FIELDS[`${side}Uphole`],
    static: TRACE_FIELDS[`${side}Static`],
    elevationScalar: TRACE_FIELDS.elevationScalar,
    ...(side === 'source' && { depth: { byte: TRACE_FIELDS.sourceDepth.byte, type: codings.heights } }),
    ...(pointByte && { point: { byte: pointByte, type: 'int32' } }),
    ...(hasExactWords(file) && !options[`${side}PointByte`] && { line, point, index }),
    ...(file.kind !== 'su' && { timeScalar: TRACE_FIELDS.timeScalar }),
  };
}

/** Revision 2 and converted files may give positions again, in double precision and without scalars. */
function extensionWords({ file, options }: Reading, side: Side): EndWords {
  if (isConverted(file)) return options.scalar ? {} : { x: EXACT_WORDS[side].x, y: EXACT_WORDS[side].y };
  const word = (name: 'X' | 'Y' | 'Elevation' | 'Depth'): Word => {
    const { byte, type } = EXTENSION_FIELDS[`${side}${name}`];
    return { byte: TRACE_HEADER_BYTES + byte, type };
  };
  return { x: word('X'), y: word('Y'), elevation: word('Elevation'), depth: word('Depth') };
}

export function hasExtension(file: TraceFile, firstHeaders: Uint8Array): boolean {
  const start = TRACE_HEADER_BYTES + EXTENSION_NAME.start;
  const name = firstHeaders.subarray(start, start + EXTENSION_NAME.text.length);
  return hasExactWords(file) || (file.headerBytes > TRACE_HEADER_BYTES && decodeText(name) === EXTENSION_NAME.text);
}

/**
 * Collects the distinct ends of one side. Most traces repeat an earlier end, so headers are first compared by their raw
 * bytes, and only a new one is decoded.
 */
export class EndTable {
  /** END_COLUMNS numbers for each end. */
  readonly values: number[] = [];
  readonly #view: DataView;
  readonly #littleEndian: boolean;
  readonly #options: ImportOptions;
  readonly #standard: EndWords;
  readonly #extension: EndWords;
  /** The four-byte pieces of a header that decide an end, and which of their bits count. */
  readonly #places: Int32Array;
  readonly #masks: Int32Array;
  readonly #seen: RowSet;

  constructor(reading: Reading, bytes: Uint8Array, side: Side, extended: boolean) {
    const { file, options } = reading;
    this.#view = viewOf(bytes);
    this.#littleEndian = file.littleEndian;
    this.#options = options;
    this.#standard = standardWords(reading, side);
    this.#extension = extended && !options[`${side}XByte`] ? extensionWords(reading, side) : {};
    const pieces = [...Object.values(this.#standard), ...Object.values(this.#extension)].flatMap(({ byte, type }) =>
      (WORD_BYTES[type] === 8 ? [byte - 1, byte + 3] : [byte - 1]).map((at) => [
        at,
        WORD_BYTES[type] === 2 ? 0xffff : -1,
      ]),
    );
    this.#places = Int32Array.from(pieces, ([at]) => at);
    this.#masks = Int32Array.from(pieces, ([, mask]) => mask);
    this.#seen = new RowSet(Math.ceil(pieces.length / 2));
  }

  /** The number of the end in the header that starts at this byte. */
  add(header: number): number {
    const view = this.#view;
    const places = this.#places;
    const masks = this.#masks;
    const { rowBits, count } = this.#seen;
    for (let k = 0; k < places.length; k++) rowBits[k] = view.getInt32(header + places[k], true) & masks[k];
    const end = this.#seen.add();
    if (end === count) this.#decode(header);
    return end;
  }

  #decode(header: number): void {
    const read = (word: Word | undefined): number =>
      word ? readWord(this.#view, header, word, this.#littleEndian) : 0;
    const words = this.#standard;
    const exact = this.#extension;
    const heightScalar = this.#options.elevationScalar ?? read(words.elevationScalar);
    const timeScalar = validTimeScalar(read(words.timeScalar));
    const isExact = read(exact.x) !== 0 || read(exact.y) !== 0;
    this.values.push(
      read(isExact ? exact.x : words.x),
      read(isExact ? exact.y : words.y),
      isExact ? 1 : (this.#options.scalar ?? read(words.scalar)),
      read(words.units),
      read(exact.elevation) || scaled(read(words.elevation), heightScalar),
      read(exact.depth) || scaled(read(words.depth), heightScalar),
      scaled(read(words.uphole), timeScalar),
      scaled(read(words.static), timeScalar),
      read(words.point),
      read(words.line),
      read(words.index),
    );
  }
}
