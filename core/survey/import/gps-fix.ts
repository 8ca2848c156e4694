// Some recorders put their own position, from GPS, where the positions of the stations belong.
import { diameterOf } from '../binning/plan.ts';
import type { BySide } from '../survey.ts';
import { areOnGlobe } from './geographic.ts';
import { recordStarts } from './keys.ts';
import type { Points } from './placement.ts';
import type { Scan } from './scan.ts';

/** More channels than the components of one station. */
const LEAST_CHANNELS = 5;
/** Degrees that a crew moves along one line, or less. */
const WIDEST_FIXES = 0.1;

/**
 * Whether no record tells its channels apart, by either end. A stack's traces differ, as do those of a receiver gather.
 */
function isOnePlacePerRecord(scan: Scan, { source, receiver }: BySide<Points>): boolean {
  const isAt = ({ x, y, elevation, ofTrace }: Points, trace: number, other: number): boolean =>
    [x, y, elevation].every((values) => values[ofTrace[trace]] === values[ofTrace[other]]);
  // Nearly every survey is cleared by its first two traces.
  const one = receiver.ofTrace.findIndex((point) => point >= 0);
  const two = receiver.ofTrace.findIndex((point, trace) => point >= 0 && trace > one);
  if (two < 0 || !isAt(receiver, one, two)) return false;
  const starts = recordStarts(scan, false);
  let placed = 0;
  for (let record = 0; record + 1 < starts.length; record++) {
    for (let trace = starts[record], first = -1; trace < starts[record + 1]; trace++) {
      if (receiver.ofTrace[trace] < 0) continue;
      if (first < 0) first = trace;
      if (!isAt(receiver, trace, first) || !isAt(source, trace, first)) return false;
      placed++;
    }
  }
  return placed >= LEAST_CHANNELS * (starts.length - 1);
}

/** What shows the coordinates to be such a fix, to follow "The survey has". `points` are as the headers give them. */
export function gpsFixIn(scan: Scan, points: BySide<Points>): string | undefined {
  const { source, receiver } = points;
  const place = ({ x, y }: Points): string => `(${Number(x[0].toPrecision(9))}, ${Number(y[0].toPrecision(9))})`;
  const hasPlace = receiver.x.some(Boolean) || receiver.y.some(Boolean);
  const mayBeFix = hasPlace ? receiver.y.some(Boolean) : source.y.some(Boolean) && areOnGlobe(source, 'degrees');
  if (mayBeFix && isOnePlacePerRecord(scan, points))
    return `one position on every channel of a record, such as ${place(hasPlace ? receiver : source)}`;
  const isInDegrees =
    source.x.every((x, k) => (100 * x) % 1 !== 0 && (100 * source.y[k]) % 1 !== 0) &&
    areOnGlobe(source, 'degrees') &&
    Math.abs(source.y[0]) > 1 &&
    diameterOf(source) < WIDEST_FIXES;
  if (isInDegrees && !receiver.y.some(Boolean))
    return `receivers at distances along a line, but every source at about ${place(source)}`;
  return undefined;
}
