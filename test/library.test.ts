import { mkdirSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CancelledError, InputError, openProject, openSurvey } from '../core/library.ts';
import { staticErrors } from '../core/modelling/static-errors.ts';
import { bySide } from '../core/survey/survey.ts';
import { readStatics } from '../core/survey/tables/read-statics.ts';
import { rawLine } from './near-surface/support.ts';
import { eomap, eomapJson } from './support/command.ts';
import { inspect, samplesOf } from './support/segy.ts';
import { temporaryFolder } from './support/job.ts';
import { makeSurvey } from './support/surveys.ts';

const folder = temporaryFolder();
const made = await makeSurvey(folder, 'flat');
const survey = await openSurvey(made.path, {}, { threads: 1 });

test('a survey is opened, solved and exported', async () => {
  expect(survey).toMatchObject({ traces: 1440, samples: 251, intervalMs: 4, sources: 30, receivers: 106 });
  const statics = await survey.solve();
  const found = bySide((side) =>
    statics.stations.filter(({ kind }) => kind === side).map(({ staticMs }) => staticMs / 1000),
  );
  expect(statics.supported).toBe(true);
  const errorOf = (given: typeof found) => staticErrors(made.survey, given, made.truth.statics).trace;
  expect(errorOf(found)).toBeLessThan(errorOf(bySide((side) => found[side].map(() => 0))) / 2);

  const [table] = await statics.writeTable(join(folder, 'statics.csv'));
  expect(readStatics(table, made.opened).corrections.statics.source[7]).toBeCloseTo(found.source[7], 5);
  await statics.writeCorrected(join(folder, 'corrected.sgy'));
  expect(statSync(join(folder, 'corrected.sgy')).size).toBe(statSync(made.path).size);
});

test('a mistyped key and a cancellation reject with their own errors', async () => {
  await expect(openSurvey(made.path, { unit: 'ft' } as object)).rejects.toThrow(InputError);
  await expect(survey.solve({ maxStatics: 5 } as object)).rejects.toThrow(/maxStatics/);
  await expect(survey.solve({}, { threads: 1, signal: AbortSignal.abort() })).rejects.toThrow(CancelledError);
});

const SMALL = { shots: 12, channels: 24, samples: 151, statics: 0.006 };
const QUICK = { method: 'stack-power', velocity: 2500, passes: 2 } as const;

async function smallSurvey(name: string) {
  const place = join(folder, name);
  mkdirSync(join(place, 'scratch'), { recursive: true });
  const { path } = await makeSurvey(place, 'flat', SMALL);
  const at = (file: string) => join(place, file);
  return {
    path,
    at,
    small: await openSurvey(path, {}, { threads: 1, scratch: at('scratch'), onWarning: () => undefined }),
  };
}

const samplesIn = async (path: string) => samplesOf((await inspect(path)).survey).flat();

test('an image is that of the command with the same statics, and its scratch goes when it is closed', async () => {
  const { path, at, small } = await smallSurvey('imaged');
  const statics = await small.solve(QUICK);
  expect(Math.max(...statics.stations.map(({ staticMs }) => staticMs))).toBeGreaterThan(3);
  await statics.writeTable(at('statics.csv'));
  await eomap('migrate', path, '--velocity', '2500', '--statics', at('statics.csv'), '--out', at('command.sgy'));
  const made = await statics.image('migrate', { velocity: 2500, keepGathers: true });
  const { image, gathers } = made;
  expect(image).toMatchObject({ unit: 'ms', interval: 4, samples: 151, traces: image.grid!.columns });
  expect(gathers!.traces).toBe(image.traces * gathers!.grid!.offsets!.length);

  const [found, expected] = [image.read(), await samplesIn(at('command.sgy'))];
  const largest = Math.max(...expected.map(Math.abs));
  expect(Math.max(...expected.map((value, k) => Math.abs(value - found[k])))).toBeLessThan(0.01 * largest);
  expect(image.read(5, 2)).toEqual(found.slice(5 * 151, 7 * 151));
  expect(() => image.read(image.traces, 1)).toThrow(InputError);
  await image.write(at('library.sgy'));
  expect(await samplesIn(at('library.sgy'))).toEqual([...found]);
  await expect(image.write(path)).rejects.toThrow(/overwrite the input/);

  made.close();
  expect(() => image.read()).toThrow(/closed/);
  await expect(small.image('migrat')).rejects.toThrow(/Choose from migrate/);
  await expect(small.image('migrate', { velocity: 2500, apperture: 1 })).rejects.toThrow(/apperture/);
  expect(readdirSync(at('scratch'))).toEqual([]);
});

