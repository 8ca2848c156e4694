import { clamp, dot, extent, mean } from '../../base/numbers.ts';
import { bySide, type BySide, type Geometry } from '../../survey/survey.ts';
import { joinSides } from '../fit/station-network.ts';
import { floatingDatum } from './floating-datum.ts';

type Statics = BySide<Float64Array>;

/** From the length of one band of wavelengths to the next. */
const BAND_RATIO = 3;

/** Statics as bands of wavelength along the ground, shortest first, which add up to them less each side's mean. */
export function wavelengthBands(geometry: Geometry, statics: Statics): Statics[] {
  const { bins, stations } = geometry;
  const [first, last] = extent(stations.receiver.along);
  const levels = bySide((side) => mean(statics[side]));
  const whole = bySide((side) => statics[side].map((value) => value - levels[side]));
  const bands: Statics[] = [];
  let longer: Statics = whole;
  for (let width = 2 * BAND_RATIO * bins.columnSpacing; width < (last - first) / BAND_RATIO; width *= BAND_RATIO) {
    const [before, smooth] = [longer, floatingDatum(geometry, whole, width)];
    bands.push(bySide((side) => before[side].map((value, k) => value - smooth[side][k])));
    longer = smooth;
  }
  return [...bands, longer];
}

/**
 * The part of a `change` that `present` statics hold already. Those that were solved or surveyed before elevations were
 * allowed for have taken up the hills, fully at short wavelengths and less at long ones, so each band is judged alone.
 */
export function alreadyHeld(geometry: Geometry, change: Statics, present: Statics): Statics {
  const presentBands = wavelengthBands(geometry, present);
  const held = bySide((side) => new Float64Array(change[side].length));
  wavelengthBands(geometry, change).forEach((band, index) => {
    const values = joinSides(band);
    const share = clamp(dot(values, joinSides(presentBands[index])) / dot(values, values) || 0, 0, 1);
    bySide((side) => band[side].forEach((value, k) => (held[side][k] += share * value)));
  });
  return held;
}
