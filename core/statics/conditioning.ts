import { sharedCopy } from '../base/arrays.ts';
import { defineTask, spans, type Job } from '../base/job.ts';
import { clamp, interpolate } from '../base/numbers.ts';
import { rowOf, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { applyFilter, bandGain, designFilter, smoothStep } from '../signal/filter.ts';
import { applyAgc, equalise } from '../signal/gain.ts';
import { endTime, type TimeAxis } from '../signal/time-axis.ts';
import { traceStatic } from '../survey/corrections.ts';
import { readSource, type TraceSource } from '../survey/trace-source.ts';
import { createStore, writeStored, type TraceStore } from '../survey/trace-store.ts';
import { rollFilter, type RollModel } from './probe/ground-roll.ts';
import type { Probe } from './probe/probe.ts';
import type { Spectrum } from './probe/spectrum.ts';
import type { StaticsSettings } from './settings.ts';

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
}

/** Dominant periods that the first arrival rings for. */
const FIRST_ARRIVAL_PERIODS = 2;

function applyMute(block: TraceBlock, traces: Int32Array, { source, settings, firstBreaks }: ConditioningTile): void {
  const { muteTime, muteVelocity, dominantFrequency } = settings;
  const given = muteTime !== undefined || muteVelocity !== undefined;
  if (!given && !firstBreaks) return;
  const { start, interval } = source.time;
  traces.forEach((trace, row) => {
    const moved = source.corrections ? traceStatic(source.survey, source.corrections, trace) : 0;
    const edge = given
      ? (muteTime ?? 0) / 1000 + source.survey.offset[trace] / (muteVelocity ?? Infinity)
      : firstBreaks![trace] + moved + FIRST_ARRIVAL_PERIODS / dominantFrequency;
    const samples = rowOf(block, row);
    const end = Math.min(samples.length, (edge + 1 / dominantFrequency - start) / interval);
    for (let k = 0; k < end; k++) samples[k] *= smoothStep((start + k * interval - edge) * dominantFrequency);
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

/** The window, with room on both sides for shifts. */
function storedAxis(time: TimeAxis, settings: StaticsSettings): TimeAxis {
  const margin = settings.maxShift / 1000;
  const start = Math.max(time.start, settings.windowStart / 1000 - margin);
  const end = Math.min(endTime(time), settings.windowEnd / 1000 + margin);
  const interval = Math.max(time.interval, settings.solveInterval / 1000);
  return { start, interval, samples: Math.floor((end - start) / interval + 1e-6) + 1 };
}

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
  const time = storedAxis(raw.time, settings);
  const store = createStore(job, survey, traces, time);
  const firstBreaks = recordedBreaks && sharedCopy(Float32Array, recordedBreaks);
  const shared = {
    source: { ...raw, time },
    store,
    settings,
    roll,
    firstBreaks,
    taps: shapingFilter(time, settings, spectrum),
  };
  const tiles = spans(traces.length, SAMPLES_PER_TASK / raw.time.samples).map(({ first, count }) => ({
    ...shared,
    traces: traces.subarray(first, first + count),
  }));
  await job.each('Conditioning traces', conditionTask, tiles);
  return { survey, store, traces, time };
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
