import { sharedCopy } from '../../base/arrays.ts';
import { defineTask, spans, type Job } from '../../base/job.ts';
import { clamp, interpolate } from '../../base/numbers.ts';
import type { TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { rollFilter, type RollModel } from '../../processing/roll-filter.ts';
import { applyFilter, bandGain, designFilter } from '../../signal/filter.ts';
import { applyAgc, equalise } from '../../signal/gain.ts';
import { keepBetween } from '../../signal/mute.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { traceStatic } from '../../survey/corrections.ts';
import { readSource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { createStore, writeStored, type TraceStore } from '../../survey/traces/trace-store.ts';
import { horizonTimes } from '../settings/horizon.ts';
import type { Probe } from '../probe/probe.ts';
import type { Spectrum } from '../probe/spectrum.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import { muteEdge, windowAxis } from '../settings/zone.ts';

/** Whitening raises no frequency by more than the inverse of this, since weak ones are mostly noise. */
const WHITENING_FLOOR = 0.03;
const FILTER_HALF_PERIODS = 6;
const SAMPLES_PER_TASK = 2 ** 20;
const TRACES_PER_BATCH = 64;

interface ConditioningTile {
  readonly source: TraceSource;
  readonly store: TraceStore;
  readonly traces: Int32Array;
  readonly settings: StaticsSettings;
  readonly taps: Float32Array;
  readonly roll?: RollModel;
  readonly firstBreaks?: Float32Array;
  /** Its zero-offset time under each bin. */
  readonly horizon?: Float64Array;
}

/** Dominant periods that the first arrival rings for. */
const FIRST_ARRIVAL_PERIODS = 2;

function applyMute(
  block: TraceBlock,
  traces: Int32Array,
  { source, settings, firstBreaks, horizon }: ConditioningTile,
): void {
  const { survey, corrections, time } = source;
  const period = 1 / settings.dominantFrequency;
  traces.forEach((trace, row) => {
    const arrival = (firstBreaks?.[trace] ?? NaN) + (corrections ? traceStatic(survey, corrections, trace) : 0);
    const rung = Number.isNaN(arrival) ? -Infinity : arrival + FIRST_ARRIVAL_PERIODS * period;
    const offset = survey.offset[trace];
    const centre = horizon ? Math.hypot(horizon[survey.bins.ofTrace[trace]], offset / settings.horizonVelocity!) : 0;
    const half = horizon ? settings.horizonWindow! / 2000 : Infinity;
    keepBetween(
      block,
      row,
      time,
      Math.max(rung, muteEdge(settings, offset), centre - half),
      centre + half,
      Math.min(period, half),
    );
  });
}

export const conditionTask = defineTask('statics/condition', (tile: ConditioningTile): void => {
  const { source, store, settings, taps, roll } = tile;
  const suppressRoll = roll && rollFilter(roll, source.time);
  for (const { first, count } of spans(tile.traces.length, TRACES_PER_BATCH)) {
    withHeap(() => {
      const traces = tile.traces.subarray(first, first + count);
      const block = readSource(source, traces);
      const shape = (): void => {
        applyFilter(block, taps);
        applyMute(block, traces, tile);
        if (settings.agc > 0) applyAgc(block, settings.agc / 1000 / source.time.interval);
        else equalise(block);
      };
      if (suppressRoll) suppressRoll(block, shape);
      else shape();
      writeStored(store, traces, block);
    });
  }
});

function shapingFilter(time: TimeAxis, settings: StaticsSettings, spectrum: Spectrum): Float32Array {
  const gainAt = (hertz: number): number => {
    const amplitude = interpolate(spectrum.frequencies, spectrum.amplitudes, hertz);
    const whitening = (amplitude + WHITENING_FLOOR) ** (-settings.whitening / 100);
    const signal = interpolate(spectrum.frequencies, spectrum.gains, hertz);
    return signal * whitening * bandGain(hertz, settings.lowCut, settings.highCut);
  };
  const periods = Math.max(FILTER_HALF_PERIODS / settings.dominantFrequency, 2 / settings.highCut);
  return designFilter(gainAt, time.interval, clamp(Math.ceil(periods / time.interval), 4, time.samples));
}

/**
 * Windows, decimates, quietens ground roll, band-passes, mutes and balances the traces, once for the whole solve. The
 * result has the corrections of `raw` built in.
 */
export async function conditionTraces(
  job: Job,
  raw: TraceSource,
  settings: StaticsSettings,
  { spectrum, roll }: Probe,
  recordedBreaks?: Float32Array,
): Promise<TraceSource> {
  const { survey, traces } = raw;
  // With room on both sides of the window for shifts.
  const time = windowAxis(
    raw.time,
    settings,
    settings.maxShift / 1000,
    Math.max(raw.time.interval, settings.solveInterval / 1000),
  );
  const store = createStore(job, survey, traces, time, true);
  const isShared = !recordedBreaks || recordedBreaks.buffer instanceof SharedArrayBuffer;
  const firstBreaks = isShared ? recordedBreaks : sharedCopy(Float32Array, recordedBreaks);
  const horizon =
    settings.horizon === undefined ? undefined : sharedCopy(Float64Array, horizonTimes(settings.horizon, survey));
  const shared = {
    source: { ...raw, time },
    store,
    settings,
    roll,
    firstBreaks,
    horizon,
    taps: shapingFilter(time, settings, spectrum),
  };
  const tiles = spans(traces.length, SAMPLES_PER_TASK / raw.time.samples).map(({ first, count }) => ({
    ...shared,
    traces: traces.subarray(first, first + count),
  }));
  await job.each('Conditioning traces', conditionTask, tiles);
  return { survey, store, traces, time, possibleVelocities: raw.possibleVelocities };
}

/** Conditioned traces below `highCut` Hz, sampled finely enough to interpolate their correlations. */
export function bandOf(conditioned: TraceSource, highCut: number, settings: StaticsSettings): TraceSource {
  const { time } = conditioned;
  const top = Math.min(highCut, settings.highCut, 0.5 / time.interval);
  const interval = 1 / (4 * top);
  const samples = Math.floor((endTime(time) - time.start) / interval) + 1;
  return {
    ...conditioned,
    time: { start: time.start, interval, samples },
    highCut: highCut < settings.highCut ? highCut : undefined,
  };
}
