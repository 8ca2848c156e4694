// The natural bin: the spacing on which the midpoints fall.
import { median } from '../../base/numbers.ts';
import type { ImportOptions } from '../import/parameters.ts';
import { bySide, SIDES, type BySide } from '../survey.ts';
import type { FittedFrame, Spread } from './fit-frame.ts';
import type { Stepping } from './plan.ts';

/** Bin centres along one axis lie at `phase` plus whole spacings. Without a phase, any will do. */
export interface BinSpacing {
  readonly spacing: number;
  readonly phase?: number;
}

const COHERENT = 0.75;
const SAMPLED_TRACES = 500;
const GOLDEN_RATIO = (1 + Math.sqrt(5)) / 2;
/** For a lone source and receiver. */
const STAND_IN_SPACING = 1;

/**
 * How closely the midpoints keep to a spacing, from 0 to 1, and where. This is the mean of exp(2 pi i m / spacing),
 * which for each trace is the product of a factor for its source and one for its receiver.
 */
function coherence(
  { stations, placed }: Spread,
  places: BySide<Float64Array>,
  spacing: number,
): { strength: number; phase: number } {
  const [sourceCosine, sourceSine, receiverCosine, receiverSine] = SIDES.flatMap((side) =>
    [Math.cos, Math.sin].map((part) => places[side].map((place) => part((Math.PI * place) / spacing))),
  );
  const [sources, receivers] = SIDES.map((side) => stations[side].ofTrace);
  const sum = { real: 0, imaginary: 0 };
  for (let k = 0; k < placed.length; k++) {
    const s = sources[placed[k]];
    const r = receivers[placed[k]];
    sum.real += sourceCosine[s] * receiverCosine[r] - sourceSine[s] * receiverSine[r];
    sum.imaginary += sourceCosine[s] * receiverSine[r] + sourceSine[s] * receiverCosine[r];
  }
  // Rounding makes the phase the same for any order of the sum.
  const turns = Math.round((1e8 * Math.atan2(sum.imaginary, sum.real)) / (2 * Math.PI)) / 1e8;
  return { strength: Math.hypot(sum.real, sum.imaginary) / placed.length, phase: turns * spacing };
}

/** A few traces, picked at no regular step. They are enough to rule most spacings out. */
function sampleOf(spread: Spread): Spread {
  const { placed } = spread;
  const pick = (_: number, k: number): number => placed[Math.floor(((k * GOLDEN_RATIO) % 1) * placed.length)];
  return placed.length > SAMPLED_TRACES ? { ...spread, placed: new Int32Array(SAMPLED_TRACES).map(pick) } : spread;
}

/** The widest of the candidate spacings that the midpoints keep to, or else the fallback. */
function latticeOf(spread: Spread, places: BySide<Float64Array>, candidates: number[], fallback: number): BinSpacing {
  for (const spacing of new Set(candidates.filter((value) => value > 0).sort((a, b) => b - a))) {
    if (coherence(sampleOf(spread), places, spacing).strength < COHERENT / 2) continue;
    const { strength, phase } = coherence(spread, places, spacing);
    if (strength >= COHERENT) return { spacing, phase };
  }
  // Midpoints at half the spacing must not fall on the edges of the bins.
  const half = coherence(spread, places, fallback / 2);
  if (half.strength >= COHERENT) return { spacing: fallback, phase: half.phase + fallback / 4 };
  const whole = coherence(spread, places, fallback);
  return { spacing: fallback, phase: whole.strength > 0.2 ? whole.phase : undefined };
}

/** Each station's line, counted across: a gap wider than `least` starts a new one. Also the usual line interval. */
export function linesOf(places: Float64Array, least: number): { ofStation: Int32Array; interval: number } {
  const order = Int32Array.from(places.keys()).sort((a, b) => places[a] - places[b]);
  const ofStation = new Int32Array(places.length);
  const middles: number[] = [];
  for (let first = 0, k = 0; k < order.length; k++) {
    ofStation[order[k]] = middles.length;
    if (k + 1 < order.length && places[order[k + 1]] - places[order[k]] <= least) continue;
    middles.push(places[order[(first + k) >> 1]]);
    first = k + 1;
  }
  return { ofStation, interval: median(middles.slice(1).map((middle, k) => middle - middles[k])) };
}

/** Half the receiver interval, unless the receivers are sparse nodes or one well. */
function usualSpacing({ source, receiver }: BySide<Stepping>): number {
  const areNodes = source.spacing > 0 && (receiver.spacing === 0 || receiver.spacing > 3 * source.spacing);
  return (areNodes ? source : receiver).spacing / 2 || STAND_IN_SPACING;
}

export function binSpacings(
  spread: Spread,
  fitted: FittedFrame,
  options: ImportOptions,
): Record<'along' | 'across', BinSpacing> {
  const { located, stepping, kind } = fitted;
  const fit = (
    axis: 'along' | 'across',
    given: number | undefined,
    candidates: number[],
    fallback: number,
  ): BinSpacing =>
    latticeOf(
      spread,
      bySide((side) => located[side][axis]),
      given ? [given] : candidates,
      given ?? fallback,
    );
  const [source, receiver] = SIDES.map((side) => stepping[side].spacing);
  const along = fit('along', options.cmpSpacing, [receiver, receiver / 2, source / 2], usualSpacing(stepping));
  if (kind === 'line') {
    const middle = fitted.frame.isStraight ? (median(located.source.across) + median(located.receiver.across)) / 2 : 0;
    return { along, across: { spacing: along.spacing, phase: middle } };
  }

  // Source lines may cross the inlines at any angle, or run beside them.
  const [sourceLines, receiverLines] = SIDES.map(
    (side) => linesOf(located[side].across, stepping[side].spacing / 3).interval,
  );
  const followsShots = stepping.source.angle !== undefined && source >= along.spacing && source <= 8 * along.spacing;
  const sourceStep = Math.abs(sourceLines - source) < 0.1 * source ? source : sourceLines;
  const candidates = [receiverLines, receiverLines / 2, sourceStep / 2, source / 2];
  return {
    along,
    across: fit('across', options.inlineSpacing, candidates, followsShots ? source / 2 : along.spacing),
  };
}
