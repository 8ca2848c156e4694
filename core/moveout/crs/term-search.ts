import { parabolicPeak } from '../../base/numbers.ts';
import { allocateBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { smoothRow, SurfaceSums, type Gather } from '../coherence.ts';
import { allocateRow, type Surface } from '../surface.ts';

/** Energy, on balanced traces, below which a stretch of time counts as silent rather than coherent. */
const QUIET_ENERGY = 0.02;
/** Attributes are smoothed over this many periods each way, so that one wavelet is not torn between surfaces. */
const SMOOTHING_PERIODS = 1.5;
/** How much less a scan's farthest trials count. Low fold fits many velocities, and the given one is then kept. */
const CAUTION = { slope: 0, curvature: 0.03, slownessSquared: 0.3 };

/** Searches one term of a surface for the most coherence, at all times at once. Make it inside `withHeap`. */
export class TermSearch {
  readonly #sums: SurfaceSums;
  readonly #products: TraceBlock;
  /** Samples in a dominant period. */
  readonly #period: number;

  constructor(time: TimeAxis, period: number, stretch: number) {
    this.#sums = new SurfaceSums(time, stretch);
    this.#products = allocateBlock(3, time.samples);
    this.#period = period / time.interval;
  }

  /** Fills `semblance` with that of the gather along the surface, and `power` with its coherent energy. */
  measure(gather: Gather, surface: Surface, semblance: Float32Array, power?: Float32Array): void {
    const rows = [0, 1, 2].map((row) => rowOf(this.#products, row));
    const [cross, ideal, pairs] = rows;
    this.#products.data.fill(0);
    this.#sums.measure(gather, surface);
    this.#sums.addProducts(cross, ideal, pairs);
    for (const row of rows) smoothRow(row, Math.max(1, Math.round(this.#period) - 1));
    for (let k = 0; k < semblance.length; k++) {
      semblance[k] = pairs[k] > 0 ? cross[k] / (ideal[k] + QUIET_ENERGY * pairs[k]) : 0;
      if (power) power[k] = pairs[k] > 0 ? cross[k] / pairs[k] : 0;
    }
  }

  /** Tries the term up to `reach` of its `steps` either way, and moves it to the best. */
  improve(gather: Gather, surface: Surface, term: keyof Surface, steps: ArrayLike<number>, reach: number): void {
    withHeap(() => {
      const values = surface[term];
      const trial = { ...surface, [term]: allocateRow(values.length) };
      const [semblances, powers] = [0, 1].map(() => allocateBlock(2 * reach + 1, values.length));
      const tried = trial[term];
      for (let row = 0; row < semblances.count; row++) {
        for (let k = 0; k < values.length; k++) tried[k] = values[k] + (row - reach) * steps[k];
        this.measure(gather, trial, rowOf(semblances, row), rowOf(powers, row));
      }
      const moves = this.#bestMoves(semblances, powers, reach > 1 ? CAUTION[term] : 0);
      for (let k = 0; k < values.length; k++) values[k] += moves[k] * steps[k];
    });
  }

  /** Each time's best trial, in steps from the middle one. Strong, coherent events speak for the times around them. */
  #bestMoves({ data, stride, count, samples }: TraceBlock, powers: TraceBlock, caution: number): Float32Array {
    const [moves, weights] = [allocateRow(samples), allocateRow(samples)];
    const middle = count >> 1;
    const favour = Float32Array.from({ length: count }, (_, row) => 1 - caution * (row / middle - 1) ** 2);
    for (let k = 0; k < samples; k++) {
      let best = middle;
      let highest = data[middle * stride + k];
      for (let row = 0; row < count; row++) {
        const score = data[row * stride + k] * favour[row];
        if (score <= highest) continue;
        highest = score;
        best = row;
      }
      const at = best * stride + k;
      const between = best > 0 && best < count - 1 ? parabolicPeak(data[at - stride], data[at], data[at + stride]) : 0;
      weights[k] = Math.max(0, data[at] * powers.data[at]) ** 2;
      moves[k] = weights[k] * (best + between - middle);
    }
    for (const row of [moves, weights]) smoothRow(row, Math.round(SMOOTHING_PERIODS * this.#period));
    for (let k = 0; k < samples; k++) moves[k] /= weights[k] + QUIET_ENERGY ** 4;
    return moves;
  }
}
