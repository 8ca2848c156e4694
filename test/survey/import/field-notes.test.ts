// Geometry as crews note it, and timing that the records themselves can check.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { readFirstBreaks } from '../../../core/near-surface/first-breaks/files.ts';
import type { ImportOptions } from '../../../core/survey/import/parameters.ts';
import { eomap } from '../../support/command.ts';
import { temporaryFolder } from '../../support/job.ts';
import { fileBytes, inspect, samplesOf, save, smallLine, withWords, type RawTrace } from '../../support/segy.ts';

const folder = temporaryFolder();
const line = withWords(smallLine(64), () => ({ 37: 0 }));
const bare = withWords(line, () => ({ 73: 0, 81: 0 }));
const OFFSETS = smallLine().map(({ words }) => Math.abs(words[37]));
const open = (traces: RawTrace[], options?: ImportOptions) => inspect(save(folder, fileBytes(traces)), options);
const near = (values: number[]) => values.map((value) => expect.closeTo(value, 2));
const text = (rows: (string | number)[][], between = ' ') =>
  save(folder, rows.map((row) => row.join(between)).join('\n'));

describe('a list of elevations', () => {
  const PEGS = [1000, 1025, 1050, 1075, 1100, 1125, 1150];
  const GROUND = [100, 101.5, 103, 101, 99, 99.5, 104];
  const rows = PEGS.map((peg, k) => [peg, GROUND[k]]);
  /** The same line on a map, where it runs to the south-west. */
  const onMap = PEGS.map((peg, k) => [peg, 5e5 - 0.6 * peg, 4e6 - 0.8 * peg, GROUND[k]]);
  const mapped = withWords(line, (words) => {
    const [source, receiver] = [73, 81].map((at) => onMap[PEGS.indexOf(words[at] / 100)].map((metres) => 100 * metres));
    return { 73: source[1], 77: source[2], 81: receiver[1], 85: receiver[2] };
  });
  const groundOf = ({ survey: { stations } }: Awaited<ReturnType<typeof open>>) =>
    [0, 1, 2, 3, 4, 5].map((trace) => stations.receiver.z[stations.receiver.ofTrace[trace]]);

  test.each([
    text(rows),
    text(
      [
        ['# Levelled in May'],
        ['Elevation (ft)', 'Chainage (m)'],
        ...rows.toReversed().map(([d, z]) => [z / 0.3048, d]),
      ],
      ',',
    ),
    text(
      rows.map((row) => row.map((value) => String(value).replace('.', ','))),
      ';',
    ),
    text([['x', 'y', 'z'], ...rows.map(([d, z]) => [d, 0, z])], '\t'),
    text([[7], ...rows, [1], [1, 2, 0.01]]),
  ])('gives the stations their heights in any spelling (%#)', async (elevations) => {
    const opened = await open(line, { elevations });
    expect([groundOf(opened), opened.warnings]).toEqual([near(GROUND.slice(1)), []]);
  });

  test('is interpolated, and says where it stops short', async () => {
    const opened = await open(line, { elevations: text([1000, 1040, 1080, 1120].map((d) => [d, d / 10])) });
    expect(groundOf(opened)).toEqual(near([102.5, 105, 107.5, 110, 112, 112]));
    expect(opened.warnings).toEqual([expect.stringMatching(/stops short of 1 station, by up to 30 m/)]);
  });

  test('with coordinates puts the line on the map, where picks by distance still find their traces', async () => {
    const opened = await open(line, { elevations: text(onMap) });
    const { x, y, ofTrace } = opened.survey.stations.receiver;
    expect([x[ofTrace[0]], y[ofTrace[0]], ...opened.survey.offset]).toEqual(near([499_385, 3_999_180, ...OFFSETS]));
    // Shots at both ends and all geophones: but for the elevations, the line could be the other way round.
    const picks = [3, 7].flatMap((s) => [2, 3, 4, 5, 6, 7].map((g) => [s, g, (s + 10 * g) / 1000]));
    const { times } = readFirstBreaks(text([[7], ...rows, [12], ...picks]), opened, {}, (warning) =>
      expect.fail(warning),
    );
    expect([times[6], times[23]]).toEqual([0.023, 0.077].map(Math.fround));
  });

  test('serves stations that are on a map already, by position or from the first of them', async () => {
    expect(groundOf(await open(mapped, { elevations: text(onMap.map((row) => row.slice(1))) }))).toEqual(
      near(GROUND.slice(1)),
    );
    const counted = await open(mapped, { elevations: text(rows.map(([d, z]) => [d - 1025, z])) });
    expect([groundOf(counted), counted.warnings]).toEqual([
      near(GROUND.slice(1)),
      [expect.stringMatching(/counted from/)],
    ]);
  });

  test('of level distances meets stations that were laid by tape, and so do picks', async () => {
    // On a slope of 7 in 24, each 25 m of tape is 24 m on the level.
    const level = PEGS.map((_, k) => [1001 + 24 * k, 100 + 7 * k]);
    const opened = await open(line, { elevations: text(level) });
    expect([...opened.survey.stations.receiver.x]).toEqual(near(level.slice(1).map(([x]) => x)));
    expect(groundOf(opened)).toEqual(near(level.slice(1).map(([, z]) => z)));
    const picks = text([[7], ...level, [2], [1, 2, 0.01], [1, 7, 0.07]]);
    expect(readFirstBreaks(picks, await open(line), {}, () => undefined).times[5]).toBe(Math.fround(0.07));
  });

  test('comes from the picks when only they have one', async () => {
    const picks = text([[7], ...rows, [6], ...[2, 3, 4, 5, 6, 7].map((g) => [1, g, g / 100])]);
    const out = join(folder, 'picks.sgt');
    await eomap('first-breaks', save(folder, fileBytes(line)), '--picks', picks, '--out', out);
    expect(readFileSync(out, 'utf8')).toContain('\n1025 101.5\n');
  });

  test.each([
    [
      {
        elevations: text([
          [0, 1],
          [10, 2],
        ]),
      },
      /distances of 0 to 10 m, and the receivers lie at 1025 to 1150 m/,
    ],
    [{ elevations: text(onMap.map(([, ...rest], k) => [k + 1, ...rest])) }, /runs 6 m by its distances, but 150 m/],
    [{ stations: text(onMap) }, /give it as --elevations/],
  ])('that does not fit is refused (%#)', async (options, message) => {
    await expect(open(line, options)).rejects.toThrow(message);
  });
});

