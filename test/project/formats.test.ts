import Sqlite from 'better-sqlite3';
import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { mean } from '../../core/base/numbers.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { Database } from '../../core/project/database.ts';
import { readDocument } from '../../core/project/documents.ts';
import { Project } from '../../core/project/project.ts';
import { MIGRATIONS } from '../../core/project/schema.ts';
import { STORED_FORMS, type DocumentKind } from '../../core/project/stored-forms.ts';
import { exportIteration } from '../../core/workbench/exports.ts';
import { resumeInProject } from '../../core/workbench/solving/residual-solve.ts';
import { noCorrections, partOf } from '../../core/survey/corrections.ts';
import { bySide } from '../../core/survey/survey.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { FIXTURE_FLOW, fixturePicks, sourceDelay, VELOCITY, writeFixtureSurvey } from '../fixtures/project-survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';

const root = temporaryFolder();

/** The names and types in a value, without the values. */
function shapeOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.slice(0, 1).map(shapeOf);
  if (typeof value !== 'object' || ArrayBuffer.isView(value)) return value?.constructor.name;
  return Object.fromEntries(Object.entries(value!).map(([key, each]) => [key, shapeOf(each)]));
}

function expectTrueSourceStatics(statics: Float64Array) {
  const errors = statics.map((value, shot) => value + sourceDelay(shot));
  for (const error of errors) expect(Math.abs(error - mean(errors))).toBeLessThan(0.0005);
}

test.each(MIGRATIONS.map((_, step) => step + 1))('a project of format %i opens whole', async (format) => {
  const folder = join(root, String(format));
  const [path, surveyPath] = [join(folder, 'line.eomap'), join(folder, 'line.sgy')];
  mkdirSync(folder);
  copyFileSync(new URL(`../fixtures/format-${format}.eomap`, import.meta.url), path);
  writeFixtureSurvey(surveyPath);
  expect(readFileSync(path, 'latin1')).not.toContain('eomap-fixture-');

  using project = Project.open(path, 'write');
  const fresh = await inline((job) => openSurvey(job, [surveyPath], project.importOptions));
  // Later fields are optional, and none that is stored may have changed its name or type.
  expect(shapeOf(fresh)).toMatchObject(JSON.parse(JSON.stringify(shapeOf(project.readableSurvey()))));
  expect(project.readableSurvey().survey.stations).toEqual(fresh.survey.stations);
  expect(project.importOptions).toMatchObject({ units: 'm' });
  expect(project.velocityPicks()).toEqual(constantVelocity(VELOCITY));

  const iterations = project.iterations.list().map(({ id }) => project.iterations.get(id));
  expect(iterations.slice(0, 4)).toMatchObject([
    { kind: 'root', parent: null },
    { kind: 'field', parent: 0 },
    { kind: 'solve', parent: 1, name: 'Première', note: 'Two\nlines', final: true, verdict: { supported: true } },
    { kind: 'edit', parent: 2, corrections: { polarity: { receiver: new Int8Array(12).fill(1).with(3, -1) } } },
  ]);
  const { corrections, trust, panel } = iterations[2];
  expect(partOf(corrections, 'residual').source).toEqual(corrections.statics.source);
  if (format >= 2) {
    expect(project.firstBreaks()).toMatchObject(fixturePicks(fresh.survey.offset));
    const { corrections: ground, nearSurface } = iterations[4];
    expect(nearSurface!.layers[0].base!.receiver[5]).toBeCloseTo(-10, 0);
    expect(ground.level).toMatchObject({ elevation: 10 });
    expect(partOf(ground, 'datum').source[0]).toBeCloseTo(10 / VELOCITY, 4);
    expect(partOf(ground, 'refraction').source[0]).toBeCloseTo(-10 * (1 / 500 - 1 / VELOCITY), 3);
  }
  expect(iterations.flatMap(({ flow }) => flow ?? [])).toEqual(format >= 3 ? [FIXTURE_FLOW] : []);
  expect(project.staticsOfPicks()).toHaveLength(format >= 3 ? 6 : 0);
  expectTrueSourceStatics(corrections.statics.source);
  expect(corrections.trim).toHaveLength(96);
  expect(trust!.source.fold).toEqual(new Int32Array(8).fill(12));
  expect(panel!.values.receiver).toHaveLength(12 * panel!.lags);
  expect(project.imaging.get(1)).toMatchObject({ method: 'migrate', iteration: 2, cached: false });

  const resumed = project.iterations.get(await inline((job) => resumeInProject(job, project)));
  expect(resumed.name).toBe('Interrupted');
  expectTrueSourceStatics(resumed.corrections.statics.source);
  await inline((job) => exportIteration(job, project, 2, 'report', join(folder, 'report.html')));
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).not.toMatch(/NaN|undefined/);
});

