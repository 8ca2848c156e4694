import { mkdirSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { noCorrections } from '../../../core/survey/corrections.ts';
import { writeCorrected } from '../../../core/survey/export-traces.ts';
import { inline, temporaryFolder } from '../../support/job.ts';
import { inspect, samplesOf, save } from '../../support/segy.ts';

const folder = temporaryFolder();
const SAMPLES = [1, -2, 300, -400, 0, 32000, -32000, 8];

/** A record of three channels, built from the standard's description. */
function record(strings: (channel: number) => string[], { code = 4, little = true, units = 'METERS' } = {}) {
  const word = (size: number, value: number) => {
    const bytes = Buffer.alloc(size);
    bytes.writeIntBE(value, 0, size);
    return little ? bytes.reverse() : bytes;
  };
  const float = (values: Float32Array | Float64Array) => {
    const bytes = Buffer.from(values.buffer);
    return little ? bytes : values instanceof Float32Array ? bytes.swap32() : bytes.swap64();
  };
  const texts = (lines: string[]) =>
    Buffer.concat([...lines.flatMap((line) => [word(2, line.length + 3), Buffer.from(`${line}\0`)]), word(2, 0)]);
  const fixed = (...words: Buffer[]) => Buffer.concat(words, 32);
  // Exponents 0, 1, 2 and 3, and negative mantissas in ones' complement.
  const float20 = (four: number[]) => [word(2, 0x3210), ...four.map((v, k) => word(2, v / 2 ** k - Number(v < 0)))];
  const data = Buffer.concat(
    [
      SAMPLES.map((value) => word(2, value)),
      SAMPLES.map((value) => word(4, value)),
      [...float20(SAMPLES.slice(0, 4)), ...float20(SAMPLES.slice(4))],
      [float(Float32Array.from(SAMPLES))],
      [float(Float64Array.from(SAMPLES))],
    ][code - 1],
  );
  const traces = [1, 2, 3].map((channel) => {
    const own = texts([`CHANNEL_NUMBER ${channel}`, 'SAMPLE_INTERVAL 0.00025', ...strings(channel)]);
    const sizes = [word(2, 32 + own.length), word(4, data.length), word(4, SAMPLES.length)];
    return Buffer.concat([fixed(word(2, 0x4422), ...sizes, Buffer.of(code)), own, data]);
  });
  const own = texts([`UNITS ${units}`]);
  const pointers = traces.map((_, k) => word(4, 44 + own.length + Buffer.concat(traces.slice(0, k)).length));
  const head = fixed(word(2, 0x3a55), word(2, 1), word(2, 12), word(2, 3), Buffer.of(1, 0, 0, 1, 10));
  return Buffer.concat([head, ...pointers, own, ...traces]);
}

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
  const opened = await inspect(shots);
  expect(opened.inputs.map((path) => basename(path))).toEqual(['9.dat', '10.dat']);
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
  expect(warnings).toEqual([expect.stringContaining('without trace 3')]);
});

test('SEG-D and a database are called what they are', async () => {
  const segD = Buffer.concat([Buffer.from('01238058000000000000212123', 'hex')], 9000);
  await expect(inspect(save(folder, segD))).rejects.toThrow(/is SEG-D/);
  await expect(inspect(save(folder, 'SQLite format 3\0'.padEnd(4096)))).rejects.toThrow(/is a database/);
});
