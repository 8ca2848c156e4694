// What velocity analysis needs for converted waves.
import { clamp, interpolate } from '../../base/numbers.ts';
import { halfOffsetShare } from '../../mapping/mapping.ts';
import { profileSampler } from '../../mapping/time-relations.ts';
import { gammaFor, typicalGamma } from '../../moveout/converted-waves.ts';
import { velocitySampler, type VelocityField } from '../../moveout/velocity-field.ts';
import type { Side } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';

/**
 * Hyperbolas that were picked on P-S gathers, as the Vp/Vs that joins them to the P velocities. The gathers were formed
 * with the ratios of `formed`. Above and below the `span` of events, the ratio stays as it is.
 */
export function gammasFrom(
  picked: VelocityField,
  span: readonly [number, number],
  formed: VelocityField,
  compressional: VelocityField,
): VelocityField {
  const { times } = picked[0];
  const axis = { start: 0, interval: times[1], samples: times.length };
  const [profileAt, velocitiesAt] = [
    profileSampler(formed, typicalGamma(formed)!, axis),
    velocitySampler(compressional, axis),
  ];
  return picked.map(({ x, y, velocities }) => {
    const known = { x, y, times, velocities: Array.from(velocitiesAt(x, y)) };
    const { gammas: used } = profileAt({ x, y });
    const found = times.map((time, k) => gammaFor(known, time, velocities[k] / (2 * halfOffsetShare(used[k]))));
    const gammas = times.map((time) => interpolate(times, found, clamp(time, ...span)));
    const own = times.map((time, k) => (2 * time) / (1 + gammas[k]));
    // A ratio that rises too fast would turn P-P time back.
    const rising = (_: number, k: number): boolean => own.slice(0, k).every((earlier) => earlier < own[k]);
    const kept = own.filter(rising);
    return {
      x,
      y,
      times: kept,
      velocities: kept.map((time) => interpolate(times, known.velocities, time)),
      gammas: gammas.filter(rising),
    };
  });
}

/**
 * The traces that look forward along the survey, and those that look back. Where the S velocity changes from place to
 * place, a converted wave is late one way and early the other, so each way is picked apart and the two are averaged.
 */
export function bothDirections(source: TraceSource): TraceSource[] {
  const along = (side: Side, trace: number): number =>
    source.survey.stations[side].along[source.survey.stations[side].ofTrace[trace]];
  return [true, false]
    .map((forward) => ({
      ...source,
      traces: source.traces.filter((trace) => along('receiver', trace) > along('source', trace) === forward),
    }))
    .filter(({ traces }) => traces.length > 0);
}