const DOCUMENTS = `
  SELECT name AS kind, document AS id FROM named_documents
  UNION SELECT 'figures', figures FROM iterations UNION SELECT 'result', result FROM iterations
  UNION SELECT 'request', request FROM unfinished_solves UNION SELECT 'checkpoint', checkpoint FROM unfinished_solves
  UNION SELECT 'parameters', parameters FROM imaging_runs UNION SELECT 'description', description FROM imaging_runs`;

test.each(MIGRATIONS.map((_, step) => step + 1))('every document of format %i is in its stored form', (format) => {
  const path = join(root, `forms-${format}.eomap`);
  copyFileSync(new URL(`../fixtures/format-${format}.eomap`, import.meta.url), path);
  const database = Database.open(path, 'read');
  const documents = database.rows<{ kind: DocumentKind; id: number }>(DOCUMENTS);
  expect(documents).toHaveLength(database.rows('SELECT id FROM documents').length);
  for (const { kind, id } of documents)
    expect(STORED_FORMS[kind].safeParse(readDocument(database, id)).error).toBeUndefined();
  database.close();
});

test('a field that slips past the types is reported, and saved all the same', async () => {
  const [path, surveyPath] = [join(root, 'extra.eomap'), join(root, 'extra.sgy')];
  writeFixtureSurvey(surveyPath);
  using project = await Project.create(path, await inline((job) => openSurvey(job, [surveyPath])), {});
  const mute = { offsets: [0], times: [0.1], taper: 0.02 };
  expect(() => project.saveStackMute(mute)).toThrow(/taper/);
  using warn = vi.spyOn(process, 'emitWarning').mockReturnValue();
  project.saveStackMute(mute);
  expect(warn).toHaveBeenCalledOnce();
  expect(project.stackMute()).toEqual(mute);
});

test('field, elevation and solved statics of format 1 get their parts, for a reader too', async () => {
  const [path, surveyPath] = [join(root, 'parts.eomap'), join(root, 'parts.sgy')];
  writeFixtureSurvey(surveyPath);
  const opened = await inline((job) => openSurvey(job, [surveyPath]));
  const none = noCorrections(opened.survey);
  const total = (seconds: number) => ({ ...none, statics: bySide((side) => none.statics[side].map(() => seconds)) });
  {
    using project = await Project.create(path, opened, {});
    const parameters = { method: 'elevation', datum: 50, replacementVelocity: 2000 };
    project.iterations.add({ parent: 0, kind: 'field', name: '', corrections: total(0.003) });
    project.iterations.add({ parent: 1, kind: 'field', name: '', parameters, corrections: total(0.028) });
    project.iterations.add({ parent: 2, kind: 'solve', name: '', corrections: total(0.029) });
  }
  const file = new Sqlite(path);
  file.exec('DROP TABLE format_1_iterations; PRAGMA user_version = 1');
  file.close();
  for (const access of ['read', 'write'] as const) {
    using project = Project.open(path, access);
    const { corrections } = project.iterations.get(3);
    const parts = (['field', 'datum', 'residual'] as const).map((part) => partOf(corrections, part).receiver[2]);
    expect(parts).toEqual([0.003, 0.025, 0.001].map((value) => expect.closeTo(value, 9)));
    expect(corrections.level).toMatchObject({ elevation: 50, replacementVelocity: 2000 });
    expect(corrections.statics.receiver[2]).toBe(0.029);
  }
});
