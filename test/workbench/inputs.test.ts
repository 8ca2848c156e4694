// Solve follows every input, and statics that no longer do are called out of date.
import * as fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { extent, METRES_PER_FOOT } from '../../core/base/numbers.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { Project } from '../../core/project/project.ts';
import { createWorkbench, type Workbench } from '../../core/workbench/workbench.ts';
import { rawLine } from '../near-surface/support.ts';
import { eomap, eomapJson } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';

const folder = temporaryFolder();
const made = await rawLine(folder, { shots: 10, channels: 24, samples: 101, deadShare: 0 });
const traces = Array.from(made.onsets.keys());
const [service, other] = [0, 1].map(() => createWorkbench({ pool: inlinePool, home: join(folder, 'home') }));
afterAll(() => Promise.all([service.close(), other.close()]));

const QUICK = { parameters: { method: 'eomap', passes: 1 }, flow: 'none' };
const QUICK_FLAGS = ['--method', 'eomap', '--passes', '1', '--flow', 'none'];
let projects = 0;
const newPath = () => join(folder, `${projects++}.eomap`);
const create = async (options = {}, host = service) =>
  (await host.call('createProject', { path: newPath(), paths: [made.path], options })).path;
const solve = (parent: number, nearSurface = {}, host = service) =>
  host.call('solveAll', { ...QUICK, parent, nearSurface });
const verdictOf = async (id: number) => (await service.call('iteration', { id })).verdict!;
const picksIn = (host: Workbench) => host.call('arrivals', { iteration: 0, traces });
const onSource = (iteration: number, station: number, action: 'exclude' | 'include' | 'flip') =>
  service.call('addEdit', { iteration, edit: { action, stations: { source: [station] } } });

async function nearSurfaceIn(host: Workbench, iteration: number) {
  const { parts, level } = (await host.call('iteration', { id: iteration })).corrections;
  return { parts, level, model: (await host.call('nearSurfaceFit', { iteration }))?.model };
}

const setting = fc.constantFrom(
  ['weatheringVelocity', 500],
  ['replacementVelocity', 2100],
  ['floating', true],
  ['refraction', false],
  ['leastLobe', 100],
  ['firstBreakFrequency', 22],
);
const change = fc.oneof(
  { weight: 3, arbitrary: fc.record({ toggle: setting }) },
  fc.record({ shot: fc.nat(9), late: fc.constantFrom(0.004, null) }),
  fc.record({ exclude: fc.nat(9) }),
  fc.record({ options: fc.constantFrom({ units: 'ft' }, { delay: 20 }, { cmpSpacing: 30 }) }),
);

test('after any run of changes, Solve gives the near surface of a fresh project with the same inputs', async () => {
  const property = fc.asyncProperty(fc.array(change, { minLength: 4, maxLength: 4 }), async (changes) => {
    await create();
    let [iteration, options] = [await solve(0), {}];
    const [given, excluded] = [{} as Record<string, unknown>, new Set<number>()];
    for (const one of changes) {
      if ('toggle' in one) {
        const [key, value] = one.toggle;
        if (key in given) delete given[key];
        else given[key] = value;
      } else if ('shot' in one) {
        const { times } = await picksIn(service);
        const picks = traces
          .slice(24 * one.shot, 24 * one.shot + 12)
          .map((trace) => ({ trace, time: (one.late && times[trace] + one.late) || null }));
        await service.call('editPicks', { picks });
      } else if ('exclude' in one) {
        excluded.add(one.exclude);
        iteration = await onSource(iteration, one.exclude, 'exclude');
      } else await service.call('reimport', { path: newPath(), options: (options = { ...options, ...one.options }) });
      iteration = await solve(iteration, given);
    }

    await create(options, other);
    const { leastLobe, firstBreakFrequency } = given;
    await other.call('pickFirstBreaks', { parameters: { leastLobe, firstBreakFrequency } });
    const { times, edited } = await picksIn(service);
    const picks = traces.filter((trace) => edited[trace]).map((trace) => ({ trace, time: times[trace] || null }));
    await other.call('editPicks', { picks });
    const edit = { action: 'exclude', stations: { source: [...excluded] } } as const;
    const start = excluded.size > 0 ? await other.call('addEdit', { iteration: 0, edit }) : 0;
    expect(await nearSurfaceIn(service, iteration)).toEqual(
      await nearSurfaceIn(other, await solve(start, given, other)),
    );
    expect((await verdictOf(iteration)).stale).toBeUndefined();
  });
  const [weathering, floating, lobe] = [
    ['weatheringVelocity', 500],
    ['floating', true],
    ['firstBreakFrequency', 22],
  ].map((toggle) => ({ toggle }));
  const undone = [[[weathering, lobe, weathering, lobe]], [[floating, { exclude: 4 }, floating]]] as never;
  await fc.assert(property, { seed: 25, numRuns: 4, examples: undone, endOnFailure: true });
});

test('an excluded shot has no say in the fit', async () => {
  await create();
  const start = await onSource(0, 4, 'exclude');
  const before = await nearSurfaceIn(service, await solve(start));
  const picks = traces.slice(96, 120).map((trace) => ({ trace, time: made.onsets[trace] + 0.008 }));
  await service.call('editPicks', { picks });
  expect((await nearSurfaceIn(service, await solve(start))).parts).toEqual(before.parts);
});

