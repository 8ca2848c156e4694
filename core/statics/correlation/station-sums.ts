// Sums over each station's correlations, made in parallel over the parts of their table.
import { doubled, sharedArray } from '../../base/arrays.ts';
import { defineTask, type Job, type Span, type Task } from '../../base/job.ts';
import type { Side } from '../../survey/survey.ts';
import { partsOf, visitRows } from './correlations.ts';
import type { Problem } from '../decomposition/problem.ts';

export interface SumOrder {
  readonly problem: Problem;
  readonly side: Side;
}

/** Adds what a trace's correlation, from `values[from]`, gives to its station's sums, from `sums[at]`. */
type Adder = (sums: Float64Array, at: number, trace: number, values: Float32Array, from: number) => void;

/** For the stations that a part has traces of. */
interface PartSums {
  readonly stations: readonly number[];
  readonly sums: Float32Array;
}

export interface StationSum<Order extends SumOrder> {
  readonly task: Task<{ order: Order; part: Span }, PartSums>;
  /** Sums for each station, given the lags of a correlation. */
  readonly widthFor: (lags: number) => number;
}

export function defineStationSum<Order extends SumOrder>(
  name: string,
  widthFor: (lags: number) => number,
  adderFor: (order: Order) => Adder,
): StationSum<Order> {
  const task = defineTask(name, ({ order, part }: { order: Order; part: Span }): PartSums => {
    const { correlations, geometry } = order.problem;
    const { count, ofTrace } = geometry.stations[order.side];
    const [width, add] = [widthFor(2 * correlations.reach + 1), adderFor(order)];
    let sums = new Float64Array(Math.min(count, 1024) * width);
    const [stations, placeOf] = [[] as number[], new Int32Array(count).fill(-1)];
    visitRows(correlations, part, (trace, values, from, contributions) => {
      if (contributions === 0) return;
      const station = ofTrace[trace];
      if (placeOf[station] < 0) placeOf[station] = stations.push(station) - 1;
      if (stations.length * width > sums.length) sums = doubled(Float64Array, sums);
      add(sums, placeOf[station] * width, trace, values, from);
    });
    return { stations, sums: new Float32Array(sums.subarray(0, stations.length * width)) };
  });
  return { task, widthFor };
}

/** For each order, the sums of its side's stations, end to end. */
export async function sumByStation<Order extends SumOrder>(
  job: Job,
  label: string,
  { task, widthFor }: StationSum<Order>,
  orders: readonly Order[],
): Promise<Float32Array[]> {
  const { correlations, geometry } = orders[0].problem;
  const width = widthFor(2 * correlations.reach + 1);
  const totals = orders.map(({ side }) => sharedArray(Float32Array, geometry.stations[side].count * width));
  const inputs = partsOf(correlations).flatMap((part) => orders.map((order) => ({ order, part })));
  await job.each(label, task, inputs, ({ stations, sums }, index) => {
    const total = totals[index % orders.length];
    for (let place = 0; place < stations.length; place++)
      for (let k = 0; k < width; k++) total[stations[place] * width + k] += sums[place * width + k];
  });
  return totals;
}
