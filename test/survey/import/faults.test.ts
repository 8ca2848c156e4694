// Input that is well formed and wrong.
import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import type { ImportOptions } from '../../../core/survey/import/parameters.ts';
import type { OpenedSurvey } from '../../../core/survey/opened-survey.ts';
import { readStatics } from '../../../core/survey/tables/read-statics.ts';
import { plainToIbm } from '../../plain/samples.ts';
import { temporaryFolder } from '../../support/job.ts';
import {
  fileBytes,
  inspect,
  samplesOf,
  save,
  smallLine,
  withWords,
  type RawTrace,
  type Words,
} from '../../support/segy.ts';

const folder = temporaryFolder();
const line = smallLine(64);
const bare = withWords(line, () => ({ 37: 0, 73: 0, 81: 0 }));
const RECEIVERS = [1025, 1050, 1075, 1100, 1125, 1150];

const open = (traces: RawTrace[], options?: ImportOptions) => inspect(save(folder, fileBytes(traces)), options);
const changed = (change: (words: Words, trace: number) => Words) => open(withWords(line, change));
const table = (...rows: string[]) => save(folder, rows.join('\n'));
const only = (pattern: RegExp) => [expect.stringMatching(pattern)];
const rounded = (values: ArrayLike<number>) => Array.from(values, (value) => Math.round(10 * value) / 10);
const expectOffsets = ({ survey }: OpenedSurvey) =>
  expect(rounded(survey.offset)).toEqual(line.map(({ words }) => Math.abs(words[37])));

/** A row per trace, with the elevation of each end at a hundredth of its x. */
const perTrace = line.map(({ words }) =>
  [words[9], words[13], ...[73, 81].flatMap((at) => [words[at] / 100, 0, words[at] / 1e4])].join(),
);
const PER_TRACE = 'ffid,channel,sx,sy,selev,gx,gy,gelev';

describe('damage', () => {
  const noise = (length: number) => createHash('shake256', { outputLength: length }).update('noise').digest();

  test.each([
    ['float samples', 5, 240],
    ['integer samples', 2, 240],
    ['header and samples', 5, 0],
  ])('garbage in the %s of a trace leaves it out, and names it', async (_, code, from) => {
    const bytes = fileBytes(line, { code });
    bytes.set(noise(496 - from), 3600 + 8 * 496 + from);
    const { survey, warnings } = await inspect(save(folder, bytes));
    expect(warnings).toEqual(only(/garbage in trace 9\./));
    expect([survey.live.length, survey.stations.receiver.count]).toEqual([23, 6]);
    expect(samplesOf(survey).slice(8, 10)).toEqual([Array(64).fill(0), line[9].samples]);
  });

  test('a block of zeros is named from the trace where it begins', async () => {
    const { warnings } = await inspect(
      save(folder, fileBytes(line).fill(0, 3600 + 8 * 496 + 300, 3600 + 11 * 496 + 300)),
    );
    expect(warnings).toEqual(only(/garbage in traces 9-12/));
  });

  test('one absurd sample is garbage, and a loud trace is not', async () => {
    const withPeak = (peak: number) => open(line.with(3, { ...line[3], samples: line[3].samples.with(5, peak) }));
    expect((await withPeak(1e12)).warnings).toEqual(only(/garbage in trace 4/));
    expect((await withPeak(1e7)).warnings).toEqual([]);
  });
});

describe('keys', () => {
  test('duplicates are left out, and a repeated shot is kept', async () => {
    const twice = await open([...line, ...line.slice(6, 12)]);
    expect([twice.survey.live.length, twice.warnings]).toEqual([24, only(/duplicates.*traces 25-30, of record 2/)]);
    const again = await open([...line, ...withWords(line.slice(6, 12), () => ({ 9: 5 }))]);
    expect([again.survey.live.length, again.warnings]).toEqual([30, only(/one source and receiver.*record 5/)]);
  });

  test.each([
    ['records', (words: Words): Words => ({ 9: 1 + ((words[9] - 1) % 2) })],
    ['channels', (words: Words): Words => ({ 13: 1 + ((words[13] - 1) % 3) })],
  ] as const)('%s that restart are not given the places of earlier ones', async (renumber, restart) => {
    const [traces, stations] = [withWords(bare, restart), table(PER_TRACE, ...perTrace)];
    const { survey, warnings } = await open(traces, { stations });
    expect([survey.live.length, warnings.join(' ')]).toEqual([
      12,
      expect.stringMatching(/no trace matches lines.*--renumber/),
    ]);
    const mended = await open(traces, { stations, renumber });
    expectOffsets(mended);
    expect(mended.warnings).toEqual([]);
  });

  test('numbers in the headers that stand for two places are named', async () => {
    expect((await changed((words) => ({ 9: Math.min(3, words[9]) }))).warnings).toEqual(only(/record 3 have more/));
    expect((await changed((words) => ({ 17: Math.min(3, words[9]) }))).warnings).toEqual(only(/source point 3 at/));
  });

  test('an id saved as a float is the same id, and one id at two places is named', async () => {
    const rows = perTrace.map((row, k) => `${row},${1016 + Math.min(4, k % 6)}.0`);
    const { details, warnings } = await open(bare, { stations: table(`${PER_TRACE},receiver_station`, ...rows) });
    expect(details.receiver.ids).toEqual(['1016', '1017', '1018', '1019', '1020', '1020#2']);
    expect(warnings).toEqual(only(/receiver 1020 at more than one position/));
  });
});

