/** Numbers the distinct rows of a table of numbers, in the order in which they come. */
export class RowSet {
  /** Fill this, then call `add`. */
  readonly row: Float64Array;
  /** The same row, for a caller whose values are integers, two to a column. */
  readonly rowBits: Int32Array;
  count = 0;
  #bits: Int32Array;
  /** Open addressing: a row's number plus one, or 0 where free. */
  #slots = new Int32Array(512);
  #previous = -1;

  constructor(columns: number) {
    this.row = new Float64Array(columns);
    this.rowBits = new Int32Array(this.row.buffer);
    this.#bits = new Int32Array(256 * this.rowBits.length);
  }

  /** The distinct rows, end to end. */
  get values(): Float64Array {
    return new Float64Array(this.#bits.buffer, 0, this.count * this.row.length);
  }

  /** The number of the row now in `row`. */
  add(): number {
    // From one trace to the next, a station mostly stays the same or is the one that followed it before.
    if (this.#previous >= 0 && this.#matches(this.#previous)) return this.#previous;
    if (this.#previous + 1 < this.count && this.#matches(this.#previous + 1)) return ++this.#previous;
    const mask = this.#slots.length - 1;
    let slot = this.#hash(this.rowBits, 0) & mask;
    for (; this.#slots[slot] !== 0; slot = (slot + 1) & mask) {
      if (this.#matches(this.#slots[slot] - 1)) return (this.#previous = this.#slots[slot] - 1);
    }
    this.#bits.set(this.rowBits, this.count * this.rowBits.length);
    this.#slots[slot] = ++this.count;
    if (2 * this.count === this.#slots.length) this.#grow();
    return (this.#previous = this.count - 1);
  }

  #matches(number: number): boolean {
    const bits = this.#bits;
    const row = this.rowBits;
    for (let k = 0, at = number * row.length; k < row.length; k++, at++) if (bits[at] !== row[k]) return false;
    return true;
  }

  #hash(bits: Int32Array, start: number): number {
    let hash = 0;
    for (let at = start, end = start + this.rowBits.length; at < end; at++) {
      hash = Math.imul(hash ^ bits[at], 0x9e3779b1);
      hash ^= hash >>> 15;
    }
    return hash;
  }

  #grow(): void {
    const bits = new Int32Array(2 * this.#bits.length);
    bits.set(this.#bits);
    this.#bits = bits;
    this.#slots = new Int32Array(2 * this.#slots.length);
    const mask = this.#slots.length - 1;
    for (let number = 0; number < this.count; number++) {
      let slot = this.#hash(bits, number * this.rowBits.length) & mask;
      while (this.#slots[slot] !== 0) slot = (slot + 1) & mask;
      this.#slots[slot] = number + 1;
    }
  }
}