test('a project keeps what the library solves and images, for the command and for a later reader', async () => {
  const { path, at, small } = await smallSurvey('kept');
  const project = await small.createProject(at('line.eomap'));
  const solving = project.solve({ ...QUICK, name: 'First' });
  await expect(project.solve(QUICK)).rejects.toThrow(/still running/);
  expect(() => project.close()).toThrow(/still running/);
  const statics = await solving;
  expect(statics.stations).toEqual((await small.solve(QUICK)).stations);
  const samples = (await statics.image('migrate', { velocity: 2500 })).image.read();
  project.label('First', { final: true });
  await expect(statics.writeTable(project.path)).rejects.toThrow(/overwrite/);
  await expect(statics.export(at('x'), 'pdf' as never)).rejects.toThrow(/no format "pdf"/);
  await expect(openProject(project.path)).rejects.toThrow(/open for writing/);
  await statics.writeTable(at('library.csv'));
  project.close();
  expect(() => project.iterations()).toThrow(/closed/);

  await eomapJson('project', 'export', project.path, '--out', at('command.csv'));
  expect(readFileSync(at('library.csv'), 'utf8')).toBe(readFileSync(at('command.csv'), 'utf8'));
  {
    using reader = await openProject(project.path, { readOnly: true });
    expect(reader.iterations()).toMatchObject([{ kind: 'root' }, { id: 1, parent: 0, name: 'First', final: true }]);
    expect(reader.statics().stations).toEqual(statics.stations);
    expect(reader.imagingRuns()).toEqual([
      { id: 1, iteration: 1, method: 'migrate', parameters: { velocity: 2500 }, cached: true },
    ]);
    expect(reader.imagingRun(1).image.read()).toEqual(samples);
    await expect(reader.solve(QUICK)).rejects.toThrow(/reading only/);
    rmSync(`${project.path}-cache`, { recursive: true });
    expect(() => reader.imagingRun(1)).toThrow(/Run it again/);
  }

  renameSync(path, at('moved.sgy'));
  using moved = await openProject(project.path, {}, { threads: 1, onWarning: () => undefined });
  await expect(moved.solve(QUICK)).rejects.toThrow(/is missing/);
  moved.relink(at('moved.sgy'));
  const stop = new AbortController();
  const run = { threads: 1, signal: stop.signal, onWarning: () => undefined };
  const onProgress = ({ fraction }: { fraction: number }) => fraction > 0.7 && stop.abort();
  await expect(moved.solve({ ...QUICK, passes: 6, from: 0, name: 'Second' }, { ...run, onProgress })).rejects.toThrow(
    CancelledError,
  );
  expect((await moved.resume()).iteration).toBe(moved.statics('Second').iteration);
});

test('a project is solved whole from its raw records, and keeps its picks', async () => {
  const raw = await rawLine(folder, { shots: 12, samples: 151 });
  const opened = await openSurvey(raw.path, {}, { threads: 1 });
  using project = await opened.createProject(join(folder, 'raw.eomap'));
  const statics = await project.solveAll({ datum: 400, residual: false, note: 'Ground' });
  expect(statics.stations).toEqual((await opened.solveAll({ datum: 400, residual: false })).stations);
  expect(statics.stations.some(({ partsMs }) => partsMs.refraction < -1)).toBe(true);
  expect(project.iterations()[1]).toMatchObject({ kind: 'field', note: 'Ground', parameters: { datum: 400 } });
  const picks = await project.pickFirstBreaks({}, { signal: AbortSignal.abort() });
  expect(picks.timesMs).toHaveLength(project.traces);
});
