import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { rms } from '../../core/base/numbers.ts';
import { eomap, eomapJson } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { fileBytes, inspect, samplesOf, save, smallLine, withWords } from '../support/segy.ts';

const folder = temporaryFolder();
const line = smallLine();
const path = save(folder, fileBytes(line));

test('info gives the figures of a survey, as JSON and as text', async () => {
  expect(await eomapJson('info', path)).toMatchObject({
    traces: 24,
    samples: 21,
    interval_ms: 4,
    sources: 4,
    receivers: 6,
    max_offset_m: 150,
    rms_amplitude: expect.closeTo(rms(line.flatMap(({ samples }) => samples)), 3),
    warnings: [],
  });
  const { stdout } = await eomap('info', path, '--headers', '--units', 'ft');
  expect(stdout).toMatch(/4 sources and 6 receivers.*0 to 150 ft.*73-76 +Source x +100000/s);
});

test('info describes a file with no geometry or interval, and warns of both', async () => {
  const bare = save(
    folder,
    fileBytes(
      withWords(line, () => ({ 73: 0, 81: 0, 117: 0 })),
      { su: true },
    ),
  );
  expect(await eomapJson('info', bare)).toMatchObject({
    traces: 24,
    interval_ms: 0,
    sources: 0,
    warnings: [expect.stringMatching(/no sample interval/), expect.stringMatching(/no usable geometry/)],
  });
});

test('apply moves the traces of a station that records late to earlier times', async () => {
  const table = save(folder, 'kind,x_m,y_m,static_ms\nsource,1000,0,-8\n');
  const out = join(folder, 'corrected.sgy');
  await eomap('apply', path, '--statics', table, '--out', out);
  const corrected = samplesOf((await inspect(out)).survey).map((samples) =>
    samples.map((value) => Math.round(value) + 0),
  );
  expect([corrected[0], corrected[6]]).toEqual([[...line[0].samples.slice(2), 0, 0], line[6].samples]);
  await expect(eomap('apply', out, '--statics', table, '--out', `${out}.again`)).rejects.toThrow(/already applied/);
  await expect(eomap('apply', path, '--statics', table, '--out', table)).rejects.toThrow(/overwrite/);
  await expect(eomap('apply', path, '--out', out)).rejects.toThrow(/--statics/);
  expect(readFileSync(table, 'utf8')).toMatch(/^kind/);
});
