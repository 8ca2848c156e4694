import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { mean } from '../../core/base/numbers.ts';
import { openSurvey } from '../../core/library.ts';
import { staticErrors } from '../../core/modelling/static-errors.ts';
import { Project } from '../../core/project/project.ts';
import { partOf, type Corrections } from '../../core/survey/corrections.ts';
import { readStatics } from '../../core/survey/tables/read-statics.ts';
import { rawLine } from '../near-surface/support.ts';
import { eomap, eomapJson } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';

const folder = temporaryFolder();
const at = (name: string) => join(folder, name);
const made = await rawLine(folder, { shots: 24, samples: 226, mistimedShots: [{ station: 9, late: 0.05 }] });
const solved = await eomapJson(
  'solve',
  made.path,
  '--project',
  at('line.eomap'),
  '--out',
  at('total.csv'),
  '--datum',
  '400',
);

const table = (name: string) => readStatics(at(name), made.opened).corrections;
const difference = (a: Corrections, b: Corrections) => staticErrors(made.survey, a.statics, b.statics).trace;
const stepsOf = ({ steps }: { steps: { name: string; done: boolean }[] }) =>
  Object.fromEntries(steps.map(({ name, done }) => [name, done]));

test('a raw line is solved to its datum, and the table has every part', () => {
  const total = table('total.csv');
  expect(difference(total, made.truth)).toBeLessThan(1);
  expect(mean(total.statics.receiver)).toBeCloseTo(mean(made.truth.statics.receiver), 2);
  expect(partOf(total, 'timing').source[9]).toBeCloseTo(-0.05, 2);
  expect(solved).toMatchObject({
    datum_m: 400,
    near_surface: {
      weathering_velocity_from: 'direct arrivals',
      mistimed: [{ id: made.opened.details.source.ids[9] }],
    },
  });
  const [header, ...rows] = readFileSync(at('total.csv'), 'utf8')
    .trim()
    .split('\n')
    .filter((line) => line[0] !== '#')
    .map((line) => line.split(','));
  const cell = (row: string[], name: string) => row[header.indexOf(name)];
  for (const row of rows) {
    const parts = ['datum', 'refraction', 'timing', 'residual'].map((part) => Number(cell(row, `${part}_ms`)));
    expect(parts.reduce((sum, part) => sum + part)).toBeCloseTo(Number(cell(row, 'static_ms')), 2);
  }
  expect(cell(rows[9], 'flags')).toContain('mistimed');
});

test('the project keeps the picks and the model, and fits again only when the picks change', async () => {
  const again = await eomapJson('solve', at('line.eomap'), '--method', 'eomap');
  expect(again.steps[0].note).toContain('Kept from iteration 1');
  expect(again.steps.slice(1)).toEqual(solved.steps.slice(1));
  await eomap('first-breaks', at('line.eomap'), '--out', at('picks.sgt'));
  await eomap('first-breaks', at('line.eomap'), '--picks', at('picks.sgt'));
  const refitted = await eomapJson('solve', at('line.eomap'), '--no-residual', '--out', at('refitted.csv'));
  expect(refitted).toMatchObject({ datum_m: 400, iteration: 4 });
  expect(difference(table('refitted.csv'), made.truth)).toBeLessThan(1);
  using project = Project.open(at('line.eomap'), 'read');
  expect(
    project.iterations
      .list()
      .map(({ name }) => name)
      .slice(1, 3),
  ).toEqual(['Refraction and datum statics', 'Total statics']);
  expect(project.iterations.get(1).nearSurface!.layers).toHaveLength(2);
});

test('elevation statics after a whole solve only move the datum', async () => {
  const flags = [
    '--statics',
    at('total.csv'),
    '--velocity',
    '2000',
    '--out',
    at('stack.sgy'),
    '--statics-out',
    at('moved.csv'),
  ];
  await eomap('elevation', made.path, ...flags, '--datum', '423');
  const [before, after] = [table('total.csv'), table('moved.csv')];
  const shift = 23 / before.level!.replacementVelocity;
  after.statics.receiver.forEach((value, k) => expect(value - before.statics.receiver[k]).toBeCloseTo(shift, 4));
  await expect(eomap('elevation', made.path, ...flags, '--replacement-velocity', '1500')).rejects.toThrow(
    'eomap solve',
  );
});

test('field statics are not counted twice, unless refraction statics are to replace them', async () => {
  const { stations } = made.survey;
  const rows = (['source', 'receiver'] as const).flatMap((side) =>
    Array.from(stations[side].x, (x, k) => `${side},${x},${stations[side].y[k]},${1000 * made.truth.statics[side][k]}`),
  );
  writeFileSync(at('field.csv'), ['kind,x_m,y_m,static_ms', ...rows].join('\n'));
  const flags = [
    made.path,
    '--statics',
    at('field.csv'),
    '--picks',
    at('picks.sgt'),
    '--no-residual',
    '--out',
    at('out.csv'),
  ];
  expect(stepsOf(await eomapJson('solve', ...flags))).toMatchObject({ refraction: false, datum: false });
  expect(difference(table('out.csv'), made.truth)).toBeLessThan(0.01);
  expect(stepsOf(await eomapJson('solve', ...flags, '--refraction'))).toMatchObject({ refraction: true, datum: true });
  expect(table('out.csv').parts!.field).toBeUndefined();
  expect(difference(table('out.csv'), made.truth)).toBeLessThan(1);
});

test('corrected records get no second datum or refraction static', async () => {
  await eomap('apply', made.path, '--statics', at('total.csv'), '--out', at('corrected.sgy'));
  const again = await eomapJson('solve', at('corrected.sgy'), '--method', 'eomap', '--out', at('second.csv'));
  expect(stepsOf(again)).toMatchObject({ refraction: false, datum: false });
  expect(again.parts.map(({ part }: { part: string }) => part)).toEqual(['residual']);
});

test('with no first breaks and no elevations it says so, and solves residual statics', async () => {
  const flat = await makeSurvey(folder, 'flat', { shots: 16 });
  const { stdout, stderr } = await eomap('solve', flat.path, '--method', 'eomap', '--out', at('flat.csv'));
  expect(stdout).toMatch(/First breaks\. Skipped: .*\n.*\nDatum\. Skipped: the survey has no elevations/);
  expect(stderr).toBe('');
  expect(readFileSync(at('flat.csv'), 'utf8')).toContain('datum_ms,refraction_ms,residual_ms');
  await expect(eomap('solve', flat.path, '--no-residual', '--out', at('flat.csv'))).rejects.toThrow(
    /Only residual statics.*no elevations/,
  );
});

test('statics alone says that the survey looks raw', async () => {
  const { stderr } = await eomap('statics', made.path, '--method', 'eomap', '--out', at('residual.csv'));
  expect(stderr).toMatch(/looks raw.*eomap solve/);
  expect(table('residual.csv').parts).toBeUndefined();
});

test('the library picks and solves as the command does', async () => {
  const survey = await openSurvey(made.path, {}, { threads: 1 });
  const picks = await survey.pickFirstBreaks();
  expect(picks.timesMs[100]).toBeCloseTo(1000 * made.onsets[100], -1);
  await picks.write(at('library.csv'));
  const { stations, steps } = await survey.solveAll({ picks: at('library.csv'), datum: 400, residual: false });
  expect(steps.every(({ done }) => done)).toBe(true);
  expect(stations[3].partsMs.refraction).toBeCloseTo(1000 * partOf(table('total.csv'), 'refraction').source[3], 1);
  await expect(survey.solveAll({ datun: 400 } as object)).rejects.toThrow('datun');
});
