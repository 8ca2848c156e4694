import { randomUUID } from 'node:crypto';
import { join } from 'node:path';
import { packBlock } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { checkFlow, type GivenStep } from '../../core/processing/check-flow.ts';
import { FlowPreparer } from '../../core/processing/prepare.ts';
import type { Arrivals } from '../../core/processing/step.ts';
import type { Corrections } from '../../core/survey/corrections.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { readSource, surveySource, treated } from '../../core/survey/traces/trace-source.ts';
import { inline } from '../support/job.ts';
import { shoot, steps, type Pair } from '../support/spreads.ts';
import { writeSegy } from '../support/write-segy.ts';

export const TIME = { start: 0, interval: 0.002, samples: 500 };
export const TIMES = steps(TIME.samples, TIME.interval);

export function ricker(time: number, hertz = 30) {
  const phase = (Math.PI * hertz * time) ** 2;
  return (1 - 2 * phase) * Math.exp(-phase);
}

export const offsetOf = ({ source, receiver }: Pair) => Math.hypot(receiver[0] - source[0], receiver[1] - source[1]);

const onLine = (xs: number[]) => xs.map((x) => [x, 0]);
export const LINE = shoot(onLine(steps(12, 20, 105)), onLine(steps(48, 10)));

/** A survey whose samples `traceOf` gives, and a way to read them through steps. */
export async function recorded(folder: string, traceOf: (pair: Pair, trace: number) => number[], pairs = LINE) {
  const path = join(folder, `${randomUUID().slice(0, 8)}.sgy`);
  const raw = pairs.map((pair, trace) => Float32Array.from(traceOf(pair, trace)));
  await writeSegy(path, [], { time: TIME }, Float32Array.from(raw.flatMap((samples) => [...samples])), {
    record: pairs.map(({ record }) => record + 1),
    sourceX: pairs.map(({ source }) => source[0]),
    sourceY: pairs.map(({ source }) => source[1]),
    receiverX: pairs.map(({ receiver }) => receiver[0]),
    receiverY: pairs.map(({ receiver }) => receiver[1]),
    offset: pairs.map(offsetOf),
  });
  const { survey } = await inline((job) => openSurvey(job, [path]));
  const sourceWith = async (given: GivenStep[], arrivals?: Arrivals, corrections?: Corrections) => {
    const source = surveySource(survey, corrections);
    const flow = checkFlow({ steps: given }, survey);
    return treated(source, {
      processing: await inline((job) => new FlowPreparer(source, arrivals).prepare(job, flow)),
    });
  };
  const through = async (given: GivenStep[], { traces = survey.live, arrivals, corrections }: Reading = {}) => {
    const source = await sourceWith(given, arrivals, corrections);
    const all = withHeap(() => packBlock(readSource(source, traces)));
    return Array.from(traces, (_, row) => all.subarray(row * TIME.samples, (row + 1) * TIME.samples));
  };
  return { path, survey, raw, sourceWith, through };
}

interface Reading {
  traces?: Int32Array;
  arrivals?: Arrivals;
  corrections?: Corrections;
}

/** The time of the highest sample within 12 ms of `near`, placed between samples by a parabola. */
export function peakTime(samples: Float32Array, near: number) {
  const around = steps(13, 1, Math.round(near / TIME.interval) - 6);
  const k = around.reduce((best, at) => (samples[at] > samples[best] ? at : best));
  const [before, here, after] = samples.subarray(k - 1);
  return (k + (0.5 * (before - after)) / (before - 2 * here + after)) * TIME.interval;
}

/** The rms of a difference, as a share of that of what was wanted. */
export function misfit(found: ArrayLike<number>, wanted: ArrayLike<number>) {
  const squares = (valueAt: (k: number) => number) =>
    steps(wanted.length, 1).reduce((total, k) => total + valueAt(k) ** 2, 0);
  return Math.sqrt(squares((k) => found[k] - wanted[k]) / squares((k) => wanted[k]));
}

/** The amplitude at a frequency, by a plain Fourier sum. */
export function amplitudeAt(samples: ArrayLike<number>, hertz: number) {
  const part = (wave: (x: number) => number) =>
    TIMES.reduce((total, t, k) => total + samples[k] * wave(2 * Math.PI * hertz * t), 0);
  return Math.hypot(part(Math.cos), part(Math.sin));
}
