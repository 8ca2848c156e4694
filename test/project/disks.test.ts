// Projects where better-sqlite3 does not load, and on disks without file locks.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { describe, expect, test, vi } from 'vitest';
import { connect } from '../../core/project/connection.ts';
import { Database } from '../../core/project/database.ts';
import { Project } from '../../core/project/project.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { noCorrections } from '../../core/survey/corrections.ts';
import { smallSurvey } from './scene.ts';

const system = vi.hoisted(() => ({ fault: '' }));
vi.mock('better-sqlite3', async (original) => {
  const { default: Sqlite } = await original<{ default: typeof import('better-sqlite3') }>();
  const fail = () => {
    throw Object.assign(new Error(system.fault), { code: system.fault });
  };
  function open(...given: ConstructorParameters<typeof Sqlite>) {
    if (system.fault === 'ERR_DLOPEN_FAILED') fail();
    return Object.assign(new Sqlite(...given), system.fault && { exec: fail, prepare: fail });
  }
  return { default: open };
});

const { newProject, newFolder } = await smallSurvey();

describe.each([
  ['with an old glibc', 'ERR_DLOPEN_FAILED'],
  ['on Lustre without locks', 'SQLITE_IOERR_LOCK'],
  ['on NFS without a lock service', 'SQLITE_BUSY'],
])('%s', (_, fault) => {
  test('a project is made and changed, leaves nothing behind, and is the same file elsewhere', async () => {
    system.fault = fault;
    const { path, folder, opened } = await newProject();
    const corrections = { ...noCorrections(opened.survey), trim: new Float32Array(0) };
    corrections.statics.source[1] = 0.004;
    {
      using project = Project.open(path, 'write');
      expect(() => project.iterations.add({ parent: 9, kind: 'field', name: '', corrections })).toThrow(/FOREIGN KEY/);
      project.iterations.add({ parent: 0, kind: 'field', name: 'Été', corrections });
      project.saveVelocityPicks(constantVelocity(2000));
    }
    expect(readdirSync(folder)).toEqual(['line.eomap', 'line.sgy']);
    for (system.fault of [fault, '']) {
      using project = Project.open(path, 'read');
      expect(project.iterations.get(1)).toMatchObject({ name: 'Été', corrections });
      expect(project.velocityPicks()).toEqual(constantVelocity(2000));
    }
  });

  test('a reader migrates format 1 in memory, and a damaged project is called so', () => {
    system.fault = fault;
    const path = `${newFolder().folder}/100% #1?.eomap`;
    copyFileSync(new URL('../fixtures/format-1.eomap', import.meta.url), path);
    const before = readFileSync(path);
    const database = Database.open(path, 'read');
    expect(database.rows('SELECT id FROM format_1_iterations')).toHaveLength(3);
    database.close();
    expect(readFileSync(path).equals(before)).toBe(true);
    writeFileSync(path, before.subarray(0, 30_000));
    expect(() => Database.open(path, 'read')).toThrow(/is damaged/);
  });

  test('a second writer is turned away', async () => {
    system.fault = fault;
    const { path } = await newProject();
    using _first = Project.open(path, 'write');
    const cure =
      fault === 'ERR_DLOPEN_FAILED' ? /open for writing in another/ : /delete the empty folder .*eomap\.lock/;
    expect(() => Project.open(path, 'write')).toThrow(cure);
  });
});

test("another host's lock folder is respected on a disk that has locks here", async () => {
  system.fault = '';
  const { path } = await newProject();
  const connection = connect(path);
  connection.close();
  expect(connection.lockFolder).toBeUndefined();
  mkdirSync(`${path}.lock`);
  expect(() => Project.open(path, 'write')).toThrow(/without file locks/);
});
