import { createRandom } from '../base/random.ts';
import type { SurveyModel } from './design.ts';
import { forEachArrival } from './earth.ts';
import { addFirstArrivals } from './first-arrivals.ts';
import { addGroundRoll } from './ground-roll.ts';
import { stationPoint } from './layout.ts';
import { waveletFor } from './wavelet.ts';

/** Rms of a noise burst, beside reflections whose peaks are about 1. */
const BURST_RMS = 10;

function polarityOf({ layout: { stations }, truth: { polarity } }: SurveyModel, trace: number): number {
  return polarity.source[stations.source.ofTrace[trace]] * polarity.receiver[stations.receiver.ofTrace[trace]];
}

/** Adds a trace's arrivals from the earth. The statics go into their times, so nothing is resampled. */
export function addSignal(samples: Float32Array, model: SurveyModel, trace: number): void {
  const { actual, truth, time } = model;
  const { source, receiver } = actual.stations;
  const [from, to] = [source.ofTrace[trace], receiver.ofTrace[trace]];
  const origin = time.start + truth.statics.source[from] + truth.statics.receiver[to];
  const polarity = polarityOf(model, trace);
  const wavelet = waveletFor(model.frequency, time.interval);
  forEachArrival(model.earth, stationPoint(source, from), stationPoint(receiver, to), (arrival, amplitude) =>
    wavelet.add(samples, (arrival - origin) / time.interval, polarity * amplitude),
  );
}

/** Fills zeroed samples with a trace as it was recorded. They depend on the model and the trace's number alone. */
export function recordTrace(samples: Float32Array, model: SurveyModel, trace: number): void {
  const { deadShare = 0, burstShare = 0 } = model;
  const random = createRandom(model.seed, trace);
  const fate = random.uniform();
  if (fate < deadShare) return;
  const isBurst = fate < deadShare + burstShare;
  if (!isBurst) addSignal(samples, model, trace);
  const rawPolarity = model.nearSurface && polarityOf(model, trace);
  if (rawPolarity && !isBurst) addFirstArrivals(samples, model, trace, rawPolarity);
  const level = isBurst ? BURST_RMS : model.noiseRms;
  if (level > 0) {
    waveletFor(model.frequency, model.time.interval).addNoise(samples, level, [random.uniform(), random.uniform()]);
  }
  if (model.groundRoll) addGroundRoll(samples, model, trace, rawPolarity);
  if (model.hissRms > 0) for (let k = 0; k < samples.length; k++) samples[k] += model.hissRms * random.normal();
}
