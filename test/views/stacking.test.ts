import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { dot, extent, rms, sum } from '../../core/base/numbers.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { muteTime } from '../../core/moveout/mute.ts';
import { withPart } from '../../core/survey/corrections.ts';
import { bySide } from '../../core/survey/survey.ts';
import { surveySource } from '../../core/survey/traces/trace-source.ts';
import { stackCube } from '../../core/views/cube.ts';
import type { Traces } from '../../core/views/gather.ts';
import { firstArrivalVelocity, withoutLinearMoveout } from '../../core/views/moveout.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { openWithTruth } from '../support/view-project.ts';

const folder = temporaryFolder();
const service = createWorkbench({ pool: inlinePool, home: join(folder, 'home') });
let made: Awaited<ReturnType<typeof makeSurvey>>;
afterAll(() => service.close());

const likeness = (a: Float32Array, b: Float32Array) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const row = ({ samples, time }: Traces, k: number) => samples.subarray(k * time.samples, (k + 1) * time.samples);
const pair = { before: 0, after: 1 };

describe('a line under a datum static of 40 ms a trace', () => {
  beforeAll(async () => {
    made = await makeSurvey(folder, 'flat', { shots: 14, channels: 24, signalToNoise: 50, statics: 0.003 });
    const truth = withPart(
      made.truth,
      'datum',
      bySide((side) => made.truth.statics[side].map(() => -0.02)),
    );
    await openWithTruth(service, {
      ...made,
      truth: { ...truth, level: { elevation: -50, replacementVelocity: 2500 } },
    });
    await service.call('saveVelocityPicks', { picks: made.velocity });
  });

  it('has its events at the same times before and after only on one datum', async () => {
    const [apart, together] = await Promise.all(
      [false, true].map((oneDatum) => service.call('stackPair', { ...pair, by: 'cmp', oneDatum })),
    );
    expect(likeness(apart.before.samples, apart.after.samples)).toBeLessThan(0.3);
    expect(likeness(together.before.samples, together.after.samples)).toBeGreaterThan(0.9);
    expect(await service.call('stackGain', { iteration: 1 })).toBeGreaterThan(1.05);
  });

  it('is flat after NMO, and has small stacks to each side of its own', async () => {
    const choice = { kind: 'source', key: 7 } as const;
    const [bent, flat] = await Promise.all(
      [undefined, 'normal' as const].map(
        async (moveout) => (await service.call('gather', { choice, iterations: [1], moveout })).panes[0],
      ),
    );
    const ends = (pane: Traces) => likeness(row(pane, 0).subarray(80), row(pane, 11).subarray(80));
    expect(ends(flat)).toBeGreaterThan(Math.max(0.8, ends(bent) + 0.3));
    const small = await service.call('velocityStacks', { bin: 25, iteration: 1, picks: made.velocity });
    const { after } = await service.call('stackPair', { ...pair, by: 'cmp' });
    const alike = small.factors.map((_, k) => likeness(row(small, k * small.bins.length + 5), row(after, 25)));
    expect(alike[2]).toBeCloseTo(1, 6);
    expect(alike[0] < alike[1] && alike[4] < alike[3] && Math.max(alike[1], alike[3]) < 0.999).toBe(true);
  });

  it('gives the record, channel, static and any header word of each trace', async () => {
    const { headers, records, channels, panes } = await service.call('gather', {
      choice: { kind: 'receiver', key: 20 },
      iterations: [1],
      plotted: 'sourceX',
    });
    const file = readFileSync(made.path);
    const word = (byte: number) =>
      Array.from(headers.traces, (trace) => file.readInt32BE(3600 + trace * (240 + 4 * 251) + byte - 1));
    expect([records, channels, panes[0].plotted!].map((values) => [...values])).toEqual([9, 13, 73].map(word));
    const { source, receiver } = made.truth.statics;
    expect(panes[0].statics[0]).toBeCloseTo(source[headers.stations.source[0]] + receiver[20] - 0.04, 5);
  });

  it('is muted as picked, in stacks and in their export', async () => {
    expect([50, 150, 300].map((offset) => muteTime({ offsets: [100, 200], times: [0.2, 0.3] }, offset))).toEqual(
      [0.1, 0.25, 0.4].map((time) => expect.closeTo(time)),
    );
    await service.call('saveStackMute', { offsets: [0, 500], times: [0.4, 0.4] });
    const { after } = await service.call('stackPair', { ...pair, by: 'cmp' });
    expect(rms(row(after, 20).subarray(0, 100))).toBe(0);
    expect(rms(row(after, 20).subarray(110))).toBeGreaterThan(0.1);
    const path = join(folder, 'stack.sgy');
    await service.call('exportStack', { ...pair, by: 'cmp', which: 'after', path });
    const trace = readFileSync(path).subarray(3600 + 20 * (240 + 4 * 251) + 240);
    expect(row(after, 20).map((_, k) => trace.readFloatBE(4 * k))).toEqual(row(after, 20));
  });

  it('is reported with its datum, parts and map', async () => {
    const path = join(folder, 'report.html');
    await service.call('exportIteration', { id: 1, format: 'report', path });
    const text = readFileSync(path, 'utf8')
      .replace(/<[^>]*>/g, ' ')
      .replace(/\s+/g, ' ');
    expect(text).toContain('Datum flat, at -50 m Replacement velocity 2500 m/s');
    expect(text).toContain('Datum -20.00 0.00 -20.00 0.00');
    expect(text).toMatch(/Map Stations sources receivers.* East \(m\).*on one datum/);
  });

  it('lines up an arrival at its own velocity, and finds that velocity', () => {
    const { survey } = made;
    const traces = survey.live.slice(12, 24);
    const offsets = Array.from(traces, (trace) => survey.offset[trace]);
    const timeOf = (at: number) => (at % 251) * survey.time.interval - 0.06 - offsets[Math.floor(at / 251)] / 1800;
    const gather = {
      time: survey.time,
      samples: new Float32Array(12 * 251).map((_, at) => Math.exp(-((timeOf(at) / 0.012) ** 2))),
    };
    expect(
      firstArrivalVelocity(
        survey,
        survey.offset.map((offset) => Math.min(offset / 600, 0.04 + offset / 1800)),
      ),
    ).toBe(1800);
    const flat = withoutLinearMoveout(survey, traces, gather, 1800);
    for (const k of [0, 11])
      expect(flat.time.start + row(flat, k).indexOf(extent(row(flat, k))[1]) * flat.time.interval).toBeCloseTo(0.06, 6);
  });
});

