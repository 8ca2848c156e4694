// SEG-D's headers come in blocks of 32 bytes. Bytes are counted from 1 within a block, as in the standard.
import type { ByteReader } from '../file-bytes.ts';

export const BLOCK_BYTES = 32;

export function readBuffer(reader: ByteReader, position: number, length: number): Buffer {
  return Buffer.from(reader.read(position, length).buffer);
}

/** The fields of a block that starts at `start` of a buffer. */
export class Block {
  readonly #bytes: Buffer;
  readonly #before: number;

  constructor(bytes: Buffer, start = 0) {
    this.#bytes = bytes;
    this.#before = start - 1;
  }

  /** The block that starts so many bytes after this one. */
  after(bytes: number): Block {
    return new Block(this.#bytes, this.#before + 1 + bytes);
  }

  unsigned(byte: number, length = 1): number {
    return this.#bytes.readUIntBE(this.#before + byte, length);
  }

  signed(byte: number, length: number): number {
    return this.#bytes.readIntBE(this.#before + byte, length);
  }

  float(byte: number): number {
    return this.#bytes.readFloatBE(this.#before + byte);
  }

  double(byte: number): number {
    return this.#bytes.readDoubleBE(this.#before + byte);
  }

  /** Binary-coded decimal. Undefined where all bits are set, which says that the number is given elsewhere. */
  decimal(byte: number, length = 1): number | undefined {
    const word = this.unsigned(byte, length);
    return word === (1 << (8 * length)) - 1 ? undefined : fromDecimalDigits(word);
  }

  /**
   * A line or point number: three bytes of integer, and two of fraction. SPS, which it is matched with, has hundredths.
   */
  stationNumber(byte: number): number {
    return Math.round((100 * this.signed(byte, 5)) / 2 ** 16) / 100;
  }
}

export function fromDecimalDigits(word: number): number {
  let value = 0;
  for (let weight = 1, rest = word; rest > 0; rest >>= 4, weight *= 10) value += weight * (rest & 15);
  return value;
}
