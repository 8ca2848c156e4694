// Weighted least squares over equations that come in parts. Parts are summed in order, so threads change no bit.
import { sharedArray, sharedCopy } from '../base/arrays.ts';
import { defineTask, spans, type Job, type Span } from '../base/job.ts';
import { clamp, dot, sum } from '../base/numbers.ts';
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
  'inversion/sum rows',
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

/**
 * Runs of parts that take about as long. One run alone stays on the calling thread, so a large fit has two at least.
 */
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

/** How a solution ended: at its tolerance, at the limit of steps, or with no direction left that lowers the misfit. */
export interface Ending {
  readonly reason: 'converged' | 'step limit' | 'stalled';
  readonly steps: number;
}

/** Conjugate gradients, scaled by the diagonal. It yields each sum that it needs over the equations. */
function* descend(values: Float64Array, tolerance: number): Generator<Question, Ending, Float64Array> {
  const gradient = yield { values: sharedCopy(Float64Array, values), aim: 1 };
  const scales = (yield {}).map((value) => (value > 0 ? 1 / value : 0));
  const direction = sharedArray(Float64Array, values.length);
  let [steepness, recentGain] = [Infinity, 0];
  for (let steps = 1; steps <= MOST_STEPS; steps++) {
    steepness = turn(direction, gradient, scales, steepness);
    const curvature = yield { values: direction };
    const length = steepness / dot(direction, curvature);
    if (!(length > 0 && length < Infinity)) return { reason: steepness === 0 ? 'converged' : 'stalled', steps };
    move(values, direction, length);
    move(gradient, curvature, length);
    recentGain = length * steepness + 0.7 * recentGain;
    if (recentGain <= tolerance) return { reason: 'converged', steps };
  }
  return { reason: 'step limit', steps: MOST_STEPS };
}

/** Makes `direction` conjugate to those before, and gives the square of the scaled gradient. */
function turn(direction: Float64Array, gradient: Float64Array, scales: Float64Array, before: number): number {
  let steepness = 0;
  for (let k = 0; k < gradient.length; k++) steepness += gradient[k] * gradient[k] * scales[k];
  const kept = steepness / before;
  for (let k = 0; k < gradient.length; k++) direction[k] = gradient[k] * scales[k] + kept * direction[k];
  return steepness;
}

function move(values: Float64Array, against: Float64Array, length: number): void {
  for (let k = 0; k < values.length; k++) values[k] -= length * against[k];
}

const orderOf = (question: Question, parts: readonly Rows[]): Parameters<typeof sumRowsTask.run>[0] => ({
  ...question,
  parts: parts.map(({ bytes }) => bytes),
});

function totalOf(parts: readonly Rows[], unknowns: number): Float64Array {
  const total = new Float64Array(unknowns);
  for (const rows of parts) addSums(total, rows);
  return total;
}

/** Improves `values` in place. It stops once a few steps together gain less than `tolerance` in chi-squared. */
export function solveRowsHere(parts: readonly Rows[], values: Float64Array, tolerance: number): Ending {
  const descent = descend(values, tolerance);
  for (let next = descent.next(); ; next = descent.next(totalOf(parts, values.length))) {
    if (next.done) return next.value;
    sumRowsTask.run(orderOf(next.value, parts));
  }
}

/** The same, to the bit, with a large fit shared among the threads. */
export async function solveRows(
  job: Job,
  label: string,
  parts: readonly Rows[],
  values: Float64Array,
  tolerance: number,
): Promise<Ending> {
  const shares = shareOut(parts, job.threads);
  if (shares.length === 1) return solveRowsHere(parts, values, tolerance);
  const descent = descend(values, tolerance);
  for (let next = descent.next(); ; next = descent.next(totalOf(parts, values.length))) {
    if (next.done) return next.value;
    const question = next.value;
    const orders = shares.map((share) => orderOf(question, share));
    await job.local().each(label, sumRowsTask, orders);
  }
}
