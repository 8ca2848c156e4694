import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { eomap } from '../support/command.ts';
import { temporaryFolder } from '../support/job.ts';
import { fileBytes, save, smallLine, withWords } from '../support/segy.ts';

const folder = temporaryFolder();
const out = join(folder, 'out.sgy');
const pending = withWords(smallLine(), (words) => ({ 99: -2 * words[9], 101: words[13] }));
const survey = save(folder, fileBytes(pending));
/** Bytes 99-104 of the last trace. */
const lastWords = () => [98, 100, 102].map((at) => readFileSync(out).readInt16BE(3600 + 23 * 324 + at));

test('header statics are applied when asked for, under those of a table', async () => {
  expect((await eomap('apply', survey, '--field-statics', '--out', out)).stderr).toBe('');
  expect(lastWords()).toEqual([-8, 6, -2]);
  const table = save(folder, 'kind,x_m,static_ms\nsource,1150,3\nreceiver,1150,10');
  await eomap('apply', survey, '--field-statics', '--statics', table, '--out', out);
  expect(lastWords()).toEqual([-5, 16, 11]);
});

test('header statics serve where the geometry comes from a table without any', async () => {
  const rows = pending.map(({ words }) => [words[9], words[13], words[73] / 100, 0, words[81] / 100, 0].join());
  const stations = save(folder, ['ffid,channel,sx,sy,gx,gy', ...rows].join('\n'));
  await eomap('apply', survey, '--stations', stations, '--field-statics', '--out', out);
  expect(lastWords()).toEqual([-8, 6, -2]);
});

test('a command that leaves them out says so', async () => {
  const stack = (...more: string[]) => eomap('stack', survey, '--velocity', '2000', '--out', out, ...more);
  expect((await stack()).stderr).toMatch(/left out here.*--field-statics/);
  expect((await stack('--field-statics')).stderr).toBe('');
});

test('a table with datum statics replaces the field statics, and is refused on top of them', async () => {
  const table = save(folder, 'kind,x_m,static_ms,datum_ms,residual_ms\nsource,1150,-9,-8,-1\nreceiver,1150,5,6,-1');
  expect((await eomap('apply', survey, '--statics', table, '--out', out)).stderr).not.toMatch(/--field-statics/);
  await expect(eomap('apply', survey, '--statics', table, '--field-statics', '--out', out)).rejects.toThrow(/twice/);
});

test('header words that are coarse for the samples draw a warning, and finer ones do not', async () => {
  const fine = save(folder, fileBytes(smallLine()));
  const table = save(folder, 'kind,x_m,static_ms\nsource,1150,3.4\nreceiver,1150,-1.4');
  const said = async (...more: string[]) =>
    (await eomap('apply', fine, '--statics', table, '--headers-only', '--out', out, ...more)).stderr;
  expect(await said('--sample-interval', '0.5')).toMatch(
    /to 1 ms, which moves traces by up to 0.8 ms.*--time-scalar -10/,
  );
  expect((await said('--sample-interval', '0.5', '--time-scalar', '-10')) + (await said())).not.toMatch(/moves traces/);
});
