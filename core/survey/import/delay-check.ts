// Near the shot, the ground starts to move just after time zero. That is an independent witness to a recording delay.
import { median, rms } from '../../base/numbers.ts';
import { roughly } from '../../base/wording.ts';
import { spreadTraces } from '../../formats/segy/choose-layout.ts';
import { rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { readTraces } from '../traces/read-traces.ts';
import type { Survey } from '../survey.ts';
import type { Findings } from './findings.ts';

const SAMPLED_SHOTS = 25;
/** Shares of a trace's peak: where its onset is taken, and the rms that must not be passed well before that. */
const LEVELS = { onset: 0.2, quiet: 0.03 };
/** In m/s. Even ground roll in loose soil is no slower. */
const SLOWEST = 100;
/** Seconds by which an onset may be early or late: a trigger's error, a hole, a wavelet's rise or its precursor. */
const SLACK = { early: 0.03, late: 0.05 };
/** Share of the traces that must agree. */
const MOST = 0.7;

interface Onset {
  /** Seconds from the trace's first sample; NaN where it has no quiet start. */
  readonly time: number;
  readonly offset: number;
  readonly delay: number;
}

function nearestTraces({ stations: { source }, live, offset }: Survey): Int32Array {
  const nearest = new Int32Array(source.count).fill(-1);
  for (let k = 0; k < live.length; k++) {
    const [trace, shot] = [live[k], source.ofTrace[live[k]]];
    if (nearest[shot] < 0 || offset[trace] < offset[nearest[shot]]) nearest[shot] = trace;
  }
  const found = nearest.filter((trace) => trace >= 0);
  return Int32Array.from(spreadTraces(found.length, SAMPLED_SHOTS), (k) => found[k]);
}

/**
 * The first sample that stands well out, after a start that is quiet. A recorder's constant bias is taken out first.
 */
function onsetSample(recorded: Float32Array): number {
  const bias = median(recorded);
  const sizes = recorded.map((value) => Math.abs(value - bias));
  const peak = sizes.reduce((largest, size) => Math.max(largest, size), 0);
  const onset = sizes.findIndex((size) => size > LEVELS.onset * peak);
  return onset >= 4 && rms(sizes.subarray(0, onset >> 1)) < LEVELS.quiet * peak ? onset : NaN;
}

function onsetsNearShots(survey: Survey): Onset[] {
  const { time, delays, offset } = survey;
  const traces = nearestTraces(survey);
  return withHeap(() => {
    const block = readTraces(survey, traces);
    return Array.from(traces, (trace, row) => {
      const delay = delays?.[trace] ?? time.start;
      const own = rowOf(block, row).subarray(Math.round((delay - time.start) / time.interval));
      return { time: onsetSample(own) * time.interval, offset: offset[trace], delay };
    });
  });
}

/** Warns of a delay that puts the nearest arrivals before the shot, or far after it where another reading would not. */
export function checkDelays(survey: Survey, findings: Findings): void {
  if ((survey.time.start === 0 && !survey.delays) || !survey.offset.some(Boolean)) return;
  const byDelay = Map.groupBy(onsetsNearShots(survey), ({ delay }) => delay);
  for (const [delay, onsets] of byDelay) {
    const mostly = (holds: (onset: Onset) => boolean): boolean => onsets.filter(holds).length >= MOST * onsets.length;
    const latest = ({ offset }: Onset): number => offset / SLOWEST + SLACK.late;
    // Its sign may be reversed, the word may hold something else, or milliseconds may stand where seconds should.
    const others = [-delay, 0, ...(Math.abs(delay) >= 1 ? [delay / 1000] : [])].sort((a, b) => a - b);
    const better = others.find((own) => mostly((onset) => own + onset.time >= 0 && own + onset.time <= latest(onset)));
    const isEarly = mostly(({ time }) => delay + time < -SLACK.early);
    const isLate = better !== undefined && mostly((onset) => delay + onset.time > latest(onset));
    if (delay === 0 || !(isEarly || isLate)) continue;
    const ms = (seconds: number): number => Number((1000 * seconds).toPrecision(7)) + 0;
    const arrival = delay + median(onsets.map(({ time }) => time).filter(Number.isFinite));
    findings.warn(
      `With a recording delay of ${ms(delay)} ms, the traces nearest the shots first break at about ` +
        `${roughly(1000 * arrival)} ms, which is ${isEarly ? 'before the shot' : 'too late for their offsets'}. ` +
        (better === undefined
          ? 'Give the time of the first sample as --delay.'
          : `A delay of ${ms(better)} ms would fit; to use it, give --delay ${ms(better)}.`),
      better !== undefined && byDelay.size === 1 ? { delay: ms(better) } : {},
    );
  }
}
