import { dot } from '../../base/numbers.ts';

const MOST_STEPS = 400;

/** Sparse linear equations, each with a standard deviation, and their weighted least-squares solution. */
export class Equations {
  readonly targets: number[] = [];
  /** One over each equation's variance. They may be changed between solutions. */
  readonly weights: number[] = [];
  readonly #starts = [0];
  #unknowns = new Int32Array(1024);
  #factors = new Float32Array(1024);
  #terms = 0;

  get count(): number {
    return this.targets.length;
  }

  /** Adds `factor` times an unknown to the equation that is being written. */
  readonly term = (unknown: number, factor: number): void => {
    if (factor === 0) return;
    for (let at = this.#terms - 1; at >= this.#starts[this.count]; at--) {
      if (this.#unknowns[at] !== unknown) continue;
      this.#factors[at] += factor;
      return;
    }
    if (this.#terms === this.#unknowns.length) {
      this.#unknowns = new Int32Array(this.#unknowns.buffer.transfer(8 * this.#terms));
      this.#factors = new Float32Array(this.#factors.buffer.transfer(8 * this.#terms));
    }
    this.#unknowns[this.#terms] = unknown;
    this.#factors[this.#terms++] = factor;
  };

  /** Ends the equation: its terms add up to `target`, give or take `deviation`. */
  equals(target: number, deviation: number): void {
    this.targets.push(target);
    this.weights.push(deviation ** -2);
    this.#starts.push(this.#terms);
  }

  /** Says that two unknowns differ by `difference`, give or take `deviation`. */
  tie(one: number, other: number, deviation: number, difference = 0): void {
    this.term(one, 1);
    this.term(other, -1);
    this.equals(difference, deviation);
  }

  hold(unknown: number, target: number, deviation: number): void {
    this.term(unknown, 1);
    this.equals(target, deviation);
  }

  /** The sum of one equation's terms. */
  valueOf(equation: number, values: Float64Array): number {
    const unknowns = this.#unknowns;
    const factors = this.#factors;
    let total = 0;
    for (let at = this.#starts[equation], end = this.#starts[equation + 1]; at < end; at++) {
      total += factors[at] * values[unknowns[at]];
    }
    return total;
  }

  /** The gradient of the weighted misfit at `values`, or with no targets, the normal matrix times them. */
  #gradient(values: Float64Array, out: Float64Array, targets?: ArrayLike<number>): Float64Array {
    const [starts, unknowns, factors, weights] = [this.#starts, this.#unknowns, this.#factors, this.weights];
    out.fill(0);
    for (let equation = 0; equation < weights.length; equation++) {
      const first = starts[equation];
      const end = starts[equation + 1];
      let pull = targets ? -targets[equation] : 0;
      for (let at = first; at < end; at++) pull += factors[at] * values[unknowns[at]];
      pull *= weights[equation];
      for (let at = first; at < end; at++) out[unknowns[at]] += factors[at] * pull;
    }
    return out;
  }

  /**
   * Improves `values` in place, by conjugate gradients scaled by the diagonal. It stops once a few steps together gain
   * less than `tolerance` in chi-squared.
   */
  solve(values: Float64Array, tolerance: number): void {
    const size = values.length;
    const diagonal = new Float64Array(size);
    this.weights.forEach((weight, equation) => {
      for (let at = this.#starts[equation]; at < this.#starts[equation + 1]; at++) {
        diagonal[this.#unknowns[at]] += weight * this.#factors[at] ** 2;
      }
    });
    const gradient = this.#gradient(values, new Float64Array(size), this.targets);
    const [scaled, direction, curvature] = [0, 1, 2].map(() => new Float64Array(size));
    for (let step = 0, before = Infinity, recentGain = Infinity; step < MOST_STEPS && recentGain > tolerance; step++) {
      for (let k = 0; k < size; k++) scaled[k] = diagonal[k] > 0 ? gradient[k] / diagonal[k] : 0;
      const steepness = dot(gradient, scaled);
      for (let k = 0; k < size; k++) direction[k] = scaled[k] + (steepness / before) * direction[k];
      const length = steepness / dot(direction, this.#gradient(direction, curvature));
      if (!(length > 0 && length < Infinity)) break;
      for (let k = 0; k < size; k++) {
        values[k] -= length * direction[k];
        gradient[k] -= length * curvature[k];
      }
      recentGain = length * steepness + (step > 0 ? 0.7 * recentGain : 0);
      before = steepness;
    }
  }
}
