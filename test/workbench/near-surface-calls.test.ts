import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { median } from '../../core/base/numbers.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { openDemo } from '../../core/workbench/service/demo.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { writeFixtureSurvey } from '../fixtures/project-survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const service = createWorkbench({ pool: inlinePool, home: join(folder, 'home') });
const made = await makeSurvey(folder, 'raw', { shots: 16, channels: 32, samples: 151, deadShare: 0 });
const { survey, onsets } = made;
const path = join(folder, 'line.eomap');
const traces = Array.from(onsets.keys());
const arrivals = (iteration = 0) => service.call('arrivals', { iteration, traces });
const typicalError = (times: Float32Array) => median(times.map((time, k) => Math.abs(time - onsets[k]) || 0));
let automatic: Awaited<ReturnType<typeof arrivals>>;

beforeAll(() => service.call('createProject', { path, paths: [made.path] }));
afterAll(() => service.close());

test('a project has no picks until they are made, and then they are at the onsets', async () => {
  expect(await service.call('pickSummary', {})).toBeNull();
  await expect(service.call('editPicks', { picks: [{ trace: 0, time: 0.1 }] })).rejects.toThrow('no first breaks yet');
  await service.call('pickFirstBreaks', {});
  automatic = await arrivals();
  expect(automatic.times.filter(Number.isFinite).length).toBeGreaterThan(0.9 * traces.length);
  expect(typicalError(automatic.times)).toBeLessThan(0.003);
  const { offsets, times, thinned } = await service.call('arrivalsByOffset', { iteration: 0 });
  expect([offsets.length, thinned]).toEqual([traces.length, false]);
  expect(offsets).toEqual(offsets.toSorted());
  expect(times.toSorted()).toEqual(automatic.times.toSorted());
});

test('edits are saved as they are made, undone and redone, and a wrong one changes nothing', async () => {
  await service.call('editPicks', { picks: [{ trace: 3, time: 0.25 }] });
  await service.call('editPicks', { picks: [4, 100].map((trace) => ({ trace, time: null })) });
  const edited = await arrivals();
  expect([3, 4, 100].map((trace) => edited.times[trace])).toEqual([0.25, NaN, NaN]);
  for (const [wrong, message] of [
    [{ trace: 6, time: 250 }, 'trace 7 would lie outside'],
    [{ trace: traces.length, time: 0.1 }, 'There is no trace 513'],
  ] as const) {
    await expect(service.call('editPicks', { picks: [{ trace: 5, time: 0.1 }, wrong] })).rejects.toThrow(message);
  }
  await service.call('undoPicks', {});
  await service.call('undoPicks', {});
  expect(await arrivals()).toEqual(automatic);
  expect(await service.call('pickSummary', {})).toMatchObject({ edited: 0, canUndo: false, canRedo: true });
  await service.call('redoPicks', {});
  await service.call('redoPicks', {});
  await service.call('closeProject', {});
  await service.call('openProject', { path });
  expect(await arrivals()).toEqual(edited);
});

test('picking again keeps edits, or drops those of one gather or of all', async () => {
  const edited = await arrivals();
  await service.call('pickFirstBreaks', {});
  expect(await arrivals()).toEqual(edited);
  const gather = { side: 'source', station: survey.stations.source.ofTrace[3] } as const;
  await service.call('pickFirstBreaks', { gather, dropEdits: true });
  expect((await arrivals()).times).toEqual(automatic.times.with(100, NaN));
  await service.call('pickFirstBreaks', { dropEdits: true });
  expect(await arrivals()).toEqual(automatic);
});

test.each(['csv', 'sgt'])('picks go out and come back as %s, and an import can be undone', async (extension) => {
  const file = join(folder, `picks.${extension}`);
  await service.call('exportPicks', { path: file });
  await service.call('editPicks', { picks: [{ trace: 3, time: 0.25 }] });
  await service.call('importPicks', { path: file });
  const { times } = await arrivals();
  expect(times.map((time, k) => Math.abs(time - automatic.times[k]) || 0).every((gap) => gap < 1e-5)).toBe(true);
  await service.call('undoPicks', {});
  expect((await arrivals()).times[3]).toBe(0.25);
  await service.call('undoPicks', {});
  await expect(service.call('exportPicks', { path: made.path })).rejects.toThrow(made.path);
});

test('datum statics alone follow the elevations', async () => {
  const nearSurface = { refraction: false, datum: 500, replacementVelocity: 2000 };
  const id = await service.call('solveAll', { parent: 0, nearSurface, residual: false });
  const { name, corrections } = await service.call('iteration', { id });
  expect(name).toBe('Datum statics');
  survey.stations.receiver.z.forEach((z, k) =>
    expect(corrections.statics.receiver[k]).toBeCloseTo((500 - z) / 2000, 6),
  );
});

test('a whole solve leaves a model that gives the onsets, and that an edit makes old', async () => {
  const iteration = await service.call('solveAll', { parent: 0, parameters: { method: 'eomap' } });
  const { kind, parent, parts } = await service.call('iteration', { id: iteration });
  expect([kind, ...parts.map(({ name }) => name)]).toEqual(['solve', 'datum', 'refraction', 'timing', 'residual']);
  expect(typicalError((await arrivals(iteration)).modelled)).toBeLessThan(0.003);
  const { id, model } = (await service.call('nearSurfaceFit', { iteration }))!;
  const isFitted = async () => (await service.call('pickSummary', {}))!.checksum === model!.picksChecksum;
  expect([id, await isFitted()]).toEqual([parent, true]);
  await service.call('editPicks', { picks: [{ trace: 3, time: 0.25 }] });
  expect(await isFitted()).toBe(false);
  await service.call('undoPicks', {});
  expect(await isFitted()).toBe(true);
  expect(await service.call('nearSurfaceFit', { iteration: 0 })).toBeNull();
});

test('a demo of format 1 is left as it is, beside a raw one', async () => {
  const old = join(folder, 'demo.eomap');
  copyFileSync(new URL('../fixtures/format-1.eomap', import.meta.url), old);
  writeFixtureSurvey(join(folder, 'line.sgy'));
  const bytes = readFileSync(old);
  using demo = await inline((job) => openDemo(job, folder, { shots: 12, channels: 24, samples: 151 }));
  expect(demo.path).toBe(join(folder, 'demo-2.eomap'));
  expect(Object.keys(demo.iterations.get(3).corrections.parts!)).toContain('refraction');
  expect(readFileSync(old).equals(bytes)).toBe(true);
});
