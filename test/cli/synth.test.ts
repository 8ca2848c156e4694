import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { extent } from '../../core/base/numbers.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import { readStatics } from '../../core/survey/tables/read-statics.ts';
import { eomap } from '../support/command.ts';
import { inline, temporaryFolder } from '../support/job.ts';

const folder = temporaryFolder();
const [out, truth] = [join(folder, 'line.sgy'), join(folder, 'true.csv')];

test('the flags shape the survey, and the table of true statics fits it', async () => {
  const flags =
    '--preset irregular --shots 10 --channels 24 --samples 100 --frequency 60 --max-static 5 --max-receiver-static 40 --reversed 2';
  await eomap('synth', '--out', out, '--truth', truth, ...flags.split(' '));
  const opened = await inline((job) => openSurvey(job, [out]));
  const { corrections, warnings } = readStatics(truth, opened);
  expect([opened.survey.time.samples, opened.survey.time.interval, warnings]).toEqual([100, 0.002, []]);
  const [source, receiver] = Object.values(corrections.statics).map((statics) => extent(statics.map(Math.abs))[1]);
  expect([source, receiver]).toEqual([expect.closeTo(0.004, 2), expect.closeTo(0.037, 2)]);
  expect(corrections.polarity.receiver.filter((polarity) => polarity < 0)).toHaveLength(2);
});

test('CDP numbers count the midpoints, so that velocities can be placed by them', async () => {
  await eomap('synth', '--out', out, ...'--preset end-on --shots 6 --channels 8 --samples 50'.split(' '));
  const { cdps } = await inline((job) => openSurvey(job, [out]));
  expect([...cdps.numbers]).toEqual(Array.from({ length: 18 }, (_, k) => k + 1));
  cdps.x.forEach((x, k) => expect(x).toBeCloseTo(112.5 + 12.5 * k));
});

test('an absurd size is refused before anything is made', async () => {
  await expect(eomap('synth', '--out', out, '--shots', '1000000', '--channels', '100000')).rejects.toThrow(/limit/);
});

test('a raw survey comes with its datum and its first breaks, which other presets refuse', async () => {
  const picks = join(folder, 'picks.csv');
  const flags = '--preset raw --shots 4 --channels 8 --samples 50 --relief 0 --max-static 0 --charge-depth 3';
  await eomap('synth', '--out', out, '--truth', truth, '--true-picks', picks, ...flags.split(' '));
  expect(readFileSync(truth, 'utf8')).toMatch(/flat datum at 400 m with a replacement velocity of 2300 m\/s/);
  const nearest = /^4,([\d.]+)/m.exec(readFileSync(picks, 'utf8'))!;
  expect(Number(nearest[1])).toBeCloseTo(Math.hypot(12.5, 3) / 0.8, 2);
  for (const flag of [
    ['--true-picks', picks],
    ['--refractors', '2'],
    ['--source', 'vibroseis'],
  ]) {
    await expect(eomap('synth', '--out', out, ...flag)).rejects.toThrow(/Only a raw survey/);
  }
});
