import { defineTask, type Job } from '../../base/job.ts';
import { blockFrom, rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { correlate } from '../../signal/correlation.ts';
import { bySide, SIDES, type BySide } from '../../survey/survey.ts';
import { correlationOptions } from '../correlation/correlations.ts';
import { buildTile, type ReferencePlan, type TileOrder } from '../references/reference.ts';
import { pickStation, type Problem, type Statics } from './problem.ts';

/** By station: the sum of its traces, followed by the sum of their references. */
type StationSums = BySide<Map<number, Float32Array>>;

function addTo(
  sums: Map<number, Float32Array>,
  station: number,
  length: number,
  at: number,
  values: Float32Array,
): void {
  const total = sums.get(station) ?? new Float32Array(length);
  sums.set(station, total);
  for (let k = 0; k < values.length; k++) total[at + k] += values[k];
}

export const summationTask = defineTask('statics/summation', (order: TileOrder): StationSums => {
  const { survey, time } = order.source;
  const sums: StationSums = bySide(() => new Map());
  buildTile(order, (traces, data, reference) => {
    for (const side of SIDES) {
      traces.forEach((trace, row) => {
        const station = survey.stations[side].ofTrace[trace];
        addTo(sums[side], station, 2 * time.samples, 0, rowOf(data, row));
        addTo(sums[side], station, 2 * time.samples, time.samples, rowOf(reference, row));
      });
    }
  });
  return sums;
});

/** Correlates the sum of each station's traces with the sum of their references (Li 1999, figure 4-16). */
export async function decomposeSummationTraces(job: Job, plan: ReferencePlan, problem: Problem): Promise<Statics> {
  const { builder, source } = plan;
  const { correlations, settings } = problem;
  const { samples } = source.time;
  const sums: StationSums = bySide(() => new Map());
  const orders = plan.tiles.map((tile) => ({ builder, source, tile }));
  await job.each('Summing gathers', summationTask, orders, (part) => {
    for (const side of SIDES) part[side].forEach((sum, station) => addTo(sums[side], station, sum.length, 0, sum));
  });
  const options = correlationOptions(source.time, settings);
  return bySide((side) =>
    Float64Array.from(correlations.contributions[side], (count, station) => {
      const sum = sums[side].get(station);
      if (!sum || count < settings.minContributions) return 0;
      return withHeap(() => {
        const [data, reference] = [sum.subarray(0, samples), sum.subarray(samples)];
        const values = rowOf(correlate(blockFrom(data, samples), blockFrom(reference, samples), options), 0);
        return pickStation(problem, side, station, values);
      });
    }),
  );
}
