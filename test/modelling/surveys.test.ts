import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dot, extent, rms } from '../../core/base/numbers.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { packBlock } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { pointScatterers } from '../../core/modelling/earths.ts';
import { orthogonal3d, splitSpread } from '../../core/modelling/layouts.ts';
import { buildModel, type SurveyDesign } from '../../core/modelling/model.ts';
import { PRESETS, presetDesign, type PresetName } from '../../core/modelling/presets.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { recordTrace } from '../../core/modelling/traces.ts';
import { writeSurvey } from '../../core/modelling/write-survey.ts';
import { bySide, is3d } from '../../core/survey/survey.ts';
import { readSource, surveySource } from '../../core/survey/traces/trace-source.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey, tinyDesign } from '../support/surveys.ts';

const folder = temporaryFolder();

function samplesOf(design: SurveyDesign, traces = 200) {
  const model = buildModel(design);
  const { samples } = model.time;
  const data = new Float32Array(traces * samples);
  for (let trace = 0; trace < traces; trace++)
    recordTrace(data.subarray(trace * samples, (trace + 1) * samples), model, trace);
  return data;
}
const difference = (a: Float32Array, b: Float32Array) => a.map((value, k) => value - b[k]);

test('a trace is the Ricker wavelet at its arrival, late by minus its statics', () => {
  const trace = samplesOf(
    {
      layout: splitSpread({ shots: 1, channels: 3, spacing: 400 }),
      earth: pointScatterers([{ x: 400, y: 0, z: -300 }], 2000),
      time: { samples: 200, interval: 0.002, start: 0.1 },
      frequency: 25,
      statics: { source: [-0.0081], receiver: [0.0026, 0, 0] },
    },
    1,
  );
  const arrival = (300 + 500) / 2000 + 0.0081 - 0.0026;
  const expected = trace.map((_, sample) => {
    const square = (Math.PI * 25 * (0.1 + 0.002 * sample - arrival)) ** 2;
    return 0.8 * (1 - 2 * square) * Math.exp(-square);
  });
  expect(rms(difference(trace, expected)) / rms(expected)).toBeLessThan(1e-4);
});

test("two-reflector has the thesis's geometry", () => {
  const { traceCount, stations } = presetDesign('two-reflector').layout;
  expect([traceCount, stations.source.count, stations.receiver.count]).toEqual([3321, 41, 161]);
  expect([extent(stations.source.x), extent(stations.receiver.x)].flat()).toEqual([500, 1500, 0, 2000]);
});

test.each(Object.keys(PRESETS) as PresetName[])('%s opens with the stations that it was made with', async (name) => {
  const { survey, model } = await makeSurvey(folder, name, { shots: 16, channels: 24, samples: 151 });
  expect(bySide((side) => survey.stations[side].count)).toEqual(bySide((side) => model.layout.stations[side].count));
  expect(is3d(survey)).toBe(name.endsWith('3d'));
});

test('the truth undoes the statics and the reversals', async () => {
  const read = ({ survey, truth }: Awaited<ReturnType<typeof makeSurvey>>) =>
    withHeap(() => packBlock(readSource(surveySource(survey, truth), survey.live)));
  const size = { shots: 10, time: { samples: 700, interval: 0.002, start: 0 } };
  const clean = read(await makeSurvey(folder, 'irregular', { ...size, statics: 0 }));
  const damaged = await makeSurvey(folder, 'irregular', { ...size, reversedReceivers: 2, reversedSources: 1 });
  expect(damaged.truth.polarity.receiver.filter((polarity) => polarity < 0)).toHaveLength(2);
  expect(rms(damaged.truth.statics.receiver)).toBeGreaterThan(0.007);
  expect(rms(difference(read(damaged), clean)) / rms(clean)).toBeLessThan(0.02);
});

test('noise has the level asked for, is band-limited, and differs from trace to trace', () => {
  const clean = samplesOf(tinyDesign('line'), 1440);
  const noise = difference(samplesOf(tinyDesign('line', { signalToNoise: 0.5 }), 1440), clean);
  expect(rms(clean) / rms(noise)).toBeCloseTo(0.5, 1);
  const correlation = (lag: number) => dot(noise.subarray(lag), noise) / dot(noise, noise);
  // The Ricker wavelet's autocorrelation, at one sample.
  const square = (Math.PI * 30 * 0.004) ** 2;
  expect(correlation(1)).toBeCloseTo((1 - 2 * square + square ** 2 / 3) * Math.exp(-square / 2), 1);
  expect(Math.abs(correlation(251))).toBeLessThan(0.02);
});

test('dead traces come in the share asked for', async () => {
  const { survey } = await makeSurvey(folder, 'line', { deadShare: 0.1 });
  expect(Math.abs(survey.live.length / survey.traceCount - 0.9)).toBeLessThan(0.025);
});

test('another scale changes the axes and not the samples', () => {
  const small = tinyDesign('folded', { spacing: 1, frequency: 300 });
  expect([small.time.interval, small.layout.stations.receiver.x[1]]).toEqual([expect.closeTo(0.0004, 9), 1]);
  expect(rms(difference(samplesOf(small), samplesOf(tinyDesign('folded'))))).toBeLessThan(1e-4);
});

test('worker threads write the same file as one thread', async () => {
  const { path, model } = await makeSurvey(folder, 'line', { signalToNoise: 1, samples: 1000 });
  await runJob({ threads: 2 }, (job) => writeSurvey(job, model, join(folder, 'threads.sgy')));
  expect(readFileSync(join(folder, 'threads.sgy')).equals(readFileSync(path))).toBe(true);
});

test('staticErrors forgives constants and a common ramp, and nothing else', () => {
  const layout = orthogonal3d({ shots: 36, channels: 64 });
  const of = (value: (x: number, y: number, sign: number) => number) =>
    bySide((side) => {
      const { x, y } = layout.stations[side];
      return x.map((at, k) => value(at, y[k], side === 'source' ? 1 : -1));
    });
  const errors = (value: Parameters<typeof of>[0]) =>
    staticErrors(
      layout,
      of(value),
      of(() => 0),
    );
  const harmless = errors((x, y, sign) => 0.01 + 0.004 * sign + 1e-5 * x - 2e-5 * y);
  expect(Math.max(harmless.source, harmless.receiver, harmless.trace)).toBeLessThan(1e-9);
  expect(errors((x, _, sign) => 1e-5 * x * sign).trace).toBeGreaterThan(1);
  const alternating = errors((x, _, sign) => (sign < 0 ? 0.002 * Math.cos((Math.PI * x) / 50) : 0));
  expect([alternating.receiver, alternating.trace]).toEqual([expect.closeTo(2, 1), expect.closeTo(2, 1)]);
  expect(alternating.source).toBeLessThan(0.1);
});
