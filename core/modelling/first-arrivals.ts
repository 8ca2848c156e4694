// Direct and head waves through the near surface, by delay times, and the air wave.
import type { SurveyModel } from './design.ts';
import { stationPoint } from './layout.ts';
import { meanSlowness } from './near-surface.ts';
import { kick, ricker, waveletFor } from './wavelet.ts';

/** The peak of the direct wave beside the source, where those of reflections are about 1. */
const USUAL_PEAK = 20;
const HEAD_WAVE_SHARE = 0.6;
/** Waves fade with this power of the wavelengths that they have run. */
const SPREADING = 0.4;
/** Q of the bedrock. That of slower layers falls with the square of their velocity. */
const BEDROCK_QUALITY = 150;
const AIR_PITCH = 1.6;

/** The thickness and the slowness of a layer that a ray crosses on its way down or up. */
type Leg = readonly [thickness: number, slowness: number];

/** The delay time of a ray of horizontal slowness `p` over its legs, and the distance that it covers in them. */
function crossing(legs: readonly Leg[], p: number): { delay: number; reach: number } {
  let [delay, reach] = [0, 0];
  for (const [thickness, slowness] of legs) {
    const vertical = Math.sqrt(slowness * slowness - p * p);
    delay += thickness * vertical;
    reach += (thickness * p) / vertical;
  }
  return { delay, reach };
}

/** Seconds for the ray that bends up through the legs to come out at an offset. `limit` is their least slowness. */
function risingTime(legs: readonly Leg[], limit: number, offset: number): number {
  let [low, high] = [0, limit];
  for (let halving = 0; halving < 24; halving++) {
    const p = (low + high) / 2;
    if (crossing(legs, p).reach < offset) low = p;
    else high = p;
  }
  return low * offset + crossing(legs, low).delay;
}

/** Hands `take` the time and the amplitude of each wave along a layer, before any timing error or station's own static. */
function forEachWave(model: SurveyModel, trace: number, take: (time: number, amplitude: number) => void): void {
  const { nearSurface, ground, actual, frequency, chargeDepth = 0 } = model;
  if (!nearSurface || !ground) return;
  const [shot, station] = [actual.stations.source.ofTrace[trace], actual.stations.receiver.ofTrace[trace]];
  const [from, to] = [stationPoint(actual.stations.source, shot), stationPoint(actual.stations.receiver, station)];
  const offset = Math.hypot(to.x - from.x, to.y - from.y);
  const legs: Leg[] = [];
  let top = 0;
  for (const [layer, medium] of [...nearSurface.layers, nearSurface.bedrock].entries()) {
    const base = top + (ground.source.thickness[layer]?.[shot] ?? Infinity);
    const slowness = meanSlowness(medium, from, to);
    const periods = frequency * offset * slowness;
    const quality = BEDROCK_QUALITY * (medium.velocity / nearSurface.bedrock.velocity) ** 2;
    const amplitude = Math.exp((-Math.PI * periods) / quality) / (1 + periods) ** SPREADING;
    if (chargeDepth < top) {
      const { delay, reach } = crossing(legs, slowness);
      if (offset >= reach) take(offset * slowness + delay, HEAD_WAVE_SHARE * amplitude);
    } else if (layer === 0 && chargeDepth < base) {
      const rise = ground.receiver.elevation[station] - ground.source.elevation[shot] + chargeDepth;
      take(Math.hypot(offset, rise) * slowness, amplitude);
    } else if (chargeDepth < base) {
      take(risingTime([...legs, [chargeDepth - top, slowness]], slowness, offset), amplitude);
    }
    if (base === Infinity) break;
    if (chargeDepth < base) legs.push([base - Math.max(top, chargeDepth), 1 / ground.source.velocity[layer][shot]]);
    legs.push([ground.receiver.thickness[layer][station], 1 / ground.receiver.velocity[layer][station]]);
    top = base;
  }
}

/** Seconds by which a trace's stations delay all that comes through the ground, apart from the near surface. */
function lateness({ layout: { stations }, ownStatics }: SurveyModel, trace: number): number {
  return -ownStatics.source[stations.source.ofTrace[trace]] - ownStatics.receiver[stations.receiver.ofTrace[trace]];
}

/**
 * Seconds at which a trace records its first arrival through the ground: the onset of an impulse, or the peak of
 * vibroseis. Infinity if the survey has no near surface.
 */
export function firstArrivalTime(model: SurveyModel, trace: number): number {
  let first = Infinity;
  forEachWave(model, trace, (time) => (first = Math.min(first, time)));
  return first + lateness(model, trace);
}

/** Adds the direct wave, the head waves and the air wave. */
export function addFirstArrivals(samples: Float32Array, model: SurveyModel, trace: number, polarity: number): void {
  const { time, frequency, actual, airWave, firstBreaks = USUAL_PEAK } = model;
  const shape = model.sourceKind === 'vibroseis' ? ricker : kick;
  const add = (pitch: number, arrival: number, peak: number): void =>
    waveletFor(pitch, time.interval, shape).add(samples, (arrival - time.start) / time.interval, polarity * peak);
  const late = lateness(model, trace);
  forEachWave(model, trace, (arrival, amplitude) => add(frequency, arrival + late, firstBreaks * amplitude));
  // A buried charge makes no sound.
  if (!airWave || model.chargeDepth) return;
  const { source, receiver } = actual.stations;
  const [shot, station] = [source.ofTrace[trace], receiver.ofTrace[trace]];
  const flight =
    Math.hypot(receiver.x[station] - source.x[shot], receiver.y[station] - source.y[shot]) / airWave.velocity;
  const timing = model.truth.parts?.timing?.source[shot] ?? 0;
  add(AIR_PITCH * frequency, flight - timing, airWave.peak / (1 + frequency * flight) ** SPREADING);
}