describe('a 3D survey', () => {
  beforeAll(async () => {
    made = await makeSurvey(folder, '3d', { shots: 12, channels: 36, samples: 101 });
    await openWithTruth(service, made);
    await service.call('saveVelocityPicks', { picks: made.velocity });
  });

  it('has time slices and a cube that agree with its inline stacks', async () => {
    const { columns, rows } = made.survey.bins;
    const index = rows >> 1;
    const line = await service.call('stackPair', { ...pair, by: 'cmp', line: { kind: 'inline', index } });
    const slices = await service.call('timeSlices', { ...pair, time: 0.301 });
    for (const which of ['before', 'after'] as const) {
      const wanted = Float32Array.from({ length: columns }, (_, column) => row(line[which], column)[75]);
      expect(
        rms(wanted.map((value, column) => value - slices[which][index * columns + column])) / rms(wanted),
      ).toBeLessThan(1e-3);
    }
    const cube = await service.call('stackedCube', { ...pair, which: 'after', megabytes: 32 });
    const column = line.after.fold.indexOf(extent(line.after.fold)[1]);
    expect(likeness(row(cube, column * rows + index), row(line.after, column))).toBeGreaterThan(0.9999);
  });

  it('is stacked more coarsely in time to fit a budget', async () => {
    const budget = 80 * made.survey.bins.x.length;
    const cube = await inline((job) => stackCube(job, surveySource(made.survey), { velocity: made.velocity }, budget));
    expect(cube.samples.byteLength + cube.scales.byteLength + cube.fold.byteLength).toBeLessThanOrEqual(budget);
    expect(cube.time).toMatchObject({ samples: 34, interval: 0.012 });
  });

  it('has each trace in its coverage, by offset and by azimuth', async () => {
    const {
      live,
      offset,
      stations: { source, receiver },
      bins,
    } = made.survey;
    const { stackingChart, azimuths, spread, nearest } = await service.call('coverage', { iteration: 1 });
    const trace = live[100];
    expect(stackingChart.values[source.ofTrace[trace] * receiver.count + receiver.ofTrace[trace]]).toBeCloseTo(
      offset[trace],
      3,
    );
    expect(sum(spread.values.map((count) => count || 0))).toBe(live.length);
    const eastward = live.filter((k) => {
      const [east, north] = (['x', 'y'] as const).map(
        (axis) => receiver[axis][receiver.ofTrace[k]] - source[axis][source.ofTrace[k]],
      );
      return Math.abs(north) < east * Math.tan((25 * Math.PI) / 180);
    });
    expect(sum(azimuths.counts.subarray(7, 12))).toBe(eastward.length);
    expect(nearest[bins.ofTrace[trace]]).toBe(
      Math.min(
        ...Array.from(
          live.filter((k) => bins.ofTrace[k] === bins.ofTrace[trace]),
          (k) => offset[k],
        ),
      ),
    );
  });
});