describe('a layout', () => {
  const files = [0, 6, 12, 18].map((first) =>
    save(folder, fileBytes(withWords(bare, () => ({ 9: 1 })).slice(first, first + 6))),
  );
  const layout = { firstReceiver: 1025, receiverSpacing: 25 };

  test.each(['1000, 1050, ...', '1000,1050,1100,1150', '1000,0; 1050,0…'])(
    'places shots at %s',
    async (shotPositions) => {
      const { survey, warnings } = await inspect(files, { ...layout, shotPositions });
      expect([[...survey.offset], warnings]).toEqual([OFFSETS, []]);
    },
  );

  test.each([
    ['2', [25, 25, 25, 25]],
    ['0 0 6 6', [25, 25, 75, 25]],
  ])('rolls by %s, in the unit of the survey', async (roll, nearest) => {
    const { survey } = await open(bare, { ...layout, shotPositions: '1000 1050 ...', roll, units: 'ft' });
    expect([0, 6, 12, 18].map((trace) => survey.offset[trace] / 0.3048)).toEqual(near(nearest));
  });

  test('needs a position for each record', async () => {
    await expect(open(bare, { ...layout, shotPositions: '0, 10' })).rejects.toThrow(/2 numbers, and the files have 4/);
  });

  test('files that all hold record 1 can be renumbered, and a record that spans two files stays one', async () => {
    const recordsOf = async (paths: string[]) => [...(await inspect(paths, { renumber: 'records' })).keys!.record];
    const records = line.map(({ words }) => words[9]);
    expect(await recordsOf(files)).toEqual(records);
    expect(await recordsOf([line.slice(0, 9), line.slice(9)].map((part) => save(folder, fileBytes(part))))).toEqual(
      records,
    );
  });
});

test('records of another interval are resampled to that of most', async () => {
  const wave = (count: number, ms: number) => Array.from({ length: count }, (_, k) => Math.sin(0.1 * k * ms));
  const sampled = (traces: RawTrace[], count: number, ms: number) =>
    traces.map(({ words }) => ({ words: { ...words, 117: 1000 * ms }, samples: wave(count, ms) }));
  const { survey, warnings } = await inspect([
    save(folder, fileBytes(sampled(line.slice(0, 6), 121, 2), { binary: { 3217: 2000 } })),
    save(folder, fileBytes(sampled(line.slice(6), 61, 4))),
  ]);
  expect([survey.time, warnings]).toEqual([
    { samples: 61, interval: 0.004, start: 0 },
    [expect.stringMatching(/2 ms is resampled/)],
  ]);
  for (const trace of samplesOf(survey).slice(5, 7))
    expect(trace.slice(15, 45)).toEqual(near(wave(61, 4).slice(15, 45)));
});

test.each([
  [400, 400, -400],
  [-400, 400, undefined],
  [-400, 0, 0],
  [400, 0, 0],
  [12, -12, undefined],
])('a delay of %i ms, on records that begin %i ms before the shot, is checked', async (delay, early, proposed) => {
  const traces = withWords(line, () => ({ 109: delay })).map(({ words }) => {
    const onset = early + 30 + Math.abs(words[81] - words[73]) / 100;
    return {
      words,
      samples: Array.from({ length: 200 }, (_, k) => 5 + (4 * k > onset ? 100 * Math.sin(k) : Math.sin(k))),
    };
  });
  const { suggestions, warnings } = await open(traces);
  expect([suggestions.delay, warnings.length]).toEqual([proposed, Number(proposed !== undefined)]);
});
