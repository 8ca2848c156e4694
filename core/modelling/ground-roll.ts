import { createRandom } from '../base/random.ts';
import { SIDES } from '../survey/survey.ts';
import type { SurveyModel } from './design.ts';
import { firstArrivalTime } from './first-arrivals.ts';
import { stationPoint } from './layout.ts';
import { HALF_LENGTH_PERIODS, ricker } from './wavelet.ts';

/** The modes' velocities, as shares of that of the shallowest rock. */
const MODES = [0.15, 0.19, 0.23, 0.27, 0.35];
const FREQUENCY_SHARE = 0.35;
/** Surface waves feel other ground than reflections do, so each station delays them by its own amount, in periods. */
const STATION_DELAY = 0.15;
/** Random streams below this are the stations'. */
const FIRST_STREAM = -10;

/** Adds slow, low-pitched surface waves, which fade with the square root of distance. */
export function addGroundRoll(samples: Float32Array, model: SurveyModel, trace: number, polarity = 1): void {
  const { actual: layout, time, groundRoll = 0, topVelocity } = model;
  const frequency = FREQUENCY_SHARE * model.frequency;
  const stations = SIDES.map((side) => layout.stations[side].ofTrace[trace]);
  const [from, to] = SIDES.map((side, k) => stationPoint(layout.stations[side], stations[k]));
  const offset = Math.hypot(to.x - from.x, to.y - from.y);
  const [early, late] = stations.map((station, k) => createRandom(model.seed, FIRST_STREAM - 2 * station - k).normal());
  const amplitude = (polarity * groundRoll) / Math.sqrt(1 + (offset * frequency) / topVelocity);
  const periodsPerSample = frequency * time.interval;
  const start = time.start + (model.truth.parts?.timing?.source[stations[0]] ?? 0);
  // Nothing may run ahead of the first break.
  const earliest = model.nearSurface ? frequency * (firstArrivalTime(model, trace) - time.start) + 1 : -Infinity;
  for (const share of MODES) {
    const due = frequency * (offset / (share * topVelocity) - start) + 1 + STATION_DELAY * (early + late);
    const peak = Math.max(earliest, due);
    const end = Math.min(samples.length, (peak + HALF_LENGTH_PERIODS) / periodsPerSample);
    for (let k = Math.max(0, Math.ceil((peak - HALF_LENGTH_PERIODS) / periodsPerSample)); k < end; k++) {
      samples[k] += amplitude * ricker(k * periodsPerSample - peak);
    }
  }
}