test('a change of picks, exclusions or flow makes statics out of date in the project and its exports', async () => {
  const path = await create();
  const solved = await solve(0);
  const sound = await verdictOf(solved);
  await service.call('editPicks', { picks: [{ trace: 3, time: 0.2 }] });
  expect(await verdictOf(solved)).toMatchObject({ level: 'doubtful', stale: ['picks'] });
  for (const [format, name] of [
    ['csv', 'old.csv'],
    ['report', 'old.html'],
  ] as const) {
    await service.call('exportIteration', { id: solved, format, path: join(folder, name) });
    expect(readFileSync(join(folder, name), 'utf8')).toMatch(/Out of date: .* change of the picks/);
  }
  expect((await eomapJson('project', 'show', path)).verdict).toMatchObject({ level: 'doubtful', stale: ['picks'] });
  expect((await eomap('project', 'list', path)).stdout).toContain('out of date');
  expect((await eomap('apply', path, '--out', join(folder, 'old.sgy'))).stderr).toContain('Out of date');
  expect(await service.call('stepPicks', { direction: 'undo' })).toMatchObject({
    count: 1,
    stations: [{ index: 0 }, {}],
  });
  expect(await verdictOf(solved)).toEqual(sound);

  expect((await verdictOf(await onSource(solved, 2, 'exclude'))).stale).toEqual(['exclusions']);
  const flow = { origin: 'user', steps: [{ step: 'agc', enabled: true, values: { window: 200 } }] } as const;
  expect((await verdictOf(await service.call('saveFlow', { iteration: solved, flow }))).stale).toEqual(['flow']);
  expect(await verdictOf(solved)).toEqual(sound);
});

test('a new unit scales the datum, and a new time axis moves the picks with their samples', async () => {
  const [metres, feet, late] = [await create(), newPath(), newPath()];
  const [solved, { times }] = [await solve(0), await picksIn(service)];
  await eomap('project', 'reimport', metres, feet, '--units', 'ft');
  using inFeet = Project.open(feet, 'read');
  const highest = Math.max(
    ...[made.survey.stations.source.z, made.survey.stations.receiver.z].map((z) => extent(z)[1]),
  );
  expect(inFeet.iterations.get(solved).corrections.level!.elevation! / METRES_PER_FOOT).toBeCloseTo(highest, 2);
  expect((await eomapJson('project', 'show', feet)).verdict.stale).toEqual(['geometry']);

  const { stderr } = await eomap('project', 'reimport', metres, late, '--delay', '20', '--sample-interval', '2');
  using retimed = Project.open(late, 'read');
  expect(retimed.firstBreaks()!.times[30]).toBeCloseTo(0.02 + times[30] / 2, 6);
  expect(stderr).toContain('The time axis has changed');
});

test('an older fit does not stand in for one that fails', async () => {
  await create();
  const solved = await solve(0);
  const everyShot = { action: 'exclude', stations: { source: [0, 1, 2, 3, 4, 5, 6, 7] } } as const;
  const iteration = await solve(await service.call('addEdit', { iteration: solved, edit: everyShot }), {
    replacementVelocity: 2000,
  });
  const { parts, model } = await nearSurfaceIn(service, iteration);
  expect([parts!.refraction, model]).toEqual([undefined, undefined]);
  expect(await service.call('layerElevations', { id: iteration })).toEqual([]);
});

test('the command keeps exclusions and flips, and says that typed statics are found anew', async () => {
  const path = await create();
  await solve(0);
  await service.call('closeProject', {});
  await eomap('project', 'edit', path, '--source', '3', '--action', 'exclude');
  await eomap('project', 'edit', path, '--receiver', '5', '--action', 'flip');
  await eomap('project', 'edit', path, '--receiver', '7-8', '--static', '9');
  const { flagged, warnings } = await eomapJson('solve', path, ...QUICK_FLAGS);
  expect(flagged).toEqual(
    expect.arrayContaining([
      expect.objectContaining({ kind: 'source', id: '3', flags: expect.arrayContaining(['excluded']) }),
      expect.objectContaining({ kind: 'receiver', id: '5', flags: expect.arrayContaining(['flipped']) }),
    ]),
  );
  expect(warnings).toContain(
    'This solve does not keep the statics that you set at 2 stations. Iteration 5 still has them.',
  );
});

test('a flip outlasts an exclusion, and no edit is taken during a solve', async () => {
  await create();
  const excluded = await onSource(await onSource(0, 1, 'flip'), 1, 'exclude');
  const solving = solve(excluded);
  await expect(onSource(excluded, 2, 'flip')).rejects.toThrow('"Solving" is still running');
  const included = await onSource(await solving, 1, 'include');
  expect([...(await service.call('iteration', { id: included })).corrections.polarity.source.subarray(0, 3)]).toEqual([
    1, -1, 1,
  ]);
});

test('later solves are named for what is new, and keep the steps and the datum that they rest on', async () => {
  await create();
  const first = await solve(0);
  const moved = await solve(first, { datum: 400 });
  const again = await solve(moved, { datum: 400 });
  const { iterations } = (await service.call('project', {}))!;
  expect([first, moved, again].map((id) => iterations[id].name)).toEqual([
    'Total statics',
    'Datum 400 m: total statics',
    `Total statics (${again})`,
  ]);
  expect(iterations[again].parent).toBe(moved);
  const { parameters } = await service.call('compareIterations', { a: first, b: again });
  expect(parameters.find(({ key }) => key === 'datum')).toMatchObject({ b: 400, same: false });
  await service.call('exportIteration', { id: again, format: 'report', path: join(folder, 'again.html') });
  const report = readFileSync(join(folder, 'again.html'), 'utf8').replace(/<[^>]+>|\n/g, '');
  expect(report).toMatch(/Refractionyes.*Datum400 mgiven/);
  expect(report).not.toMatch(/Good\. Good|Doubtful\. Doubtful/);
});
