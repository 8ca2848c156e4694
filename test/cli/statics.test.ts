import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { readStatics } from '../../core/survey/tables/read-statics.ts';
import { staticsCsv } from '../../core/survey/tables/statics-csv.ts';
import { smallSurvey } from '../project/scene.ts';
import { eomap, eomapJson } from '../support/command.ts';

const { newFolder, newProject, root, opened, survey, truth, velocity } = await smallSurvey();
const [truthTable, velocityTable] = [join(root, 'truth.csv'), join(root, 'velocity.csv')];
writeFileSync(truthTable, staticsCsv({ stations: survey.stations, corrections: truth }));
const picks = velocity[0].times.map((time, k) => `${1000 * time},${velocity[0].velocities[k]}`);
writeFileSync(velocityTable, ['time_ms,velocity_m_s', ...picks].join('\n'));
const SOLVE = ['--method', 'stack-power', '--passes', '4', '--velocity', velocityTable];

const staticsIn = (path: string) => readStatics(path, opened).corrections.statics;
const errorIn = (path: string) => staticErrors(survey, staticsIn(path), truth.statics).trace;

test('from a file to a project to a corrected survey, in which no statics are left', async () => {
  const { folder, path, surveyPath } = newFolder();
  const [direct, saved, corrected] = ['direct.csv', 'saved.csv', 'corrected.sgy'].map((name) => join(folder, name));
  const { stdout } = await eomap('statics', surveyPath, '--out', direct, '--verbose', ...SOLVE);
  expect(stdout).toMatch(/^Good: .*median uncertainty[^]*\nStage +High cut[^]*\nLow fold: receivers \d+-\d+[^]*Wrote /);
  expect(errorIn(direct)).toBeLessThan(2);

  const first = await eomapJson('statics', surveyPath, '--project', path, '--out', saved, '--name', 'First', ...SOLVE);
  expect((await eomap('info', path)).stdout).toMatch(/^File[^]*\nStations [^]*solve +First/);
  expect(staticsIn(saved)).toEqual(staticsIn(direct));
  const second = await eomapJson('statics', path, '--from', 'First', ...SOLVE);
  expect(second.stages[0].change_ms).toBeLessThan(first.stages[0].change_ms / 2);
  expect((await eomapJson('project', 'list', path)).iterations).toMatchObject([{}, { parent: 0 }, { parent: 1 }]);

  await eomap('project', 'export', path, '--out', corrected);
  const left = await eomapJson('statics', corrected, '--out', join(folder, 'left.csv'), ...SOLVE);
  expect(left.rms_static_ms.receiver).toBeLessThan(first.rms_static_ms.receiver / 3);
  await expect(eomap('statics', corrected, '--statics', saved, '--out', direct)).rejects.toThrow(/already applied/);
});

test('field statics that were exported into headers are the start of the next project', async () => {
  const { folder, path, surveyPath } = newFolder();
  const [marked, next, table] = ['marked.sgy', 'next.eomap', 'next.csv'].map((name) => join(folder, name));
  await eomap('project', 'create', path, surveyPath, '--statics', truthTable);
  await expect(eomap('project', 'export', path, '--out', truthTable)).rejects.toThrow(/would overwrite the input/);
  await eomap('project', 'export', path, '--format', 'headers', '--out', marked);
  await eomap('project', 'create', next, marked, '--field-statics');
  await eomap('project', 'export', next, '--out', table);
  expect(errorIn(table)).toBeLessThan(0.5);
  const { stderr } = await eomap('statics', next, '--method', 'eomap', '--pilot-mix', '3');
  expect(stderr).toMatch(/--pilot-mix is for .*, and the method is eomap/);
  expect((await eomapJson('project', 'list', next)).iterations).toMatchObject([{}, { kind: 'field' }, { parent: 1 }]);
});

test('source statics are held at those of a table', async () => {
  const { folder, surveyPath } = newFolder();
  const out = join(folder, 'held.csv');
  await eomap('statics', surveyPath, '--source-statics', truthTable, '--out', out, ...SOLVE);
  expect(staticsIn(out).source).toEqual(staticsIn(truthTable).source);
  expect(errorIn(out)).toBeLessThan(2);
});

test('reference traces can be written, and solved against', async () => {
  const { folder, surveyPath } = newFolder();
  const [reference, out] = [join(folder, 'reference.sgy'), join(folder, 'statics.csv')];
  await eomap('reference', surveyPath, '--statics', truthTable, '--out', reference, ...SOLVE);
  await eomap('statics', surveyPath, '--reference', reference, '--out', out);
  expect(errorIn(out)).toBeLessThan(1.5);
  expect((await eomap('statics', surveyPath, '--reference', reference, '--passes', '1', '--out', out)).stderr).toBe('');
});

test('iterations are edited, labelled, shown and compared', async () => {
  const { path } = await newProject();
  await eomap('project', 'edit', path, '--source', '3', '--static', '-4.5');
  await eomap('project', 'edit', path, '--source', '5', '--action', 'flip');
  await eomap('project', 'label', path, '--iteration', '1', '--name', 'Kept\u001b[2J', '--final');
  expect((await eomap('project', 'show', path)).stdout).toContain('Kept\uFFFD[2J');
  expect((await eomapJson('project', 'show', path, '--iteration', 'latest')).flagged).toMatchObject([
    { id: '5', flags: ['flipped'] },
  ]);
  const { difference } = await eomapJson('project', 'compare', path, '0', 'latest');
  expect(difference.source).toMatchObject({ largest_ms: 4.5, mean_ms: expect.closeTo(-4.5 / 12), polarity_changes: 1 });
  expect((await eomapJson('project', 'label', path, '--no-final')).final).toBe(false);
});

test('a command line that cannot work is refused before anything is written', async () => {
  const { folder, path, surveyPath } = await newProject();
  const [out, before] = [join(folder, 'out.csv'), readFileSync(path)];
  const refusals: [string[], RegExp][] = [
    [[surveyPath], /Say where the statics go/],
    [[surveyPath, '--out', surveyPath], /would overwrite the input/],
    [[path, '--out', surveyPath], /would overwrite the input/],
    [[surveyPath, '--out', velocityTable, ...SOLVE], /would overwrite the input/],
    [[surveyPath, '--out', path], /would overwrite a project/],
    [[surveyPath, '--out', join(folder, 'corrected.sgy')], /"eomap apply" writes corrected/],
    [[surveyPath, '--out', folder], /it is a folder/],
    [[surveyPath, '--out', join(folder, 'absent', 'out.csv')], /no such file or folder/],
    [[surveyPath, '--project', path], /already exists/],
    [[surveyPath, '--out', out, '--from', '1'], /--from needs a project/],
    [[surveyPath, '--out', out, '--max-static', '-3'], /--max-static: /],
    [[path, '--units', 'ft'], /--units is for importing/],
    [[path, '--from', '1', '--field-statics'], /only one of --field-statics and --from/],
    [[path, '--resume'], /no unfinished solve/],
    [[path, '--resume', '--method', 'crs'], /--method cannot change/],
    [[path, '--velocity', 'picks'], /No velocity picks are saved/],
  ];
  for (const [words, message] of refusals) await expect(eomap('statics', ...words)).rejects.toThrow(message);
  await expect(eomap('synth', '--shots', '2', '--out', path)).rejects.toThrow(/would overwrite a project/);
  const asText = ['--format', 'csv', '--out', join(folder, 'other.sgy')];
  await expect(eomap('project', 'export', path, ...asText)).rejects.toThrow(/a name for SEG-Y/);
  expect([existsSync(out), readFileSync(path).equals(before)]).toEqual([false, true]);
});
