import { sharedFilter } from '../../base/arrays.ts';
import { quantile } from '../../base/numbers.ts';
import { createRandom } from '../../base/random.ts';
import { bySide, type Geometry } from '../../survey/survey.ts';

/** A fit gains little from more traces than this at a station, and small surveys are taken whole. */
const TRACES_PER_STATION = 20;
const TAKEN_WHOLE = 20_000;
/** Short offsets are rare in 3D, and they alone see the top of the ground. */
const NEAREST_SHARE = 0.01;

/** Enough of `traces` to fit every station, in rising order. */
export function fittingSample(
  { stations, offset }: Geometry,
  traces: Int32Array,
  perStation = TRACES_PER_STATION,
): Int32Array {
  if (traces.length <= TAKEN_WHOLE) return traces;
  const { source, receiver } = stations;
  const fold = bySide((side) => {
    const counts = new Int32Array(stations[side].count);
    for (let k = 0; k < traces.length; k++) counts[stations[side].ofTrace[traces[k]]]++;
    return counts;
  });
  const random = createRandom(1);
  const some = Float64Array.from({ length: TAKEN_WHOLE }, () => offset[traces[random.integer(traces.length)]]);
  const near = quantile(some, NEAREST_SHARE);
  return sharedFilter(traces, (trace) => {
    const least = Math.min(fold.source[source.ofTrace[trace]], fold.receiver[receiver.ofTrace[trace]]);
    const chance = Math.max(perStation / least, TAKEN_WHOLE / traces.length);
    return random.uniform() < chance || offset[trace] <= near;
  });
}
