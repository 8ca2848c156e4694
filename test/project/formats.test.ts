import { copyFileSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mean } from '../../core/base/numbers.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { Project } from '../../core/project/project.ts';
import { MIGRATIONS } from '../../core/project/schema.ts';
import { exportIteration } from '../../core/workbench/exports.ts';
import { resumeInProject } from '../../core/workbench/solving.ts';
import { openSurvey } from '../../core/survey/open-survey.ts';
import { sourceDelay, VELOCITY, writeFixtureSurvey } from '../fixtures/project-survey.ts';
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
  expect(shapeOf(project.readableSurvey())).toMatchObject(JSON.parse(JSON.stringify(shapeOf(fresh))));
  expect(project.importOptions).toMatchObject({ units: 'm' });
  expect(project.velocityPicks()).toEqual(constantVelocity(VELOCITY));

  const iterations = project.iterations.list().map(({ id }) => project.iterations.get(id));
  expect(iterations).toMatchObject([
    { kind: 'root', parent: null },
    { kind: 'field', parent: 0 },
    { kind: 'solve', parent: 1, name: 'Première', note: 'Two\nlines', final: true, verdict: { supported: true } },
    { kind: 'edit', parent: 2, corrections: { polarity: { receiver: new Int8Array(12).fill(1).with(3, -1) } } },
  ]);
  const { corrections, trust, panel } = iterations[2];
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
