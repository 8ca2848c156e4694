import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { placesNamed } from '../../core/base/id-ranges.ts';
import { rms } from '../../core/base/numbers.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { withEdit, type Edit } from '../../core/project/edits.ts';
import { Project } from '../../core/project/project.ts';
import { copyCorrections, noCorrections, partOf, withPart } from '../../core/survey/corrections.ts';
import { bySide } from '../../core/survey/survey.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { eomap, eomapJson } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { openWithTruth } from '../support/view-project.ts';

const folder = temporaryFolder();
const service = createWorkbench({ pool: inlinePool, home: join(folder, 'home') });
let made: Awaited<ReturnType<typeof makeSurvey>>;
let path: string;

beforeAll(async () => {
  made = await makeSurvey(folder, 'flat', { shots: 10, channels: 24, samples: 101 });
  path = await openWithTruth(service, made);
});
afterAll(() => service.close());

it.each([
  [['101', '102', '105', '104'], '102-104', [1, 3]],
  [['101', '102', '105', '104'], '100 to 101; 105', [0, 2]],
  [['A-1', 'A-2', 'A-3', 'B-1'], 'a-2 - b-1', [1, 2, 3]],
  [['A-1', 'A-2', '1,5'], '1,5', [2]],
  [['1', '2', '3'], '2, 9', undefined],
  [['1', '2', '3'], '', undefined],
])('among %j, "%s" names %j', (ids, text, places) => expect(placesNamed(ids, text)).toEqual(places));

describe('an edit of many stations', () => {
  const withReceivers = (valueAt: (x: number, station: number) => number) => {
    const corrections = noCorrections(made.survey);
    corrections.statics.receiver.set(made.survey.stations.receiver.x.map(valueAt));
    return corrections;
  };
  const receiver = [14, 15, 16, 17];

  it('interpolates a ramp exactly, past an excluded station', () => {
    const ramp = withReceivers((x) => 1e-5 * x);
    const spoilt = copyCorrections(ramp);
    spoilt.statics.receiver.fill(0.05, 13, 18);
    spoilt.polarity.receiver[13] = 0;
    const { statics } = withEdit(made.opened, spoilt, { action: 'interpolate', stations: { receiver } });
    for (const k of receiver) expect(statics.receiver[k]).toBeCloseTo(ramp.statics.receiver[k], 9);
    expect(statics.receiver[13]).toBe(0.05);
    const all = [...statics.receiver.keys()];
    expect(() => withEdit(made.opened, ramp, { action: 'interpolate', stations: { receiver: all } })).toThrow(
      /Select fewer/,
    );
  });

  it('smooths away a zigzag and keeps its trend', () => {
    const rough = withReceivers((x, k) => 1e-5 * x + (k % 2 ? 0.004 : -0.004));
    const { statics } = withEdit(made.opened, rough, { action: 'smooth', stations: { receiver } });
    for (const k of receiver) expect(statics.receiver[k]).toBeCloseTo(1e-5 * made.survey.stations.receiver.x[k], 5);
    expect(statics.receiver[18]).toBe(rough.statics.receiver[18]);
  });

  it.each(['residual', 'datum'] as const)('zeroes the %s part and leaves the other', (part) => {
    const start = withPart(
      withReceivers(() => 0.003),
      'datum',
      bySide((side) => made.survey.stations[side].x.map(() => -0.08)),
    );
    const edited = withEdit(made.opened, start, { action: 'zero', part, stations: { receiver } });
    const expected = { residual: part === 'residual' ? 0 : 0.003, datum: part === 'datum' ? 0 : -0.08 };
    expect(partOf(edited, 'residual').receiver[15]).toBeCloseTo(expected.residual, 12);
    expect(partOf(edited, 'datum').receiver[15]).toBe(expected.datum);
    expect(edited.statics.receiver[15]).toBeCloseTo(expected.residual + expected.datum, 12);
    expect(partOf(start, 'datum').receiver[15]).toBe(-0.08);
  });
});

