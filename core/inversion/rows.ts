import { doubled, sharedArray } from '../base/arrays.ts';
import type { Span } from '../base/job.ts';
import { sum } from '../base/numbers.ts';

/** Some sparse linear equations, as views of shared `bytes`: a task is handed those far sooner than seven arrays. */
export interface Rows {
  readonly bytes: Uint8Array;
  /** The unknowns that they hold. */
  readonly unknowns: Int32Array;
  /** Where each equation's terms start, and where the last ends. */
  readonly starts: Int32Array;
  /** For each term: its place in `unknowns`, and its factor. */
  readonly columns: Int32Array;
  readonly factors: Float32Array;
  readonly targets: Float64Array;
  /** One over each equation's variance. */
  readonly weights: Float64Array;
  /** For a task's result: a value for each of `unknowns`. */
  readonly sums: Float64Array;
}

/** The bytes start with the numbers of equations, terms and unknowns. */
const HEAD_BYTES = 16;
/** Ample for a pick's equation. Pages that are never written take no memory. */
const ROW_BYTES = 400;

/**
 * Buffers for parts of a fit. They are one piece, since the system takes back a large piece at once, and small ones
 * seldom.
 */
export function buffersFor(parts: readonly Span[]): Uint8Array[] {
  const all = sharedArray(Uint8Array, ROW_BYTES * sum(parts.map(({ count }) => count)));
  return parts.map(({ first, count }) => all.subarray(ROW_BYTES * first, ROW_BYTES * (first + count)));
}

export function rowsIn(bytes: Uint8Array): Rows {
  const { buffer, byteOffset } = bytes;
  const [equations, terms, unknowns] = new Int32Array(buffer, byteOffset, 3);
  let end = byteOffset + HEAD_BYTES;
  const next = (length: number): number => (end += length) - length;
  return {
    bytes,
    targets: new Float64Array(buffer, next(8 * equations), equations),
    weights: new Float64Array(buffer, next(8 * equations), equations),
    sums: new Float64Array(buffer, next(8 * unknowns), unknowns),
    unknowns: new Int32Array(buffer, next(4 * unknowns), unknowns),
    starts: new Int32Array(buffer, next(4 * equations + 4), equations + 1),
    columns: new Int32Array(buffer, next(4 * terms), terms),
    factors: new Float32Array(buffer, next(4 * terms), terms),
  };
}

/** Writes equations term by term. */
export class RowWriter {
  readonly #targets: number[] = [];
  readonly #weights: number[] = [];
  readonly #starts = [0];
  readonly #unknowns: number[] = [];
  /** For each unknown of the whole problem: its column, and its latest term. Both are -1 until it is met. */
  readonly #columnOf: Int32Array;
  readonly #termOf: Int32Array;
  #columns = new Int32Array(1024);
  #factors = new Float32Array(1024);
  #start = 0;
  #terms = 0;

  constructor(unknowns: number) {
    this.#columnOf = new Int32Array(unknowns).fill(-1);
    this.#termOf = this.#columnOf.slice();
  }

  /** Adds `factor` times an unknown to the equation that is being written. */
  readonly term = (unknown: number, factor: number): void => {
    if (factor === 0) return;
    if (this.#termOf[unknown] >= this.#start) {
      this.#factors[this.#termOf[unknown]] += factor;
      return;
    }
    if (this.#terms === this.#columns.length) {
      this.#columns = doubled(Int32Array, this.#columns);
      this.#factors = doubled(Float32Array, this.#factors);
    }
    if (this.#columnOf[unknown] < 0) this.#columnOf[unknown] = this.#unknowns.push(unknown) - 1;
    this.#termOf[unknown] = this.#terms;
    this.#columns[this.#terms] = this.#columnOf[unknown];
    this.#factors[this.#terms++] = factor;
  };

  /** Ends the equation: its terms add up to `target`, give or take `deviation`. */
  equals(target: number, deviation: number): void {
    this.#targets.push(target);
    this.#weights.push(1 / (deviation * deviation));
    this.#starts.push((this.#start = this.#terms));
  }

  /** Says that two unknowns are equal, give or take `deviation`. */
  tie(one: number, other: number, deviation: number): void {
    this.term(one, 1);
    this.term(other, -1);
    this.equals(0, deviation);
  }

  hold(unknown: number, target: number, deviation: number): void {
    this.term(unknown, 1);
    this.equals(target, deviation);
  }

  /** Writes over `buffer`, if that is large enough. */
  finish(buffer?: Uint8Array): Rows {
    const [equations, terms, unknowns] = [this.#targets.length, this.#terms, this.#unknowns.length];
    const length = HEAD_BYTES + 20 * equations + 4 + 8 * terms + 12 * unknowns;
    const bytes = buffer && buffer.length >= length ? buffer : sharedArray(Uint8Array, length);
    new Int32Array(bytes.buffer, bytes.byteOffset, 3).set([equations, terms, unknowns]);
    const rows = rowsIn(bytes);
    rows.targets.set(this.#targets);
    rows.weights.set(this.#weights);
    rows.unknowns.set(this.#unknowns);
    rows.starts.set(this.#starts);
    rows.columns.set(this.#columns.subarray(0, terms));
    rows.factors.set(this.#factors.subarray(0, terms));
    return rows;
  }
}

/** Receives the terms of a linear sum: to write an equation, or to work out its value. */
export type Take = (unknown: number, factor: number) => void;
