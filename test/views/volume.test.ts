import { beforeAll, expect, it } from 'vitest';
import { signedOffset } from '../../core/survey/gathers.ts';
import type { Survey } from '../../core/survey/survey.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { readPacked } from '../../core/views/gather.ts';
import { layOutVolume } from '../../core/views/volume-layout.ts';
import { readVolume, tracesIn } from '../../core/views/volume.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const WHOLE_LINE = { kind: 'inline', index: 0 } as const;
const AMPLE = 2 ** 30;
let line: Survey;
let area: Survey;

beforeAll(async () => {
  line = (await makeSurvey(folder, 'flat', { shots: 24, channels: 24, samples: 101 })).survey;
  area = (await makeSurvey(folder, '3d', { shots: 16, channels: 36, samples: 51 })).survey;
});

it('puts each trace within a cell of its own midpoint and offset', () => {
  const { midpoints, offsets, traces, reduction } = layOutVolume(line, WHOLE_LINE, AMPLE);
  expect(reduction).toEqual([1, 1, 1]);
  expect(offsets.first).toBeLessThan(0);
  traces.forEach((trace, cell) => {
    if (trace < 0) return;
    expect(line.midpointAlong[trace]).toBeCloseTo(Math.floor(cell / offsets.count) * midpoints.step, 1);
    const miss = signedOffset(line, trace) - offsets.first - (cell % offsets.count) * offsets.step;
    expect(Math.abs(miss)).toBeLessThan(offsets.step);
  });
});

it('shows nearly every trace of a line that fits', () => {
  expect(tracesIn(layOutVolume(line, WHOLE_LINE, AMPLE)).length).toBeGreaterThan(0.85 * line.live.length);
});

it.each([300_000, 30_000, 1000])(
  'fits a budget of %d bytes without wasting it, and covers the same ground',
  (budget) => {
    const { midpoints, time, traces } = layOutVolume(line, WHOLE_LINE, budget);
    expect(10 * traces.length * time.samples).toBeLessThanOrEqual(budget);
    expect(10 * traces.length * time.samples).toBeGreaterThan(budget / 3);
    expect(midpoints.count * midpoints.step).toBeGreaterThanOrEqual(line.bins.columns * line.bins.columnSpacing - 1e-6);
    expect(time.samples * time.interval).toBeGreaterThanOrEqual(line.time.samples * line.time.interval - 1e-9);
  },
);

it("fills each cell with its trace's samples, and an empty one with zeros", async () => {
  const source = surveySource(line);
  const { samples, traces, time } = await inline((job) =>
    readVolume(job, source, layOutVolume(line, WHOLE_LINE, AMPLE)),
  );
  expect(traces).toContain(-1);
  for (let cell = 0; cell < traces.length; cell += 13) {
    const wanted =
      traces[cell] < 0 ? new Float32Array(time.samples) : readPacked(source, traces.slice(cell, cell + 1)).samples;
    expect(samples.subarray(cell * time.samples, (cell + 1) * time.samples)).toEqual(wanted);
  }
});

it.each(['inline', 'crossline'] as const)('takes only the traces of one %s of a 3D survey', (kind) => {
  const { columns, rows, ofTrace } = area.bins;
  const layout = layOutVolume(area, { kind, index: 5 }, AMPLE);
  const lines = Array.from(tracesIn(layout), (trace) =>
    kind === 'inline' ? Math.floor(ofTrace[trace] / columns) : ofTrace[trace] % columns,
  );
  expect(new Set(lines)).toEqual(new Set([5]));
  expect(layout.midpoints.count).toBe(kind === 'inline' ? columns : rows);
});