describe('a run of edits', () => {
  const iterations = async () => (await service.call('project', {}))!.iterations;
  const add = (iteration: number, edit: Edit) => service.call('addEdit', { iteration, edit });
  const shot = async (id: number) =>
    await service.call('gather', { choice: { kind: 'source', key: 4 }, iterations: [id] });

  it('is one iteration, which stacks follow and undo takes back', async () => {
    const {
      headers,
      panes: [{ samples, time }],
    } = await shot(1);
    const [killed, flipped] = headers.traces;
    const foldAt = async (after: number) =>
      (await service.call('stackPair', { by: 'source', before: 1, after })).after.fold[4];
    expect(await add(1, { traces: [flipped], action: 'flip' })).toBe(2);
    expect(await foldAt(2)).toBe(headers.fold);
    expect(await add(2, { traces: [killed], action: 'exclude' })).toBe(2);
    expect(await foldAt(2)).toBe(headers.fold - 1);
    const edited = (await shot(2)).panes[0].samples;
    expect(rms(edited.subarray(0, time.samples))).toBe(0);
    expect(
      rms(edited.subarray(time.samples, 2 * time.samples).map((value, k) => value + samples[time.samples + k])),
    ).toBe(0);
    expect((await iterations()).map(({ name, parent }) => [name, parent]).slice(2)).toEqual([
      ['2 edits: flip, kill', 1],
    ]);

    expect(await service.call('undoEdit', {})).toEqual({
      iteration: 2,
      undone: { traces: [killed], action: 'exclude' },
    });
    expect(await foldAt(2)).toBe(headers.fold);
    expect((await service.call('undoEdit', {})).iteration).toBe(1);
    expect(await iterations()).toHaveLength(2);
    await expect(service.call('undoEdit', {})).rejects.toThrow(/no edit to undo/);
  });

  it('is in the file at once, and ends when something is made from it', async () => {
    await add(1, { action: 'set', staticMs: 7, stations: { source: [2, 3] } });
    const copy = join(folder, 'copy.eomap');
    copyFileSync(path, copy);
    for (const access of ['read', 'write'] as const) {
      using project = Project.open(copy, access);
      expect(project.iterations.get(project.iterations.find()).corrections.statics.source[3]).toBe(0.007);
      expect(Boolean(project.iterations.openRun)).toBe(access === 'read');
    }
    await service.call('exportStack', {
      by: 'cmp',
      before: 0,
      after: 2,
      which: 'after',
      path: join(folder, 'stack.sgy'),
    });
    expect(await add(2, { action: 'zero', stations: { source: [3] } })).toBe(3);
    expect((await service.call('iteration', { id: 2 })).corrections.statics.source[3]).toBe(0.007);
    expect(await add(1, { action: 'exclude', stations: { receiver: [1] } })).toBe(4);
    expect((await iterations()).map(({ parent }) => parent)).toEqual([null, 0, 1, 2, 1]);
  });
});

describe('a change of geometry', () => {
  const reimport = async (name: string, options: Record<string, unknown>) => {
    await service.call('openProject', { path });
    const warnings: string[] = [];
    const state = await service.call(
      'reimport',
      { path: join(folder, name), options },
      { onWarning: (text) => warnings.push(text) },
    );
    return { ...state, warnings, statics: (await service.call('iteration', { id: 1 })).corrections.statics };
  };

  it('keeps the iterations under other bins, and leaves the old project as it was', async () => {
    await service.call('labelIteration', { id: 1, final: true });
    await service.call('saveVelocityPicks', { picks: made.velocity });
    const { statics } = (await service.call('iteration', { id: 1 })).corrections;
    const [names, bytes] = [
      (await service.call('project', {}))!.iterations.map(({ name }) => name),
      readFileSync(path),
    ];
    const changed = await reimport('coarse.eomap', { cmpSpacing: 3 * made.survey.bins.columnSpacing });
    expect(changed.summary.bins.columns).toBeLessThan(0.4 * made.survey.bins.columns);
    expect(changed).toMatchObject({ statics, current: 1, warnings: [] });
    expect(changed.iterations.map(({ name }) => name)).toEqual(names);
    expect(readFileSync(path).equals(bytes)).toBe(true);
  });

  it('follows stations by their traces when the unit changes, and scales the velocities', async () => {
    const { statics, warnings } = await reimport('feet.eomap', { units: 'ft' });
    expect(statics.receiver[5]).toBeCloseTo(made.truth.statics.receiver[5], 5);
    expect(warnings).toEqual([expect.stringMatching(/^Stations have moved/)]);
    expect((await service.call('velocityPicks', {}))[0].velocities[0] / made.velocity[0].velocities[0]).toBeCloseTo(
      0.3048,
      5,
    );
  });

  it('gives no static to a station that joins several', async () => {
    const { statics, warnings } = await reimport('joined.eomap', { receiverXByte: 73 });
    expect(statics.source[5]).toBeCloseTo(made.truth.statics.source[5], 5);
    expect(rms(statics.receiver)).toBe(0);
    expect(warnings[0]).toBe('No single old station matches 10 receivers, so their statics are 0.');
  });
});

it('the command edits ranges and single traces, and a second change of geometry keeps the first', async () => {
  const [first, second, third] = ['a', 'b', 'c'].map((name) => join(folder, `${name}.eomap`));
  const { ids } = made.opened.details.receiver;
  await eomap('project', 'create', first, made.path);
  await eomap('project', 'edit', first, '--receiver', `${ids[2]}-${ids[4]}`, '--static', '6');
  await eomap('project', 'edit', first, '--trace', '2-3,9', '--action', 'exclude');
  await expect(eomap('project', 'edit', first, '--trace', '2', '--action', 'zero')).rejects.toThrow(/With --trace/);
  await eomap('project', 'reimport', first, second, '--cmp-spacing', '40');
  const { matched } = await eomapJson('project', 'reimport', second, third, '--station-tolerance', '1');
  expect(matched).toEqual({ source: 10, receiver: ids.length });
  using project = Project.open(third, 'read');
  const { statics, traceFactors } = project.iterations.get(2).corrections;
  expect([...statics.receiver.subarray(1, 6)]).toEqual([0, 0.006, 0.006, 0.006, 0]);
  expect([...traceFactors!.keys()].filter((trace) => traceFactors![trace] === 0)).toEqual([1, 2, 8]);
  expect(project.opened.survey.bins.columnSpacing).toBe(40);
});
