import { extent, mean, rms } from '../../base/numbers.ts';
import { muteEdge, type Zone } from '../settings/zone.ts';
import type { Votes } from './moveout-votes.ts';

const OFFSET_CLASSES = 12;
/** What each vote is credited with, so that a stretch of weak reflections, which looks like noise, is kept. */
const BENEFIT_OF_DOUBT = 0.02;
/** Standard errors by which votes must differ from nothing. */
const SIGNIFICANCE = 3.5;

const LIMITS: readonly (readonly (keyof Zone)[])[] = [
  ['maxOffset'],
  ['minOffset'],
  ['windowEnd'],
  ['windowStart'],
  ['muteTime', 'muteVelocity'],
];

const tidy = (value: number): number => Number(value.toPrecision(3));

/** Each pair's votes inside a zone, added up. */
function tally({ time, offsets, votes }: Votes, zone: Zone): number[] {
  const { windowStart = -Infinity, windowEnd = Infinity, minOffset = 0, maxOffset = Infinity } = zone;
  return votes.map((own, pair) => {
    if (offsets[pair] < minOffset || offsets[pair] > maxOffset) return 0;
    const top = Math.max(windowStart / 1000, muteEdge(zone, offsets[pair]));
    let total = 0;
    for (let k = 0; k < own.length; k++) {
      const at = time.start + k * time.interval;
      if (at > top && at < windowEnd / 1000) total += own[k];
    }
    return total;
  });
}

function standardErrors(values: readonly number[]): number {
  const level = mean(values);
  return (level * Math.sqrt(values.length)) / rms(values.map((value) => value - level)) || 0;
}

/**
 * The zone with the most votes, among those that keep what the user gave. It tries every mute, end and range of
 * offsets.
 */
function bestZone({ time, offsets, votes }: Votes, given: Zone): Zone {
  const width = extent(offsets)[1] / OFFSET_CLASSES;
  const edgeMs = (stretch: number): number => 1000 * (time.start + (stretch - 0.5) * time.interval);
  const stretchAt = (seconds: number): number =>
    Math.min(time.samples, Math.max(0, Math.ceil((seconds - time.start) / time.interval)));
  // For each class of offset, the votes before each stretch.
  const running = Array.from({ length: OFFSET_CLASSES }, () => new Float64Array(time.samples + 1));
  votes.forEach((own, pair) => {
    if (offsets[pair] < (given.minOffset ?? 0) || offsets[pair] > (given.maxOffset ?? Infinity)) return;
    const sums = running[Math.min(OFFSET_CLASSES - 1, Math.floor(offsets[pair] / width))];
    for (let k = 0, total = 0; k < own.length; k++) sums[k + 1] += total += own[k] + BENEFIT_OF_DOUBT;
  });
  // The most that a class can gain from each stretch on. It rules out most mutes at a glance.
  const prospects = running.map((sums) => sums.map((before, k) => extent(sums.subarray(k))[1] - before));
  const stretches = Array.from({ length: time.samples }, (_, k) => k);
  const velocities = [...stretches, ...stretches.map((k) => time.samples + 3 * k)].map((fall) =>
    fall > 0 ? tidy((width * OFFSET_CLASSES) / (fall * time.interval)) : undefined,
  );
  const tops = stretches.map((first) => tidy(edgeMs(first)));
  const mutes = tops.flatMap((muteTime) => velocities.map((muteVelocity): Zone => ({ muteTime, muteVelocity })));
  const starts = tops.map((windowStart): Zone => ({ windowStart }));
  const isMuted = given.muteTime !== undefined || given.muteVelocity !== undefined;
  const ends = given.windowEnd === undefined ? stretches.map((k) => k + 1) : [stretchAt(given.windowEnd / 1000)];
  let [best, most] = [given, 0];
  for (const top of isMuted ? starts : mutes) {
    const zone = { ...top, ...given };
    const firsts = running.map((_, k) =>
      stretchAt(Math.max((zone.windowStart ?? -Infinity) / 1000, muteEdge(zone, (k + 0.5) * width))),
    );
    if (firsts.reduce((total, first, k) => total + prospects[k][first], 0) < most) continue;
    for (const end of ends) {
      for (let last = 0, first = 0, total = 0; last < OFFSET_CLASSES; last++) {
        if (total < 0 && given.minOffset === undefined) [first, total] = [last, 0];
        if (end > firsts[last]) total += running[last][end] - running[last][firsts[last]];
        if (total <= most || (given.maxOffset !== undefined && last < OFFSET_CLASSES - 1)) continue;
        most = total;
        best = {
          windowEnd: tidy(edgeMs(end)),
          minOffset: tidy(first * width),
          maxOffset: tidy((last + 1) * width),
          ...zone,
        };
      }
    }
  }
  return best;
}

export interface FoundZone {
  readonly zone: Zone;
  /** Of the votes for reflections in it, in standard errors. */
  readonly significance: number;
}

/**
 * The window, mute and offsets that hold reflections. A limit stands only if what it shuts out is surely slower waves,
 * and none does unless what is left is surely reflections.
 */
export function reflectionZone(votes: Votes, given: Zone): FoundZone {
  let zone = bestZone(votes, given);
  const significance = standardErrors(tally(votes, zone));
  if (significance < SIGNIFICANCE) return { zone: given, significance };
  for (const keys of LIMITS) {
    const wider = {
      ...Object.fromEntries(Object.entries(zone).filter(([key]) => !keys.includes(key as keyof Zone))),
      ...given,
    };
    const inside = tally(votes, zone);
    if (standardErrors(tally(votes, wider).map((total, pair) => total - inside[pair])) > -SIGNIFICANCE) zone = wider;
  }
  return { zone, significance };
}
