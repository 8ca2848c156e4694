import { closeSync, openSync, writeSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { openTraceFile } from '../../core/formats/segy/open-file.ts';
import { allocateBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { measureAmplitudes } from '../../core/survey/traces/amplitudes.ts';
import type { ImportOptions } from '../../core/survey/import/parameters.ts';
import { openSurvey } from '../../core/survey/import/open-survey.ts';
import type { OpenedSurvey } from '../../core/survey/opened-survey.ts';
import { decodeTraces } from '../../core/survey/traces/read-traces.ts';
import { staticsRefusal } from '../../core/survey/suitability.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import {
  fileBytes,
  inspect,
  samplesOf,
  save,
  smallLine,
  withWords,
  type Coding,
  type RawTrace,
} from '../support/segy.ts';

const folder = temporaryFolder();
const line = smallLine();
const blank = withWords(line, () => ({ 73: 0, 81: 0 }));
const SOURCES = [1000, 1050, 1100, 1150];
const RECEIVERS = [1025, 1050, 1075, 1100, 1125, 1150];

const open = (traces: RawTrace[], options?: ImportOptions, coding?: Coding) =>
  inspect(save(folder, fileBytes(traces, coding)), options);
const rounded = (values: ArrayLike<number>) => Array.from(values, (value) => Math.round(100 * value) / 100 + 0);
const told = ({ warnings }: OpenedSurvey) => warnings.join(' ');

function expectTheLine({ survey }: OpenedSurvey) {
  const { source, receiver } = survey.stations;
  expect([rounded(source.x), rounded(receiver.x)]).toEqual([SOURCES, RECEIVERS]);
  expect([...source.ofTrace]).toEqual(line.map((_, trace) => Math.floor(trace / 6)));
  expect([...receiver.ofTrace]).toEqual(line.map((_, trace) => trace % 6));
}

test('a plain line gives its stations, offsets, bins and CDP positions', async () => {
  const opened = await open(
    withWords(line, (words) => ({
      17: 100 + words[9],
      21: (words[73] + words[81]) / 2500,
      41: 120,
      45: 120,
      49: 15,
      95: 9,
    })),
  );
  const { survey, details, cdps } = opened;
  expectTheLine(opened);
  expect(opened.warnings).toEqual([]);
  expect([...survey.offset]).toEqual(line.map(({ words }) => Math.abs(words[37])));
  expect(survey.bins).toMatchObject({ columns: 12, rows: 1, columnSpacing: 12.5 });
  expect(rounded(Array.from(survey.bins.ofTrace, (bin) => survey.bins.x[bin]))).toEqual(
    line.map(({ words }) => (words[73] + words[81]) / 200),
  );
  expect(details.source.ids).toEqual(['101', '102', '103', '104']);
  expect([survey.stations.source.z[0], details.source.depth[0], details.source.uphole[0]]).toEqual([
    105,
    15,
    expect.closeTo(0.009, 9),
  ]);
  expect([cdps.numbers[0], cdps.x[0], cdps.numbers.length]).toEqual([81, 1012.5, 12]);
  expect(staticsRefusal(survey)).toBeUndefined();
});

test('trace order, numbering and division into files change nothing', async () => {
  const { survey } = await open(line);
  const orders = fc.shuffledSubarray([...line.keys()], { minLength: 24 });
  const property = fc.property(orders, fc.integer({ min: 2, max: 22 }), async (order, cut) => {
    const traces = withWords(
      order.map((trace) => line[trace]),
      () => ({ 9: 7, 13: 1 }),
    );
    const files = [
      fileBytes(traces.slice(0, cut), { code: 3 }),
      fileBytes(traces.slice(cut), { su: true, little: true }),
    ];
    const found = (await inspect(files.map((bytes) => save(folder, bytes)))).survey;
    expect(found.stations.receiver.along).toEqual(survey.stations.receiver.along);
    expect([...found.stations.source.ofTrace]).toEqual(order.map((trace) => survey.stations.source.ofTrace[trace]));
    expect([...found.bins.ofTrace]).toEqual(order.map((trace) => survey.bins.ofTrace[trace]));
    const wanted = [...order, order[0]];
    expect(samplesOf(found, Int32Array.from(wanted))).toEqual(wanted.map((trace) => traces[trace].samples));
  });
  await fc.assert(property, { seed: 4, numRuns: 10 });
});

test('files that do not belong together are refused', async () => {
  const path = save(folder, fileBytes(line));
  const finer = fileBytes(
    withWords(line, () => ({ 117: 20 })),
    { binary: { 3217: 20 } },
  );
  await expect(inspect([path, save(folder, finer)])).rejects.toThrow(/too far from the usual/);
  await expect(inspect([path, save(folder, fileBytes(line, { binary: { 3255: 2 } }))])).rejects.toThrow(
    /differ in length unit/,
  );
  await expect(inspect([path, path])).rejects.toThrow(/same file/);
});

test('a trace past 4 GiB is read', () => {
  const quiet = fileBytes(withWords(line, () => ({ 115: 0, 117: 0 })));
  const path = save(folder, quiet);
  const descriptor = openSync(path, 'r+');
  writeSync(descriptor, quiet, 3600, 324, 3600 + 324 * 14e6);
  closeSync(descriptor);
  withHeap(() => {
    const block = allocateBlock(1, 21);
    decodeTraces([openTraceFile(path).file], Int32Array.of(14e6), block);
    expect([...rowOf(block, 0)]).toEqual(line[0].samples);
  });
});

test('dead, auxiliary and silent traces are left out, and make no stations', async () => {
  const traces = [
    { words: { 29: 6 }, samples: line[0].samples },
    { words: {}, samples: Array(21).fill(0) },
    ...withWords(line, (_, k) => ({ 29: k === 0 ? 2 : 1 })),
  ];
  traces[3] = { ...traces[3], samples: Array(21).fill(0) };
  const { survey, counts } = await open(traces);
  expect(counts).toEqual({ dead: 3, auxiliary: 1, unplaced: 0 });
  expect([survey.live[0], survey.live.length, survey.bins.ofTrace[3]]).toEqual([4, 22, -1]);
  expect([...survey.stations.receiver.x]).toEqual(RECEIVERS);
});

test('one component of several can be chosen', async () => {
  const traces = [12, 14].flatMap((code) => withWords(line, () => ({ 29: code })));
  expect(told(await open(traces))).toMatch(/codes 12, 14/);
  expect((await open(traces, { traceCode: 14 })).survey.live[0]).toBe(24);
});

test('NaN samples are read as zero, and left out of the amplitude', async () => {
  const { survey } = await open([{ words: line[0].words, samples: [3, NaN, -4, Infinity, 0, 0] }]);
  expect(samplesOf(survey)).toEqual([[3, 0, -4, 0, 0, 0]]);
  expect(await inline((job) => measureAmplitudes(job, survey))).toEqual({ rms: 2.5, notFinite: 2 });
});

test('recording delays put each trace at its own time', async () => {
  expect((await open(withWords(line, () => ({ 109: 1005, 215: -10 })))).survey.time.start).toBe(0.1005);
  const { survey } = await open(withWords(line, (_, k) => ({ 109: k === 1 ? 4 : -4 })));
  expect(survey.time).toEqual({ samples: 23, interval: 0.004, start: -0.004 });
  expect(samplesOf(survey).slice(0, 2).map(rounded)).toEqual([
    [...line[0].samples, 0, 0],
    [0, 0, ...line[1].samples],
  ]);
  const junk = await open(withWords(line, (_, k) => ({ 109: 1000 * k })));
  expect([junk.survey.time.samples, told(junk)]).toEqual([21, expect.stringMatching(/ignored/)]);
});

describe('coordinates', () => {
  test('in feet become metres', async () => {
    const feet = withWords(line, (words) => ({
      37: words[37] / 0.3048,
      71: -1000,
      73: words[73] / 0.03048,
      81: words[81] / 0.03048,
      41: 100,
      45: 100,
    }));
    const opened = await open(feet, {}, { binary: { 3255: 2 } });
    expectTheLine(opened);
    expect([opened.unit, opened.survey.stations.receiver.z[0], told(opened)]).toEqual(['ft', 30.48, '']);
  });

  test('under a scalar that contradicts the offsets get the right one offered', async () => {
    const wrong = withWords(line, (_, k) => ({ 71: k % 2 ? -10000 : -1000 }));
    const opened = await open(wrong, {}, { binary: { 3255: 0 } });
    expect(told(opened)).toMatch(/scalar.*contradicts the offsets.*--scalar -100.*no length unit/);
    expectTheLine(await open(wrong, opened.suggestions));
  });

  test('are found at other bytes', async () => {
    expectTheLine(
      await open(
        withWords(blank, (_, k) => ({ 189: line[k].words[73], 193: line[k].words[81] })),
        { sourceXByte: 189, receiverXByte: 193 },
      ),
    );
  });

  test('in an extended header replace the standard ones', async () => {
    const traces = blank.map((trace, k) => {
      const extension = Buffer.alloc(240).fill('SEG00001', 232);
      extension.writeDoubleBE(line[k].words[73] / 100, 96);
      extension.writeDoubleBE(line[k].words[81] / 100, 112);
      return { ...trace, extension };
    });
    expectTheLine(await open(traces, {}, { binary: { 3501: 2, 3507: 1 } }));
  });

  // On a zone's central meridian, 45 degrees north is at 0.9996 times the meridian arc of 4,984,944.378 m.
  test.each([
    [2, -100, (seconds: number) => 100 * seconds],
    [3, -10000, (seconds: number) => seconds / 0.36],
    [
      4,
      -100,
      (seconds: number) =>
        100 * (1e4 * Math.floor(seconds / 3600) + 100 * Math.floor((seconds % 3600) / 60) + (seconds % 60)),
    ],
  ])('of geographic kind %i are projected to UTM', async (kind, scalar, word) => {
    const [longitude, latitude] = [9 * 3600, 45 * 3600];
    const traces = withWords(line, (words) => ({
      37: 0,
      71: scalar,
      89: kind,
      73: word(longitude),
      77: word(latitude - 36 * words[9]),
      81: word(longitude + 36 * (words[13] - 1)),
      85: word(latitude),
    }));
    const { survey, projection } = await open(traces);
    const { x, y } = survey.stations.receiver;
    expect(projection).toMatch(/zone 32N/);
    expect([x[0], y[0]]).toEqual([expect.closeTo(500000, 2), expect.closeTo(0.9996 * 4984944.378, 2)]);
    // A degree of longitude there is 78,846.8 m.
    expect(x[1] - x[0]).toBeCloseTo(0.9996 * 788.468, 1);
  });

  test('that are wrongly called geographic stay lengths', async () => {
    expectTheLine(await open(withWords(line, () => ({ 89: 2 }))));
  });

  test('far from all others leave their trace out', async () => {
    const traces = withWords(line, (_, k) => (k === 5 ? { 81: 0 } : { 85: 4e8 }));
    const opened = await open(withWords(traces, () => ({ 77: 4e8 })));
    expect([opened.counts.unplaced, opened.survey.bins.columns, told(opened)]).toEqual([
      1,
      12,
      expect.stringMatching(/far outside/),
    ]);
  });
});

describe('what cannot be solved', () => {
  test('without geometry or interval is inspected, but not opened', async () => {
    const path = save(
      folder,
      fileBytes(
        withWords(blank, () => ({ 117: 0 })),
        { binary: { 3217: 0 } },
      ),
    );
    expect(told(await inspect(path))).toMatch(/no sample interval.*no usable geometry/);
    await expect(inline((job) => openSurvey(job, [path], { sampleInterval: 2 }))).rejects.toThrow(/no usable geometry/);
  });

  test.each([
    [/stacked/, withWords(line, (_, k) => ({ 37: 0, 73: 2500 * k, 81: 2500 * k }))],
    [/stacked/, withWords(blank, (_, k) => ({ 37: 0, 181: 2500 * k }))],
    [/stacked/, withWords(blank, (_, k) => ({ 37: 0, 73: 5e7 + 2500 * k }))],
    [/single offset/, withWords(line, (_, k) => ({ 37: 60, 73: 2500 * k, 81: 2500 * k + 6000 }))],
    [/only one source/, line.slice(0, 6)],
  ])('is refused for statics as %s', async (reason, traces) => {
    expect(staticsRefusal((await open(traces)).survey)).toMatch(reason);
  });
});

describe('geometry from', () => {
  const right = (value: number, width: number, decimals = 0) => value.toFixed(decimals).padStart(width);
  const point = (kind: string, number: number, x: number) =>
    `${kind}${right(1, 10, 2)}${right(number, 10, 2)}  1  ${right(-number, 4)}`.padEnd(46) +
    `${right(x, 9, 1)}${right(0, 10, 1)}${right(50, 6, 1)}`;
  const relation = (shot: number) =>
    `X     1${right(shot, 8)}11${right(1, 10, 2)}${right(shot, 10, 2)}1${right(1, 5)}${right(6, 5)}1${right(1, 10, 2)}${right(11, 10, 2)}${right(16, 10, 2)}1`;
  const sps = [
    SOURCES.map((x, k) => point('S', k + 1, x)),
    RECEIVERS.map((x, k) => point('R', k + 11, x)),
    [1, 2, 3, 4].map(relation),
  ].map((records) => save(folder, records.join('\n')));

  test('SPS is joined by record and channel', async () => {
    const opened = await open(blank, { sps });
    expectTheLine(opened);
    expect([opened.details.receiver.ids[0], opened.details.receiver.fieldStatic[0], told(opened)]).toEqual([
      '1.00:11',
      -0.011,
      '',
    ]);
  });

  test('SPS that misses traces says which', async () => {
    expect(
      told(
        await open(
          withWords(blank, (_, k) => (k === 8 ? { 13: 99 } : {})),
          { sps },
        ),
      ),
    ).toMatch(/1 trace; .* trace 9, with record 2 and channel 99/);
    await expect(
      open(
        withWords(blank, () => ({ 9: 50 })),
        { sps },
      ),
    ).rejects.toThrow(/No trace .* --record-byte/);
    await expect(open(blank, { sps: sps.slice(0, 2) })).rejects.toThrow(/no X records/);
  });

  const table = (heading: string, source: (k: number) => string, receivers: string[]) =>
    save(
      folder,
      [
        `kind,x_m,y_m,${heading}`,
        ...SOURCES.map((x, k) => `source,${x},0,${source(k)}`),
        ...receivers.map((row) => `receiver,${row}`),
      ].join('\n'),
    );

  test('a table is joined by record and channel, or by station numbers', async () => {
    const rolling = line.map(({ words }) => `${words[81] / 100},0,${words[9]},${words[13] + words[9]}`);
    expectTheLine(
      await open(
        withWords(blank, (words) => ({ 13: words[13] + words[9] })),
        { stations: table('record,channel', (k) => `${k + 1},`, rolling) },
      ),
    );
    const stations = table(
      'id',
      (k) => `${501 + k}`,
      RECEIVERS.map((x, k) => `${x},0,${101 + k}`),
    );
    const numbered = await open(
      withWords(blank, (words) => ({ 17: 500 + words[9], 189: 100 + words[13] })),
      { stations, receiverPointByte: 189 },
    );
    expectTheLine(numbered);
    expect([numbered.details.source.ids[1], told(numbered)]).toEqual(['502', '']);
  });

  test('a table with bare ids assumes a fixed spread, and says so', async () => {
    const rows = RECEIVERS.map((x, k) => `${x},0,${k + 1}`);
    const opened = await open(blank, { stations: table('id', (k) => `${k + 1}`, rows) });
    expectTheLine(opened);
    expect(told(opened)).toMatch(/fixed spread/);
    await expect(open(blank, { stations: table('id', (k) => `${k + 1}`, [...rows, '7,0,1']) })).rejects.toThrow(
      /line 12: .* same id/,
    );
  });
});
