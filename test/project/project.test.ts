import { existsSync, readdirSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import Sqlite from 'better-sqlite3';
import { describe, expect, test } from 'vitest';
import { compareIterations } from '../../core/project/compare.ts';
import { Database } from '../../core/project/database.ts';
import { editedIteration, type StationEdit } from '../../core/project/edits.ts';
import { Project } from '../../core/project/project.ts';
import { MIGRATIONS } from '../../core/project/schema.ts';
import { smallSurvey } from './scene.ts';

const { newProject, truth } = await smallSurvey();
const child = { parent: 0, kind: 'field', name: 'Truth', corrections: truth } as const;

function withSqlite<Result>(path: string, work: (sqlite: Sqlite.Database) => Result) {
  const sqlite = new Sqlite(path);
  try {
    return work(sqlite);
  } finally {
    sqlite.close();
  }
}

describe('a project', () => {
  test('reopens as it was imported, in shared memory, and is one file at rest', async () => {
    const { path, folder, opened } = await newProject();
    using project = Project.open(path, 'write');
    expect(project.readableSurvey()).toEqual(opened);
    expect(project.opened.survey.offset.buffer).toBeInstanceOf(SharedArrayBuffer);
    expect(readdirSync(folder)).toEqual(['line.eomap', 'line.sgy']);
    expect(readFileSync(path).includes(folder)).toBe(false);
  });

  test('is never written over, and must be named as one', async () => {
    const { path, opened, surveyPath } = await newProject();
    const before = readFileSync(path);
    await expect(Project.create(path, opened, {})).rejects.toThrow(/already exists/);
    await expect(Project.create(surveyPath, opened, {})).rejects.toThrow(/ends in \.eomap/);
    expect(readFileSync(path).equals(before)).toBe(true);
  });

  test('turns away a second writer, also between writes and through a link, but lets readers in', async () => {
    const { path, folder } = await newProject();
    symlinkSync(path, join(folder, 'link.eomap'));
    const first = Project.open(path, 'write');
    first.iterations.add(child);
    expect(() => first.iterations.add({ ...child, parent: 99 })).toThrow(/FOREIGN KEY/);
    expect(() => Project.open(join(folder, 'link.eomap'), 'write')).toThrow(/open for writing in another/);
    using reader = Project.open(path, 'read');
    first.iterations.add(child);
    expect(reader.iterations.list().map(({ id }) => id)).toEqual([0, 1, 2]);
    expect(() => reader.iterations.add(child)).toThrow(/reading only/);
    first.close();
    Project.open(path, 'write').close();
  });

  const damages: [string, (path: string) => unknown, RegExp][] = [
    ['is cut short', (path) => writeFileSync(path, readFileSync(path).subarray(0, 30_000)), /damaged/],
    ['has a page zeroed', (path) => writeFileSync(path, readFileSync(path).fill(0, 4096, 8192)), /damaged/],
    ['is empty', (path) => writeFileSync(path, ''), /not an EOMAP project/],
    ['is text', (path) => writeFileSync(path, 'kind,id\n'.repeat(99)), /not an EOMAP project/],
    ["is another program's", (path) => withSqlite(path, (db) => db.pragma('application_id = 7')), /not an EOMAP/],
    ['is newer', (path) => withSqlite(path, (db) => db.pragma('user_version = 99')), /format 99, from a newer/],
    ['has lost a table', (path) => withSqlite(path, (db) => db.exec('DROP TABLE linked_files')), /damaged/],
    [
      'has other bytes in an array',
      (path) => withSqlite(path, (db) => db.exec('UPDATE arrays SET bytes = zeroblob(length(bytes))')),
      /damaged \(record \d+ fails its checksum/,
    ],
  ];
  test.each(damages)('that %s is refused and left untouched', async (_, damage, message) => {
    const { path, folder } = await newProject();
    damage(path);
    const before = readFileSync(path);
    for (const access of ['read', 'write'] as const) expect(() => Project.open(path, access)).toThrow(message);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toHaveLength(2);
  });

  test('of an older format is migrated: in memory for a reader, and whole or not at all for a writer', async () => {
    const { path } = await newProject();
    const step = "CREATE TABLE added AS SELECT name FROM iterations WHERE kind = 'root'";
    const before = readFileSync(path);
    const added = (access: 'read' | 'write', sql: string) => {
      const database = Database.open(path, access, [...MIGRATIONS, sql]);
      const rows = database.rows('SELECT * FROM added');
      database.close();
      return rows;
    };
    expect(added('read', step)).toEqual([{ name: 'As recorded' }]);
    expect(() => added('write', `${step}; nonsense`)).toThrow(/nonsense/);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(added('write', step)).toEqual([{ name: 'As recorded' }]);
    expect(withSqlite(path, (db) => db.pragma('user_version', { simple: true }))).toBe(MIGRATIONS.length + 1);
  });
});

describe('iterations', () => {
  test('keep their statics exactly, and only their labels can change', async () => {
    const { path } = await newProject();
    const text = `Robert'); DROP TABLE iterations; -- <b>é\n`;
    {
      using project = Project.open(path, 'write');
      const [a, b] = [project.iterations.add(child), project.iterations.add({ ...child, parent: 1 })];
      project.iterations.label(b, { final: true });
      project.iterations.label(a, { final: true, name: text, note: text });
    }
    using project = Project.open(path, 'read');
    expect(project.iterations.get(1)).toMatchObject({ name: text, note: text, corrections: truth });
    expect(project.iterations.list().map(({ final }) => final)).toEqual([false, true, false]);
    const choices = [undefined, 'final', 'latest', 'Truth', '0'];
    expect(choices.map((choice) => project.iterations.find(choice))).toEqual([1, 1, 2, 2, 0]);
    expect(() => project.iterations.find('7')).toThrow(/has no iteration 7/);
    expect(() => withSqlite(path, (db) => db.exec('UPDATE iterations SET parent = 0'))).toThrow(/never changes/);
    expect(() => withSqlite(path, (db) => db.exec('DELETE FROM iterations'))).toThrow(/never deleted/);
  });

  test('made by an edit differ from their parent at one station, whose correlation stays where it was', async () => {
    const { path, opened } = await newProject();
    using project = Project.open(path, 'write');
    const rows = (count: number) => Float32Array.from({ length: 5 * count }, (_, k) => (k % 5 === 2 ? 1 : 0));
    const values = { source: rows(truth.statics.source.length), receiver: rows(truth.statics.receiver.length) };
    const parent = project.iterations.get(
      project.iterations.add({ ...child, panel: { lags: 5, lagInterval: 0.002, values } }),
    );
    const edit = (action: StationEdit['action'], staticMs?: number, from = parent) =>
      project.iterations.get(
        project.iterations.add(editedIteration(opened, from, { side: 'source', station: 3, action, staticMs })),
      );
    const panelRow = ({ panel }: typeof parent) =>
      Array.from(panel!.values.source.subarray(15, 20), (value) => Math.round(value) + 0);

    const later = edit('set', 1000 * truth.statics.source[3] + 2);
    const { source, receiver } = compareIterations(parent, later).statics;
    expect(source.largest).toBeCloseTo(0.002, 12);
    expect(source.rms).toBeCloseTo(0.002 / Math.sqrt(12), 12);
    expect(receiver.largest).toBe(0);
    expect(panelRow(later)).toEqual([0, 1, 0, 0, 0]);
    expect(edit('zero').corrections.statics.source[3]).toBe(0);
    expect(panelRow(edit('flip'))).toEqual([0, 0, -1, 0, 0]);
    const excluded = edit('exclude');
    const signs = [edit('flip'), excluded, edit('include', undefined, excluded)].map(
      (each) => each.corrections.polarity.source[3],
    );
    expect(signs).toEqual([-1, 0, 1]);
    expect(() => edit('flip', undefined, excluded)).toThrow(/Include it first/);
    expect(() => edit('set', 1e9)).toThrow(/record length/);
    expect(project.iterations.get(parent.id).corrections).toEqual(truth);
  });
});

test('imaging runs outlive their cache, and a folder that was never recorded is cleared away', async () => {
  const { path } = await newProject();
  using project = Project.open(path, 'write');
  const folder = project.imaging.newFolder();
  const description = { sections: [], inputs: [], derived: { gamma: NaN } };
  const id = project.imaging.add({ iteration: 0, method: 'migrate', parameters: {}, seconds: 1, description, folder });
  const abandoned = project.imaging.newFolder();
  project.imaging.newFolder();
  expect([folder, abandoned].map((each) => existsSync(each))).toEqual([true, false]);
  expect(project.imaging.get(id)).toMatchObject({ cached: true, folder, description });
  rmSync(`${path}-cache`, { recursive: true });
  expect(project.imaging.get(id)).toMatchObject({ cached: false, description });
  project.imaging.remove(id);
  expect(project.imaging.list()).toEqual([]);
});
