import type { TraceBlock } from '../../core/kernels/block.ts';
import { NO_PATH, SEGMENT } from '../../core/mapping/kernel.ts';
import type { Mapping } from '../../core/mapping/mapping.ts';
import type { Hyperbolas } from '../../core/mapping/relation.ts';
import type { Segments } from '../../core/mapping/segments.ts';

/** Adds segments of the traces to the gather, or for the adjoint the other way. */
export function plainAddSegments(segments: Segments, traces: TraceBlock, gather: TraceBlock, adjoint = false) {
  const { words, floats, count } = segments;
  const to = adjoint ? traces.data : gather.data;
  const from = adjoint ? gather.data : traces.data;
  for (let at = 0; at < count * SEGMENT.words; at += SEGMENT.words) {
    const first = words[at + SEGMENT.first];
    const inGather = words[at + SEGMENT.bin] * gather.stride + first;
    const inTraces = words[at + SEGMENT.row] * traces.stride + first - words[at + SEGMENT.shift];
    const write = adjoint ? inTraces : inGather;
    const read = adjoint ? inGather : inTraces;
    const weight = floats[at + SEGMENT.weight];
    const length = words[at + SEGMENT.length];
    for (let k = 0; k < length; k++) to[write + k] += weight * from[read + k];
  }
}

/** The one-way time to a level at vertical time t and moment V^2 t, from a station with its own t and moment. */
export function plainLegTime(
  time: number,
  moment: number,
  station: { time: number; moment: number },
  distance: number,
) {
  const vertical = time - station.time;
  const squaredVelocity = (moment - station.moment) / vertical;
  return vertical > 0 && squaredVelocity > 0 ? Math.sqrt(vertical ** 2 + distance ** 2 / squaredVelocity) : NO_PATH;
}

/** The bin-boundary algorithm for one trace, given its traveltime at each level. Segments come latest first. */
export function plainSegments(
  traveltimes: ArrayLike<number>,
  { times, velocities }: Hyperbolas,
  { binSize, bins, time }: Mapping,
  take: (bin: number, first: number, length: number) => void,
) {
  const placeAt = (level: number) => (traveltimes[level] - time.start) / time.interval;
  const offsetAt = (level: number) =>
    (Math.sqrt(Math.max(0, traveltimes[level] ** 2 - times[level] ** 2)) * velocities[level]) / (2 * binSize) + 0.5;
  let level = times.length - 1;
  let [place, offset] = [placeAt(level), offsetAt(level)];
  let end = Math.min(time.samples, Math.ceil(place));
  let bin = Math.floor(offset);
  const closeAt = (crossing: number) => {
    const first = Math.max(0, Math.ceil(crossing));
    if (first >= end) return;
    if (bin < bins) take(bin, first, end - first);
    end = first;
  };
  while (level-- > 0 && traveltimes[level] < NO_PATH / 2) {
    const [nextPlace, nextOffset] = [placeAt(level), offsetAt(level)];
    const step = Math.sign(Math.floor(nextOffset) - bin);
    for (; bin !== Math.floor(nextOffset); bin += step) {
      closeAt(place + ((bin + (step + 1) / 2 - offset) * (nextPlace - place)) / (nextOffset - offset));
    }
    [place, offset] = [nextPlace, nextOffset];
  }
  closeAt(place);
}
