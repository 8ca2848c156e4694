import { doubled } from '../../base/arrays.ts';

/** Some sparse linear equations, as views of one buffer: a task is handed that far sooner than seven arrays. */
export interface Rows {
  readonly buffer: SharedArrayBuffer;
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
  /** Room for a task's result: a value for each of `unknowns`. */
  readonly sums: Float64Array;
}

/** The buffer starts with the numbers of equations, terms and unknowns. */
const HEAD_BYTES = 16;

export function rowsIn(buffer: SharedArrayBuffer): Rows {
  const [equations, terms, unknowns] = new Int32Array(buffer, 0, 3);
  let end = HEAD_BYTES;
  const next = (bytes: number): number => (end += bytes) - bytes;
  return {
    buffer,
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

  finish(): Rows {
    const [equations, terms, unknowns] = [this.#targets.length, this.#terms, this.#unknowns.length];
    const buffer = new SharedArrayBuffer(HEAD_BYTES + 20 * equations + 4 + 8 * terms + 12 * unknowns);
    new Int32Array(buffer, 0, 3).set([equations, terms, unknowns]);
    const rows = rowsIn(buffer);
    rows.targets.set(this.#targets);
    rows.weights.set(this.#weights);
    rows.unknowns.set(this.#unknowns);
    rows.starts.set(this.#starts);
    rows.columns.set(this.#columns.subarray(0, terms));
    rows.factors.set(this.#factors.subarray(0, terms));
    return rows;
  }
}
