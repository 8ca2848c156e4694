// Weighted least squares over equations that come in parts. Parts are summed in order, so threads change no bit.
import { sharedArray, sharedCopy } from '../../base/arrays.ts';
import { defineTask, spans, type Job, type Span } from '../../base/job.ts';
import { clamp, sum } from '../../base/numbers.ts';
import { rowsIn, type Rows } from './rows.ts';

const MOST_STEPS = 400;
/** Parts of a large fit are larger, since each step hands every one to a thread. */
const PART_ROWS = { least: 2 ** 12, share: 1 / 64 };
/** Handing out a task takes as long as going through this many terms. */
const TASK_TERMS = 2 ** 17;

export function partsOfFit(rows: number): Span[] {
  return spans(rows, Math.max(PART_ROWS.least, Math.ceil(PART_ROWS.share * rows)));
}

function ownValues({ unknowns }: Rows, values: Float64Array): Float64Array {
  const own = new Float64Array(unknowns.length);
  for (let k = 0; k < own.length; k++) own[k] = values[unknowns[k]];
  return own;
}

/** The gradient of the weighted misfit at `values`. With an `aim` of 0, it is the normal matrix times them. */
function sumGradient(rows: Rows, values: Float64Array, aim: number): void {
  const { starts, columns, factors, targets, weights, sums } = rows;
  const own = ownValues(rows, values);
  sums.fill(0);
  for (let row = 0; row < weights.length; row++) {
    const first = starts[row];
    const end = starts[row + 1];
    let pull = -aim * targets[row];
    for (let at = first; at < end; at++) pull += factors[at] * own[columns[at]];
    pull *= weights[row];
    for (let at = first; at < end; at++) sums[columns[at]] += factors[at] * pull;
  }
}

function sumDiagonal({ starts, columns, factors, weights, sums }: Rows): void {
  sums.fill(0);
  for (let row = 0; row < weights.length; row++)
    for (let at = starts[row]; at < starts[row + 1]; at++)
      sums[columns[at]] += weights[row] * factors[at] * factors[at];
}

/** Each equation's target, less the sum of its terms. */
export function misfitsOf(rows: Rows, values: Float64Array): Float64Array {
  const { starts, columns, factors, targets } = rows;
  const [own, misfits] = [ownValues(rows, values), new Float64Array(targets)];
  for (let row = 0; row < misfits.length; row++) {
    let total = 0;
    for (let at = starts[row]; at < starts[row + 1]; at++) total += factors[at] * own[columns[at]];
    misfits[row] -= total;
  }
  return misfits;
}

/** With no values, the diagonal of the normal matrix is asked for. */
interface Question {
  readonly values?: Float64Array;
  readonly aim?: number;
}

export const sumRowsTask = defineTask(
  'near-surface/sum rows',
  ({ parts, values, aim = 0 }: Question & { parts: readonly Uint8Array[] }) => {
    for (const rows of parts.map(rowsIn)) {
      if (values) sumGradient(rows, values, aim);
      else sumDiagonal(rows);
    }
  },
);

function addSums(total: Float64Array, { unknowns, sums }: Rows): void {
  for (let k = 0; k < sums.length; k++) total[unknowns[k]] += sums[k];
}

/** The time that a part takes, in terms. */
const costOf = ({ columns, weights, unknowns }: Rows): number => columns.length + 3 * weights.length + unknowns.length;

/** Runs of parts that take about as long. One run alone stays on the calling thread, so a large fit has two at least. */
function shareOut(parts: readonly Rows[], threads: number): Rows[][] {
  const cost = sum(parts.map(costOf));
  const shares = Array.from(
    { length: clamp(Math.floor(Math.sqrt(cost / TASK_TERMS)), 1, Math.max(2, threads)) },
    (): Rows[] => [],
  );
  let before = 0;
  for (const rows of parts) {
    shares[Math.floor((shares.length * (before + costOf(rows) / 2)) / (cost + 1))].push(rows);
    before += costOf(rows);
  }
  return shares;
}

/** Conjugate gradients, scaled by the diagonal. */
class Descent {
  readonly direction: Float64Array;
  readonly #gradient: Float64Array;
  readonly #scales: Float64Array;
  #steepness = Infinity;

  constructor(gradient: Float64Array, diagonal: Float64Array) {
    this.direction = sharedArray(Float64Array, gradient.length);
    this.#gradient = gradient;
    this.#scales = diagonal.map((value) => (value > 0 ? 1 / value : 0));
  }

  turn(): void {
    const [gradient, scales, direction] = [this.#gradient, this.#scales, this.direction];
    let steepness = 0;
    for (let k = 0; k < gradient.length; k++) steepness += gradient[k] * gradient[k] * scales[k];
    const kept = steepness / this.#steepness;
    for (let k = 0; k < gradient.length; k++) direction[k] = gradient[k] * scales[k] + kept * direction[k];
    this.#steepness = steepness;
  }

  /** Moves `values` as far as pays, given the normal matrix times the direction. Gives the gain in chi-squared, if any. */
  advance(values: Float64Array, curvature: Float64Array): number | undefined {
    const [gradient, direction] = [this.#gradient, this.direction];
    let stiffness = 0;
    for (let k = 0; k < values.length; k++) stiffness += direction[k] * curvature[k];
    const length = this.#steepness / stiffness;
    if (!(length > 0 && length < Infinity)) return undefined;
    for (let k = 0; k < values.length; k++) {
      values[k] -= length * direction[k];
      gradient[k] -= length * curvature[k];
    }
    return length * this.#steepness;
  }
}

/** Improves `values` in place. It stops once a few steps together gain less than `tolerance` in chi-squared. */
export async function solveRows(
  job: Job,
  label: string,
  parts: readonly Rows[],
  values: Float64Array,
  tolerance: number,
): Promise<void> {
  const [local, shares] = [job.local(), shareOut(parts, job.threads)];
  const ask = async (question: Question, total = new Float64Array(values.length)): Promise<Float64Array> => {
    const orders = shares.map((share) => ({ ...question, parts: share.map(({ bytes }) => bytes) }));
    const take = (_: void, share: number): void => shares[share].forEach((rows) => addSums(total, rows));
    if (orders.length > 1) await local.each(label, sumRowsTask, orders, take);
    else take(sumRowsTask.run(orders[0]), 0);
    return total;
  };
  const descent = new Descent(await ask({ values: sharedCopy(Float64Array, values), aim: 1 }), await ask({}));
  const curvature = new Float64Array(values.length);
  for (let step = 0, recentGain = Infinity; step < MOST_STEPS && recentGain > tolerance; step++) {
    descent.turn();
    const gain = descent.advance(values, await ask({ values: descent.direction }, curvature.fill(0)));
    if (gain === undefined) break;
    recentGain = gain + (step > 0 ? 0.7 * recentGain : 0);
  }
}
