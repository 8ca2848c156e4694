import { mkdirSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { CancelledError, InputError } from '../../core/base/errors.ts';
import { inlinePool } from '../../core/jobs/pool.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { Project } from '../../core/project/project.ts';
import { createClient } from '../../core/workbench/service/client.ts';
import { openDemo } from '../../core/workbench/service/demo.ts';
import { serviceExchange } from '../../core/workbench/service/exchange.ts';
import type { WorkbenchEvent } from '../../core/workbench/service/protocol.ts';
import { greyPng } from '../../core/workbench/report/png.ts';
import { Session } from '../../core/workbench/service/session.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { smallSurvey } from '../project/scene.ts';
import { inline } from '../support/job.ts';

const { newFolder, survey, truth, velocity } = await smallSurvey();
const parameters = { method: 'stack-power', passes: 4 };

/** The service as a window meets it: through encoded messages. */
function connect(folder: string) {
  const workbench = createWorkbench({ home: join(folder, 'home'), pool: inlinePool });
  const client = createClient(serviceExchange(workbench));
  const events: WorkbenchEvent[] = [];
  onTestFinished(client.subscribe((event) => events.push(event)));
  onTestFinished(() => workbench.close());
  return { client, events };
}

async function withProject() {
  const place = newFolder();
  const connection = connect(place.folder);
  await connection.client.call('createProject', { path: place.path, paths: [place.surveyPath] });
  await connection.client.call('saveVelocityPicks', { picks: velocity });
  return { ...place, ...connection };
}

test('a survey is inspected before it is imported', async () => {
  const { folder, surveyPath, path } = newFolder();
  const { client } = connect(folder);
  const paths = [surveyPath];
  const found = await client.call('inspectSurvey', { paths });
  expect(found).toMatchObject({ suggestedProject: path, summary: { traces: 288 }, hasFieldStatics: false });
  expect(found.stations.source.fold).toEqual(new Int32Array(12).fill(24));
  const inFeet = await client.call('inspectSurvey', { paths, options: { units: 'ft' } });
  expect(inFeet.summary.offsets[1]).toBeCloseTo(0.3048 * found.summary.offsets[1], 2);
  const { columns, rows } = await client.call('traceHeaders', { paths, first: 23, count: 2 });
  expect(rows.map((row) => row[columns.findIndex(({ name }) => name === 'record')])).toEqual([1, 2]);
});

test('import, solve, edit, compare, export, close and reopen', async () => {
  const { client, events, folder, path, surveyPath } = await withProject();
  const { derived } = await client.call('staticsFields', { parameters: { maxStatic: 11 } });
  expect(derived).toMatchObject({ maxReceiverStatic: 11, windowEnd: 600 });

  events.length = 0;
  const solved = await client.call('solve', { parent: 0, parameters, velocity: 'picks' });
  expect(events[0]).toMatchObject({ type: 'job', job: { title: 'Solving' } });
  expect(events.slice(-2)).toEqual([{ type: 'project' }, { type: 'job', job: null }]);
  const iteration = await client.call('iteration', { id: solved });
  expect(iteration.given).toEqual(['method', 'passes', 'velocity']);
  expect(staticErrors(survey, iteration.corrections.statics, truth.statics).trace).toBeLessThan(2);

  const edited = await client.call('editStation', {
    parent: solved,
    side: 'source',
    station: 2,
    action: 'set',
    staticMs: -7.25,
  });
  const { statics } = await client.call('compareIterations', { a: solved, b: edited });
  expect(statics.source.difference.filter(Boolean)).toHaveLength(1);

  const exported = (format: 'csv' | 'segy', name: string) =>
    client.call('exportIteration', { id: edited, format, path: join(folder, name) });
  expect(readFileSync((await exported('csv', 'out.csv')).files[0], 'utf8')).toMatch(
    /^source,3,[^,]*,[^,]*,[^,]*,-7\.25,/m,
  );
  expect(statSync((await exported('segy', 'out.sgy')).files[0]).size).toBe(statSync(surveyPath).size);
  await expect(exported('segy', 'line.sgy')).rejects.toThrow(/would overwrite the input/);
  await expect(exported('csv', 'other.eomap')).rejects.toThrow(/project's name/);

  await client.call('labelIteration', { id: solved, final: true });
  await client.call('closeProject', {});
  expect(await client.call('project', {})).toBeNull();
  expect(await client.call('recentProjects', {})).toMatchObject([{ path, exists: true }]);
  expect(await client.call('openProject', { path })).toMatchObject({ current: solved, iterations: { length: 3 } });
  expect(await client.call('velocityPicks', {})).toEqual(velocity);
});

test('during a solve views answer, a second job is refused, and what is cancelled can be resumed', async () => {
  const { client } = await withProject();
  const solving = client
    .call('solve', { parent: 0, parameters, velocity: 'picks', name: 'Stopped' })
    .catch((error: unknown) => error);
  while ((await client.call('project', {}))!.unfinished.length === 0) await new Promise(setImmediate);
  await expect(client.call('solve', { parent: 0 })).rejects.toThrow(/"Solving" is still running/);
  await expect(client.call('closeProject', {})).rejects.toThrow(/still running/);
  await client.call('cancel', {});
  expect(await solving).toBeInstanceOf(CancelledError);
  expect((await client.call('project', {}))!.iterations).toHaveLength(1);

  const id = await client.call('resumeSolve', {});
  expect(await client.call('project', {})).toMatchObject({ unfinished: [], iterations: [{}, { id, name: 'Stopped' }] });
});

test('a project in use opens for reading, and one whose survey has moved opens for relinking', async () => {
  const { client, path, folder, surveyPath } = await withProject();
  await client.call('closeProject', {});
  const [other, warnings] = [Project.open(path, 'write'), [] as string[]];
  const shared = await client.call('openProject', { path }, { onWarning: (message) => warnings.push(message) });
  expect([shared.readOnly, warnings]).toEqual([true, [expect.stringMatching(/another window or command/)]]);
  await expect(client.call('solve', { parent: 0 })).rejects.toThrow(/reading only/);
  other.close();

  renameSync(surveyPath, join(folder, 'moved.sgy'));
  expect(await client.call('openProject', { path })).toMatchObject({
    readOnly: false,
    surveyFault: expect.stringMatching(/missing/),
  });
  await expect(client.call('solve', { parent: 0 })).rejects.toThrow(/missing/);
  expect((await client.call('relink', { paths: [folder] })).surveyFault).toBeUndefined();
});

test("the report stands alone, shows that the stack improves, and keeps the user's text as text", async () => {
  const { client, folder } = await withProject();
  const id = await client.call('solve', {
    parent: 0,
    parameters,
    velocity: 'picks',
    name: '</title><script>a()</script>',
  });
  await client.call('labelIteration', { id, note: '"><img src=x onerror=a()> & more' });
  const { files } = await client.call('exportIteration', { id, format: 'report', path: join(folder, 'report.html') });
  const page = readFileSync(files[0], 'utf8');
  expect(page).not.toMatch(/<script|<img|NaN|undefined|href="(?!data:)/);
  expect(page).toContain('&#34;&#62;&#60;img src=x onerror=a()&#62; &#38; more');
  expect(page.match(/<svg/g)).toHaveLength(8);
  expect(Number(/a factor of (\d+\.\d+)/.exec(page)![1])).toBeGreaterThan(1.3);
});

test('the demo is solved once, and one that is damaged is left alone beside a new one', async () => {
  const { folder } = newFolder();
  const demo = () => inline((job) => openDemo(job, folder, { shots: 12, channels: 24, samples: 151 }));
  writeFileSync(join(folder, 'demo.eomap'), 'damaged');
  const first = await demo();
  const iterations = first.iterations.list();
  first.close();
  expect(iterations.map(({ kind }) => kind)).toEqual(['root', 'solve', 'field', 'solve']);
  using again = await demo();
  expect([again.path, again.iterations.list()]).toEqual([join(folder, 'demo-2.eomap'), iterations]);
  expect(readFileSync(join(folder, 'demo.eomap'), 'utf8')).toBe('damaged');
});

test('folders are listed, pictures are saved, and preferences outlive the service', async () => {
  const { folder } = newFolder();
  const { client } = connect(folder);
  for (const name of ['b10', 'b9', '.hidden']) mkdirSync(join(folder, name));
  const png = new Uint8Array(greyPng(2, 2, () => 9));
  await client.call('saveImage', { path: join(folder, 'a.png'), png });
  await expect(client.call('saveImage', { path: join(folder, 'b.png'), png: png.subarray(1) })).rejects.toThrow(
    /not a PNG/,
  );
  const { entries } = await client.call('listFolder', { path: folder });
  expect(entries.map(({ name, kind }) => `${kind} ${name}`)).toEqual([
    'folder b9',
    'folder b10',
    'file a.png',
    'survey line.sgy',
  ]);

  await Promise.all([
    client.call('savePreferences', { theme: 'dark' }),
    client.call('savePreferences', { panes: [1, 2] }),
  ]);
  expect(await connect(folder).client.call('preferences', {})).toEqual({ theme: 'dark', panes: [1, 2] });
  writeFileSync(join(folder, 'home', 'settings.json'), '{"prefer');
  expect(await client.call('preferences', {})).toEqual({});
});

test('a call that is unknown, malformed or out of turn is an InputError', async () => {
  const { client } = connect(newFolder().folder);
  const wrong = [
    ['constructor', {}],
    ['iteration', { id: -1 }],
    ['project', { extra: 1 }],
    ['stations', {}],
  ];
  for (const [name, input] of wrong)
    await expect(client.call(name as never, input as never)).rejects.toThrow(InputError);
});

test('saved resources are checked, and hold for the next job', async () => {
  const { client, folder } = await withProject();
  const scratch = join(folder, 'scratch');
  await expect(client.call('saveResources', { scratch })).rejects.toThrow('no such file or folder');
  mkdirSync(scratch);
  await client.call('saveResources', { scratch });
  expect((await connect(folder).client.call('resources', {})).values).toEqual({ scratch });
  const session = new Session({ home: join(folder, 'home'), pool: inlinePool });
  expect(await session.jobs.long('Asking', async (job) => job.scratchFile(8), {})).toContain(scratch);
});
