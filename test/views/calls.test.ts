import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { dot, extent, interpolate, rms } from '../../core/base/numbers.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import type { Traces } from '../../core/views/gather.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { openWithTruth } from '../support/view-project.ts';

const folder = temporaryFolder();
const service = createWorkbench({ pool: inlinePool, home: join(folder, 'home') });
let made: Awaited<ReturnType<typeof makeSurvey>>;
let bin: number;
let truePicks: typeof made.velocity;

beforeAll(async () => {
  made = await makeSurvey(folder, 'flat', { shots: 24, channels: 40, signalToNoise: 50 });
  bin = made.survey.bins.columns >> 1;
  truePicks = made.velocity;
  await openWithTruth(service, made);
});
afterAll(() => service.close());

const likeness = (a: Float32Array, b: Float32Array) => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b));
const row = ({ samples, time }: Traces, k: number) => samples.subarray(k * time.samples, (k + 1) * time.samples);
const rising = (values: ArrayLike<number>) => Array.from(values).every((value, k) => k === 0 || value >= values[k - 1]);

describe('gathers', () => {
  it.each(['source', 'receiver', 'cmp', 'offset'] as const)(
    'by %s hold every live trace once, in order',
    async (kind) => {
      const seen: number[] = [];
      for (const key of (await service.call('gatherKeys', { kind })).keys) {
        const { headers } = await service.call('gather', { choice: { kind, key }, iterations: [0] });
        seen.push(...headers.traces);
        expect(rising(kind === 'offset' ? headers.bins : headers.offsets)).toBe(true);
        const common = kind === 'offset' ? headers.offsets : kind === 'cmp' ? headers.bins : headers.stations[kind];
        expect(extent(common)[1] - extent(common)[0]).toBeLessThan(0.01);
      }
      expect(seen.sort((a, b) => a - b)).toEqual([...made.survey.live]);
    },
  );

  it('over flat layers are alike from shot to shot only once corrected', async () => {
    const shot = (key: number) => service.call('gather', { choice: { kind: 'source', key }, iterations: [0, 1] });
    const [one, other] = [(await shot(8)).panes, (await shot(15)).panes];
    expect(likeness(one[0].samples, other[0].samples)).toBeLessThan(0.5);
    expect(likeness(one[1].samples, other[1].samples)).toBeGreaterThan(0.97);
  });

  it('have a reference like the corrected traces, which follows the mute', async () => {
    const choice = { kind: 'source', key: 12 } as const;
    const { panes } = await service.call('gather', { choice, iterations: [1] });
    const { pane } = await service.call('gatherReference', {
      choice,
      iteration: 1,
      parameters: { method: 'correlation', muteTime: 400 },
    });
    const [trace, reference] = [row(panes[0], 20), row(pane, 20)];
    const mute = Math.round(0.4 / pane.time.interval);
    expect(likeness(trace.subarray(mute), reference.subarray(mute))).toBeGreaterThan(0.5);
    expect(rms(reference.subarray(0, mute - 20))).toBeLessThan(0.02 * rms(reference));
  });

  it('at a CSP gain power from the true statics', async () => {
    const { panes, exact } = await service.call('cspGather', { bin, aperture: 100, iterations: [0, 1] });
    expect(exact).toBe(false);
    expect(rms(panes[1].samples)).toBeGreaterThan(1.5 * rms(panes[0].samples));
  });

  it('that do not exist are refused', async () => {
    await expect(service.call('gather', { choice: { kind: 'source', key: 24 }, iterations: [0] })).rejects.toThrow(
      'no gather 25',
    );
    await expect(service.call('cspGather', { bin: 9999, aperture: 100, iterations: [0] })).rejects.toThrow(
      'no bin 10000',
    );
  });
});

describe('velocity analysis', () => {
  it.each([{ margin: 2 }, { aperture: 300 }])('with %o suggests the true velocities', async (gather) => {
    const { suggested } = await service.call('semblance', { site: { bin, iteration: 1, ...gather } });
    expect(suggested.times.length).toBeGreaterThan(2);
    const ratios = suggested.times.map(
      (time, k) => suggested.velocities[k] / interpolate(truePicks[0].times, truePicks[0].velocities, time),
    );
    for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.08);
  });

  it('flattens a gather with the true picks, and not with slow ones', async () => {
    const flatness = async (factor: number) => {
      const picks = truePicks.map((each) => ({
        ...each,
        velocities: each.velocities.map((velocity) => factor * velocity),
      }));
      const { gather } = await service.call('flattenedGather', { site: { bin, iteration: 1, margin: 2 }, picks });
      return likeness(row(gather, 0).subarray(125), row(gather, gather.offsets.length - 1).subarray(125));
    };
    expect(await flatness(1)).toBeGreaterThan(0.9);
    expect(await flatness(0.8)).toBeLessThan(0.5);
  });

  it('reads back the table that it exports, and will not write over the survey', async () => {
    const path = join(folder, 'picks.csv');
    const picks = [{ x: 100, y: 0, times: [0.25, 0.8], velocities: [1850, 2400.5] }];
    await service.call('exportVelocities', { path, picks });
    expect(readFileSync(path, 'utf8')).toContain('2400.5');
    expect(await service.call('importVelocities', { path })).toEqual(picks);
    await expect(service.call('exportVelocities', { path: made.path, picks })).rejects.toThrow('Cannot write');
  });
});

describe('stacks', () => {
  it.each(['cmp', 'source', 'receiver'] as const)('by %s gain power from the true statics', async (by) => {
    const { before, after, origin } = await service.call('stackPair', { by, before: 0, after: 1 });
    expect(origin).toBe('automatic');
    expect(rms(after.samples)).toBeGreaterThan(1.3 * rms(before.samples));
  });

  it('are kept until other velocities are saved', async () => {
    const stacks = () => service.call('stackPair', { by: 'cmp', before: 0, after: 1 });
    const automatic = await stacks();
    expect((await stacks()).after).toBe(automatic.after);
    await service.call('saveVelocityPicks', { picks: [{ x: 0, y: 0, times: [0], velocities: [1200] }] });
    const slow = await stacks();
    expect(slow.origin).toBe('saved');
    expect(rms(slow.after.samples)).toBeLessThan(0.9 * rms(automatic.after.samples));
  });
});
