import { appendFileSync, mkdirSync, readFileSync, renameSync, truncateSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compareWithFingerprint, fingerprintOf } from '../../core/project/fingerprint.ts';
import { Project } from '../../core/project/project.ts';
import { smallSurvey } from './scene.ts';

const { newProject, root } = await smallSurvey();

function surveyPathOf(path: string) {
  using project = Project.open(path, 'read');
  return project.readableSurvey().survey.files[0].path;
}

test("a project's folder can move with its survey, or without it", async () => {
  const { folder, opened, surveyPath } = await newProject();
  const [own, deeper] = [join(root, 'own'), join(root, 'one', 'two')];
  mkdirSync(own);
  mkdirSync(join(root, 'one'));
  (await Project.create(join(own, 'apart.eomap'), opened, {})).close();
  renameSync(own, deeper);
  expect(surveyPathOf(join(deeper, 'apart.eomap'))).toBe(surveyPath);

  renameSync(folder, join(root, 'moved'));
  expect(surveyPathOf(join(root, 'moved', 'line.eomap'))).toBe(join(root, 'moved', 'line.sgy'));
});

test('a survey that has moved is missed, and found again by its content under another name', async () => {
  const { folder, path, surveyPath } = await newProject();
  const archive = join(folder, 'archive');
  mkdirSync(archive);
  writeFileSync(join(archive, 'line.sgy'), readFileSync(surveyPath).fill(1, 5000, 5001));
  renameSync(surveyPath, join(archive, 'renamed.dat'));
  {
    using project = Project.open(path, 'write');
    expect(() => project.readableSurvey()).toThrow(/line\.sgy is missing.*relink/);
    expect(project.iterations.list()).toHaveLength(1);
    expect(() => project.relink([join(archive, 'line.sgy')])).toThrow(/Nothing in .* has the content/);
    project.relink([archive]);
    expect(project.surveyFault).toBeUndefined();
  }
  expect(surveyPathOf(path)).toBe(join(archive, 'renamed.dat'));
});

test('a survey that has changed is noticed, even while the project is open; one that was only touched is not', async () => {
  const { path, surveyPath } = await newProject();
  const original = readFileSync(surveyPath);
  using project = Project.open(path, 'read');
  const faultAfter = (change: () => void) => {
    change();
    project.checkFiles();
    return project.surveyFault;
  };
  expect(faultAfter(() => appendFileSync(surveyPath, 'x'))).toMatch(/has changed/);
  expect(faultAfter(() => writeFileSync(surveyPath, Buffer.from(original).fill(1, 99_000, 99_001)))).toMatch(
    /has changed/,
  );
  expect(faultAfter(() => writeFileSync(surveyPath, original))).toBeUndefined();
});

test('one byte is noticed anywhere in a file of up to 64 MiB, and a larger one with a new date is only alike', () => {
  const path = join(root, 'large.bin');
  const bytes = Buffer.alloc(3 * 2 ** 20 + 17);
  writeFileSync(path, bytes);
  const known = { ...fingerprintOf(path), modifiedMs: 0 };
  for (const place of [0, 30_000, 2 ** 20, 2_500_001, bytes.length - 1]) {
    writeFileSync(path, Buffer.from(bytes).fill(1, place, place + 1));
    expect(compareWithFingerprint(path, known)).toBe('changed');
  }
  truncateSync(path, 65 * 2 ** 20);
  const large = fingerprintOf(path);
  expect(compareWithFingerprint(path, large)).toBe('same');
  utimesSync(path, 1, 1);
  expect(compareWithFingerprint(path, large)).toBe('alike');
});
