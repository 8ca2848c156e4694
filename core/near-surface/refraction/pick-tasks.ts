// What the layers make of each pick, worked out in parts.
import { defineTask, type Job, type Span } from '../../base/job.ts';
import { partsOfFit } from '../../inversion/least-squares.ts';
import { RowWriter, type Rows } from '../../inversion/rows.ts';
import { FITTING } from '../fit/pick-fit.ts';
import type { Traces } from '../fit/site.ts';
import { unpackLayers, type Layers, type PackedLayers } from './layers.ts';

interface Order extends Traces {
  readonly layers: PackedLayers;
}

function ordersFor(layers: Layers, { stations, traces }: Traces, parts: readonly Span[]): Order[] {
  const packed = layers.pack();
  return parts.map(({ first, count }) => ({ layers: packed, stations, traces: traces.subarray(first, first + count) }));
}

/** For each trace: the wave that comes first, and its time. */
interface Arrivals {
  readonly waves: Uint8Array;
  readonly times: Float64Array;
}

export const arrivalsTask = defineTask('near-surface/arrivals', (order: Order): Arrivals => {
  const [layers, { traces }, { source, receiver }] = [unpackLayers(order.layers), order, order.stations];
  const [waves, times] = [new Uint8Array(traces.length), new Float64Array(traces.length)];
  for (let k = 0; k < traces.length; k++) {
    const { wave, time } = layers.firstArrival(source.ofTrace[traces[k]], source.count + receiver.ofTrace[traces[k]]);
    waves[k] = wave;
    times[k] = time;
  }
  return { waves, times };
});

/** `take` gets the arrivals of each part, and where it starts among the traces. */
export function findArrivals(
  job: Job,
  layers: Layers,
  traces: Traces,
  parts: readonly Span[],
  take: (arrivals: Arrivals, first: number) => void,
): Promise<void> {
  return job.each(FITTING, arrivalsTask, ordersFor(layers, traces, parts), (found, k) => take(found, parts[k].first));
}

/** For each pick: the wave that it is taken for, its time, and its standard deviation. */
type Claims = Pick<Arrivals, 'waves'> & Record<'times' | 'deviations', Float32Array | Float64Array>;

export const pickRowsTask = defineTask(
  'near-surface/pick rows',
  (order: Order & Claims & { buffer: Uint8Array }): Rows => {
    const [layers, { traces, waves, times, deviations }] = [unpackLayers(order.layers), order];
    const [{ source, receiver }, writer] = [order.stations, new RowWriter(layers.values.length)];
    for (let k = 0; k < traces.length; k++) {
      const known = layers.termsOf(
        waves[k],
        source.ofTrace[traces[k]],
        source.count + receiver.ofTrace[traces[k]],
        writer.term,
      );
      writer.equals(times[k] - known, deviations[k]);
    }
    return writer.finish(order.buffer);
  },
);

/** An equation for each pick. They take the place of any that were in the buffers before. */
export async function writePicks(
  job: Job,
  layers: Layers,
  traces: Traces,
  claims: Claims,
  buffers: readonly Uint8Array[],
): Promise<Rows[]> {
  const parts = partsOfFit(traces.traces.length);
  const orders = ordersFor(layers, traces, parts).map((order, k) => {
    const [from, to] = [parts[k].first, parts[k].first + parts[k].count];
    const { waves, times, deviations } = claims;
    return {
      ...order,
      buffer: buffers[k],
      waves: waves.slice(from, to),
      times: times.slice(from, to),
      deviations: deviations.slice(from, to),
    };
  });
  const written: Rows[] = [];
  await job.local().each(FITTING, pickRowsTask, orders, (rows) => written.push(rows));
  return written;
}
