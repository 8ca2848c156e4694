import { chmodSync, existsSync, linkSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { describe, expect, test } from 'vitest';
import { isProjectFile } from '../../core/project/project-file.ts';
import { Project } from '../../core/project/project.ts';
import { eomap, eomapJson, start } from '../support/command.ts';
import { inspect } from '../support/segy.ts';
import { smallSurvey } from './scene.ts';

const { newFolder, newProject, root, truth } = await smallSurvey();
const MISHAP = fileURLToPath(new URL('mishap.ts', import.meta.url));
const SOLVE = ['--method', 'stack-power', '--velocity', '2500', '--passes', '4'];
// Each process would otherwise compile the whole source tree again.
const env = { NODE_COMPILE_CACHE: join(root, 'compiled') };

const meeting = (mishap: string, ...words: string[]) => start(process.execPath, [MISHAP, mishap, ...words], env).ended;

/** No file of the process may grow past `bytes`, as on a disk that is full. */
function withRoomFor(bytes: number, ...words: string[]) {
  const limited = `ulimit -f ${Math.floor(bytes / 512)}; exec "$@"`;
  return start('sh', ['-c', limited, 'sh', process.execPath, MISHAP, 'none', ...words], env).ended;
}

function staticsOf(path: string, id: number) {
  using project = Project.open(path, 'read');
  return project.iterations.get(id).corrections.statics;
}

describe.skipIf(process.platform === 'win32')('a process', () => {
  test('killed during import leaves no project, and the import can be run again', async () => {
    const { path, surveyPath } = newFolder();
    expect((await meeting('kill-at-rename', 'project', 'create', path, surveyPath)).signal).toBe('SIGKILL');
    expect(existsSync(path)).toBe(false);
    expect((await eomapJson('project', 'create', path, surveyPath)).traces).toBe(12 * 24);
  });

  test('that reimports has no moment at which the new project lacks the old work', async () => {
    const { path, folder } = await newProject();
    await eomap('project', 'label', path, '--note', 'Kept');
    const words = ['project', 'reimport', path, join(folder, 'new.eomap')];
    // With the iterations copied in a second change, this would kill it after the project had its name.
    await meeting('kill-at-commit=2', ...words);
    expect((await eomapJson('project', 'list', words[3])).iterations).toMatchObject([{ note: 'Kept' }]);
  });

  test('killed while saving a stage keeps every iteration, and resumes to the statics of an unbroken solve', async () => {
    const { path } = await newProject();
    const unbroken = await eomapJson('statics', path, ...SOLVE);
    expect(unbroken.stages.length).toBeGreaterThan(2);
    const [size, first] = [statSync(path).size, staticsOf(path, 1)];

    expect((await meeting('kill-at-commit=3', 'statics', path, ...SOLVE)).signal).toBe('SIGKILL');
    expect(statSync(path).size).toBeGreaterThan(size + 100_000);
    expect(existsSync(`${path}-journal`)).toBe(true);

    const { iterations, unfinished } = await eomapJson('project', 'list', path);
    expect(iterations).toMatchObject([{ name: 'As recorded' }, { name: 'stack-power' }]);
    expect(unfinished).toMatchObject([{ parent: 0, stages: 2 }]);
    expect(staticsOf(path, 1)).toEqual(first);

    const resumed = await eomapJson('statics', path, '--resume');
    expect(resumed.stages).toHaveLength(unbroken.stages.length);
    expect(staticsOf(path, 2)).toEqual(first);
    expect((await eomapJson('project', 'list', path)).unfinished).toEqual([]);
  });

  test('killed during export leaves the earlier file of that name as it was, and the next export clears up', async () => {
    const { path, folder } = await newProject();
    const out = join(folder, 'corrected.sgy');
    writeFileSync(out, 'earlier');
    expect((await meeting('kill-at-rename', 'project', 'export', path, '--out', out)).signal).toBe('SIGKILL');
    expect(readFileSync(out, 'utf8')).toBe('earlier');
    expect(readdirSync(folder).filter((name) => name.endsWith('.partial'))).toHaveLength(1);
    await eomap('project', 'export', path, '--out', out);
    expect(readdirSync(folder)).toEqual(['corrected.sgy', 'line.eomap', 'line.sgy']);
  });

  test('that fills the disk says so, and leaves the project whole and nothing half written', async () => {
    const { path, folder, surveyPath } = await newProject();
    const before = readFileSync(path);
    const runs = [
      await withRoomFor(20_000, 'project', 'create', join(folder, 'new.eomap'), surveyPath),
      await withRoomFor(20_000, 'project', 'export', path, '--out', join(folder, 'corrected.sgy')),
      await withRoomFor(before.length, 'project', 'label', path, '--note', 'long '.repeat(9000)),
    ];
    for (const run of runs) expect(run).toMatchObject({ code: 1, stderr: expect.stringMatching(/^Cannot .*disk/) });
    await eomap('project', 'list', path);
    expect(readFileSync(path).equals(before)).toBe(true);
    expect(readdirSync(folder)).toEqual(['line.eomap', 'line.sgy']);
  });

  test('is turned away from a project that another has open, even after that one has tried to read it as something else', async () => {
    const { path, folder, surveyPath } = await newProject();
    using project = Project.open(path, 'write');
    project.relink([folder]);
    const alias = join(folder, 'statics.csv');
    linkSync(path, alias);
    expect(isProjectFile(alias)).toBe(true);
    await expect(eomap('apply', surveyPath, '--statics', alias, '--out', join(folder, 'out.sgy'))).rejects.toThrow(
      /is the open project/,
    );
    await expect(eomap('info', surveyPath, '--stations', path)).rejects.toThrow(/is the open project/);
    await expect(inspect(alias)).rejects.toThrow(/is the open project/);
    await expect(eomap('project', 'export', path, '--format', 'csv', '--out', path)).rejects.toThrow(/overwrite/);
    expect((await meeting('none', 'project', 'label', path, '--final')).stderr).toMatch(/open for writing in another/);
    expect(project.iterations.get(0).final).toBe(false);
  });

  test('in a read-only folder can read the project, and says why it cannot write', async () => {
    const { path, folder } = await newProject();
    {
      using project = Project.open(path, 'write');
      project.iterations.add({ parent: 0, kind: 'field', name: 'Truth', corrections: truth });
    }
    const asUser = (...words: string[]) => meeting('ordinary-user', 'project', ...words);
    chmodSync(root, 0o755);
    chmodSync(path, 0o666);
    chmodSync(folder, 0o555);
    try {
      expect((await asUser('label', path, '--final')).stderr).toMatch(/it or its folder is read-only/);
      const exporting = await asUser('export', path, '--iteration', 'Truth', '--out', join(folder, 'statics.csv'));
      expect(exporting.stderr).toMatch(/Cannot write .*statics\.csv: permission was denied/);
    } finally {
      chmodSync(folder, 0o755);
    }
    expect(readdirSync(folder)).toEqual(['line.eomap', 'line.sgy']);
  });
});