describe('geometry', () => {
  test.each([
    [/of record 3, by about 40 m/, (words: Words): Words => (words[9] === 3 ? { 73: words[73] + 4000 } : {})],
    [/of records 3-4, by about 6 m/, (words: Words): Words => (words[9] > 2 ? { 73: words[73] + 600 } : {})],
    [/of receiver 6, at \(1162.0/, (words: Words): Words => (words[13] === 6 ? { 81: words[81] + 1200 } : {})],
    [/of trace 6, of record 1/, (_: Words, trace: number): Words => (trace === 5 ? { 37: 400 } : {})],
  ])('that disagrees with its offset words is named: %s', async (pattern, move) => {
    expect((await changed(move)).warnings.slice(-1)).toEqual(only(pattern));
  });

  test('that wraps at 32 bits is unwrapped', async () => {
    const shift = 2 ** 31 - 110_000;
    const opened = await changed((words) => ({ 73: words[73] + shift, 81: words[81] + shift }));
    expect(rounded(opened.survey.stations.receiver.x.map((x) => x - shift / 100))).toEqual(RECEIVERS);
    expect(opened.warnings).toEqual(only(/wrap around/));
  });

  const ieee = (value: number) => new Int32Array(Float32Array.of(value).buffer)[0];
  test.each([
    ['IEEE', ieee],
    ['IBM', plainToIbm],
  ])('in %s floats is read as such', async (name, bits) => {
    const opened = await changed((words) => ({
      71: 1,
      ...Object.fromEntries([73, 81].map((at) => [at, bits(5e5 + words[at] / 100)])),
      ...Object.fromEntries([77, 85].map((at) => [at, bits(4e6)])),
      ...Object.fromEntries([41, 45].map((at) => [at, bits(87.5)])),
    }));
    const { x, y, z } = opened.survey.stations.receiver;
    expect([x[0], y[0], z[0], opened.warnings]).toEqual([501025, 4e6, 87.5, only(new RegExp(`${name} floating`))]);
  });

  test('in integers that look like floats stays integers', async () => {
    const opened = await changed((words) => ({ 73: words[73] + 115e7, 81: words[81] + 115e7 }));
    expect([opened.survey.stations.receiver.x[0], opened.warnings]).toEqual([11_501_025, []]);
  });

  // A degree of longitude at 45 degrees is 78,846.8 m, and the map's scale is 0.9996.
  const longitude = (metres: number) => 9 + metres / (0.9996 * 78846.8);
  test.each([true, false])('in degrees that are called lengths is projected (offset words: %s)', async (hasWords) => {
    const opened = await changed((words) => ({
      37: hasWords ? words[37] : 0,
      ...Object.fromEntries([73, 81].map((at) => [at, 1e7 * longitude(words[at] / 100)])),
      ...Object.fromEntries([77, 85].map((at) => [at, 45e7])),
    })).then(({ inputs }) => inspect(inputs[0], { scalar: -1e7 }));
    expectOffsets(opened);
    expect(opened.warnings).toEqual(only(/only as longitude and latitude/));
  });

  test('in a table of longitudes and latitudes is projected', async () => {
    const sources = [1, 2, 3, 4].map((record) => `source,${record},,${longitude(950 + 50 * record)},45`);
    const receivers = RECEIVERS.map((x, k) => `receiver,,${k + 1},${longitude(x)},45`);
    const rows = [...sources, ...receivers].map((row) => row.replace(/^receiver,,(\d)/, 'receiver,$1,$1'));
    expectOffsets(await open(bare, { stations: table('kind,id,channel,lon,lat', ...rows) }));
  });

  test('with offsets of thousands of km is refused', async () => {
    expect((await changed(() => ({ 71: 10000, 37: 0 }))).problem).toMatch(/km, which cannot be/);
  });
});

describe('heights', () => {
  test.each(['', '-9999', '-999.25', '0'])('an elevation of "%s" is taken from the ground around it', async (cell) => {
    const rows = perTrace.map((row) => row.replace(/,10\.75$/, `,${cell}`));
    const { survey, warnings } = await open(bare, { stations: table(PER_TRACE, ...rows) });
    expect([...survey.stations.receiver.z]).toEqual(RECEIVERS.map((x) => expect.closeTo(x / 100, 9)));
    expect(warnings.at(-1)).toMatch(/elevation is missing.*receiver at \(1075.0, 0.0\)/);
  });

  test('a spike in the ground is named', async () => {
    const { warnings } = await changed((words) => ({ 41: words[13] === 3 ? 1200 : 120, 45: 120 }));
    expect(warnings).toEqual(only(/1080 m between receivers 2-4/));
  });

  test('sources that float above the receivers are named', async () => {
    expect((await changed(() => ({ 41: 100, 45: 328 }))).warnings).toEqual(only(/sources 1-4 is about 228 m above/));
  });

  test('uphole times that no depth bears out are dropped', async () => {
    const { details, warnings } = await changed((words) => ({
      95: words[9] === 4 ? 900 : 10,
      49: words[9] === 2 ? 0 : 9,
    }));
    expect([...details.source.uphole]).toEqual([0.01, 0, 0.01, 0]);
    expect(warnings).toEqual([...only(/no depth for source 2/), ...only(/velocity outside .* source 4/)]);
  });

  test('an interval or a static that differs in some traces is named', async () => {
    expect((await changed((words) => ({ 117: words[9] === 2 ? 2000 : 4000 }))).warnings).toEqual(
      only(/interval .* traces 7-12/),
    );
    expect((await changed((_, trace) => ({ 101: trace === 8 ? 30 : 5 }))).warnings).toEqual(only(/receiver 3 differ/));
  });

  test('timing words that nothing uses are named', async () => {
    expect((await changed(() => ({ 107: 12 }))).warnings).toEqual(only(/Lag time B \(bytes 107-108\)/));
  });
});

describe('a table of statics', () => {
  const warningsOf = async (heading: string, row: (k: number) => string, options?: ImportOptions) => {
    const opened = await open(
      withWords(line, (words) => ({ 189: 100 + words[13] })),
      options,
    );
    const { warnings, corrections } = readStatics(
      table(heading, ...RECEIVERS.map((_, k) => `receiver,${row(k)}`)),
      opened,
    );
    return {
      warnings: warnings.filter((warning) => !warning.includes('4 sources')),
      ms: [...corrections.statics.receiver].map((s) => 1000 * s),
    };
  };

  test('is told when its numbers meet stations that were only counted', async () => {
    expect((await warningsOf('kind,station,static_ms', (k) => `${6 - k},5`)).warnings).toEqual(only(/counted from 1/));
    const numbered = await warningsOf('kind,station,static_ms', (k) => `${106 - k}.0,${k}`, { receiverPointByte: 189 });
    expect(numbered).toEqual({ warnings: [], ms: [5, 4, 3, 2, 1, 0] });
  });

  test('is told when its ids contradict its positions', async () => {
    const row = (k: number) => `${101 + (k < 2 ? 1 - k : k)},${RECEIVERS[k]},5`;
    const { warnings } = await warningsOf('kind,id,x_m,static_ms', row, { receiverPointByte: 189 });
    expect(warnings).toEqual(only(/contradict their positions: ids 102 and 101/));
  });

  test.each([
    ['-999', /line 4: -999 .* null marker/, 0],
    ['200', /receiver 3 over 100 ms from the others/, 200],
    ['900', /longer than the traces/, 900],
  ])('is told of a static of %s ms', async (cell, pattern, taken) => {
    const { warnings, ms } = await warningsOf('kind,x_m,static_ms', (k) => `${RECEIVERS[k]},${k === 2 ? cell : k}`);
    expect([warnings[0], ms[2]]).toEqual([expect.stringMatching(pattern), taken]);
  });

  test('is told which column it lacks, and which it has in an unknown unit', async () => {
    await expect(warningsOf('kind,x_m,shift', () => '1,2')).rejects.toThrow(
      /line 1: the header has no "static" or "delay" column/,
    );
    const { warnings } = await warningsOf('kind,x_m,static_ms,z_fathoms', (k) => `${RECEIVERS[k]},1,2`);
    expect(warnings).toEqual(only(/"z_fathoms" is not read/));
  });
});
