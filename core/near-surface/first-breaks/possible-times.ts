import { interpolate } from '../../base/numbers.ts';

/** Time grows at least as this power of offset, even over fast rock under thick weathering. */
const LEAST_GROWTH = 0.2;
/** The slope so far is taken from this share of the offset on, which makes it steady and errs on the steep side. */
const SLOPE_FROM = 0.4;
const SLACK_PERIODS = 0.3;

/**
 * The earliest and latest time that the mean first arrival can have in the next class of offset, given its `times` in
 * those before. First arrivals only gain speed with offset, so a later one is another wave, or another cycle.
 */
export function possibleTimes(offsets: readonly number[], times: readonly number[], period: number): [number, number] {
  const last = times.length - 1;
  if (last < 0 || offsets[last] === 0) return [-Infinity, Infinity];
  const [here, next, slack] = [offsets[last], offsets[last + 1], SLACK_PERIODS * period];
  const from = SLOPE_FROM * here;
  // The nearest arrivals are too distorted to take a slope from.
  const before = last > 2 && from > offsets[1] ? interpolate(offsets.slice(0, last + 1), times, from) : undefined;
  const slope = before === undefined ? (times[last] + period) / here : (times[last] - before) / (here - from);
  const earliest = Math.max(0, times[last]) * (next / here) ** LEAST_GROWTH - slack;
  return [earliest, Math.max(earliest, times[last] + slope * (next - here)) + slack];
}
