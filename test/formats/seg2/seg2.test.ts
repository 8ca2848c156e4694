import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { noCorrections } from '../../../core/survey/corrections.ts';
import { writeCorrected } from '../../../core/survey/export/corrected-traces.ts';
import { inline, temporaryFolder } from '../../support/job.ts';
import { SAMPLES, seg2Record as record } from '../../support/seg2.ts';
import { inspect, samplesOf, save } from '../../support/segy.ts';

const folder = temporaryFolder();

const placed = (shot: number) => (channel: number) => [`SOURCE_LOCATION ${shot}`, `RECEIVER_LOCATION ${5 * channel}`];

test.each([1, 2, 3, 4, 5])('format %i is read in either byte order, descaled and delayed', async (code) => {
  for (const little of [true, false]) {
    const strings = (channel: number) => [...placed(-2.5)(channel), 'DELAY -0.0105', 'DESCALING_FACTOR 5.0E-001'];
    const { survey, warnings } = await inspect(save(folder, record(strings, { code, little })));
    expect(warnings).toEqual([]);
    expect(survey.time).toEqual({ samples: 8, interval: 0.00025, start: -0.0105 });
    expect(samplesOf(survey)[2]).toEqual(SAMPLES.map((value) => value / 2));
    expect([...survey.offset]).toEqual([7.5, 12.5, 17.5]);
  }
});

test.each([
  ['CENTIMETERS', 0.01],
  ['FEET', 0.3048],
  ['INCHES', 0.0254],
])('locations of three numbers in %s become metres', async (units, metres) => {
  const strings = (k: number) => ['SOURCE_LOCATION 0 1200 600', `RECEIVER_LOCATION ${1200 * k} 1200 120,0`];
  const { x, y, z } = (await inspect(save(folder, record(strings, { units })))).survey.stations.receiver;
  expect([x[2], y[2], z[2]]).toEqual([3600, 1200, 120].map((length) => expect.closeTo(length * metres, 6)));
});

test('a folder is one survey in the order of its numbers, and converts to SEG-Y', async () => {
  const shots = join(folder, 'shots');
  mkdirSync(shots);
  for (const shot of [10, 9]) writeFileSync(join(shots, `${shot}.dat`), record(placed(2 * shot)));
  writeFileSync(join(shots, 'notes.dat'), 'Windy.');
  writeFileSync(join(shots, 'notes.txt'), 'Windy.');
  writeFileSync(join(shots, '8.dat'), Buffer.alloc(500));
  const opened = await inspect(shots);
  expect(opened.inputs.map((path) => basename(path))).toEqual(['9.dat', '10.dat']);
  expect(opened.warnings).toEqual([expect.stringMatching(/as empty, damaged or not SEG-2: files 8.dat and notes.dat/)]);
  expect(opened.details.source.ids).toEqual(['9', '10']);
  const path = join(folder, 'converted.sgy');
  await inline((job) => writeCorrected(job, opened, noCorrections(opened.survey), path, { headersOnly: true }));
  const { survey, warnings } = await inspect(path);
  expect(warnings).toEqual([]);
  expect(survey.offset).toEqual(opened.survey.offset);
  expect(samplesOf(survey)[4]).toEqual(SAMPLES);
});

test('a record that is cut short names the traces that it lost', async () => {
  const { survey, warnings } = await inspect(save(folder, record(placed(0)).subarray(0, -5)));
  expect([...survey.live]).toEqual([0, 1]);
  expect(warnings).toEqual([
    expect.stringMatching(`at byte ${record(placed(0)).readUInt32LE(40)}, and is read without trace 3`),
  ]);
});

test("a DMT Summit's positive delay is its pre-trigger, and another recorder's is a delay", async () => {
  const withDelay = (...more: string[]) =>
    inspect(
      save(
        folder,
        record((k) => [...placed(0)(k), 'DELAY 0.02', ...more]),
      ),
    );
  const summit = await withDelay('UNIT_UNIQUE_ID 4711');
  expect([summit.survey.time.start, summit.warnings]).toEqual([-0.02, [expect.stringMatching(/pre-trigger/)]]);
  expect((await withDelay()).survey.time.start).toBe(0.02);
});

test('a channel with another interval is resampled to that of the others', async () => {
  const wave = (step: number) => Array.from({ length: 80 / step }, (_, k) => Math.sin(0.2 * k * step));
  const strings = (k: number) => [...placed(0)(k), ...(k === 2 ? ['SAMPLE_INTERVAL 0.0005'] : [])];
  const { survey, warnings } = await inspect(save(folder, record(strings, { samples: (k) => wave(k === 2 ? 2 : 1) })));
  expect(warnings).toEqual([expect.stringMatching(/at 0.5 ms is resampled to the usual 0.25 ms/)]);
  expect(samplesOf(survey)[1].slice(20, 60)).toEqual(
    wave(1)
      .slice(20, 60)
      .map((value) => expect.closeTo(value, 2)),
  );
});

test.each([
  ['on every channel', () => ['SOURCE_LOCATION 16.41234 48.21234 171', 'RECEIVER_LOCATION 16.41234 48.21234 171']],
  ['as the source', (k: number) => ['SOURCE_LOCATION 16.41234 48.21234 171', `RECEIVER_LOCATION ${k}`]],
])("a recorder's GPS fix %s is no geometry, and a layout replaces it", async (_, strings) => {
  const path = save(folder, record(strings, { channels: 6 }));
  expect((await inspect(path)).problem).toMatch(/\(16.41234, 48.21234\), as a recorder's GPS fix/);
  const { survey } = await inspect(path, { receiverSpacing: 2, shotPositions: '-1' });
  expect([[...survey.offset], survey.stations.source.z[0]]).toEqual([[1, 3, 5, 7, 9, 11], 0]);
});

test('degrees that differ by channel keep their precision, and are projected', async () => {
  const strings = (k: number) => ['SOURCE_LOCATION 15 48', `RECEIVER_LOCATION 15 ${48 + k * 0.0001}`];
  const { survey } = await inspect(save(folder, record(strings)));
  // A degree of latitude is 111.19 km there, and UTM shrinks its central meridian by 0.9996.
  expect([...survey.offset]).toEqual([1, 2, 3].map((k) => expect.closeTo(k * 11.119 * 0.9996, 1)));
});

test('a database is called what it is', async () => {
  await expect(inspect(save(folder, 'SQLite format 3\0'.padEnd(4096)))).rejects.toThrow(/is a database/);
});
