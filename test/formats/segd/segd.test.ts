import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { Project } from '../../../core/project/project.ts';
import { noCorrections } from '../../../core/survey/corrections.ts';
import { writeCorrected } from '../../../core/survey/export/corrected-traces.ts';
import type { ImportOptions } from '../../../core/survey/import/parameters.ts';
import { traceKeys } from '../../../core/survey/traces/trace-keys.ts';
import { inline, temporaryFolder } from '../../support/job.ts';
import { segdRecord, type SegdOptions, type SegdSet } from '../../support/segd.ts';
import { inspect, samplesOf, save } from '../../support/segy.ts';
import { SPS_WRITERS } from '../text/texts.ts';

const folder = temporaryFolder();
const open = (bytes: Buffer[], options?: ImportOptions) => inspect(save(folder, Buffer.concat(bytes)), options);
const ramp = (first: number) => Array.from({ length: 9 }, (_, k) => first + k);
const ramps = (...firsts: number[]) => firsts.map((first) => ({ samples: ramp(first) }));
/** Without the lack of geometry, which most records here have. */
const faults = ({ warnings, problem }: { warnings: readonly string[]; problem?: string }) =>
  warnings.filter((warning) => warning !== problem);

// Each is worked by hand from the standard's picture of the bits.
test.each([
  ['8015', '013f 4000 bfff 0001 7fff', [0.5, -1, 8 / 32768, 32767]],
  ['8022', '08 97 7f f0', [0.5, -2, 15360, -15360]],
  ['8024', '0800 97ff 7fff 2001', [0.5, -2, 16380, 16 / 4096]],
  ['8036', '000001 ffffff 7fffff 800000', [1, -1, 8388607, -8388608]],
  ['8038', '00000001 ffffffff 01000000 80000000', [1, -1, 2 ** 24, -(2 ** 31)]],
  ['8042', '10 b0 7f 41', [0.5, -8, 3968, 8]],
  ['8044', '1000 b000 7fff 4001', [0.5, -8, 4095.5, 1 / 32]],
  ['8048', '41100000 c276a000 40800000 00000000', [1, -118.625, 0.5, 0]],
  ['8058', '3f800000 c2ed4000 3f000000 00000000', [1, -118.625, 0.5, 0]],
  ['8080', '3ff0000000000000 c000000000000000 3fe0000000000000 0000000000000000', [1, -2, 0.5, 0]],
  ['9036', '010000 ffffff ffff7f 000080', [1, -1, 8388607, -8388608]],
  ['9038', '01000000 ffffffff 00000001 00000080', [1, -1, 2 ** 24, -(2 ** 31)]],
  ['9058', '0000803f 0040edc2 0000003f 00000000', [1, -118.625, 0.5, 0]],
  ['9080', '000000000000f03f 00000000000000c0 000000000000e03f 0000000000000000', [1, -2, 0.5, 0]],
])('format %s is decoded and descaled', async (format, hex, values) => {
  const trace = { samples: Buffer.from(hex.replaceAll(' ', ''), 'hex') };
  const { survey } = await open([segdRecord([{ traces: [trace, trace], count: 4, power: -2 }], { format })]);
  expect(samplesOf(survey)).toEqual([0, 1].map(() => values.map((value) => value / 4)));
});

const LABEL = Buffer.from('   1SD2.1RECORD'.padEnd(128));
const SETS: SegdSet[] = [{ type: 2, traces: ramps(900) }, { traces: ramps(10, 20, 30, 40) }, { traces: ramps(50, 60) }];
const changed = (change: Partial<SegdSet>) => SETS.map((set) => ({ ...set, ...change }));

test.each<[string, SegdOptions, SegdSet[]?, Buffer?]>([
  ['revision 1', { revision: 1 }],
  ['revision 3', { revision: 3, source: { line: 1, point: 2 }, trailer: 2 }],
  ['a tape label', {}, SETS, LABEL],
  ['a long external header and a trailer', { external: 120, trailer: 3 }],
  ['those in revision 3', { revision: 3, external: 120 }],
  ['no count of samples', { extensions: 0 }],
  ['no count, and no sample at the end time', { extensions: 0 }, changed({ endsAfter: true })],
  ['padded traces', { padding: 12 }],
  ['trace numbers that go on through the sets', {}, SETS.with(2, { ...SETS[2], firstNumber: 5 })],
])('two records in one file, with %s', async (_, options, sets = SETS, label = Buffer.of()) => {
  const opened = await open([label, ...[9999, 10_000].map((number) => segdRecord(sets, { ...options, number }))]);
  const { record, channel } = traceKeys(opened);
  expect([...record]).toEqual([9999, 10_000].flatMap((number) => Array(7).fill(number)));
  expect([...channel.subarray(7)]).toEqual([-1, 1, 2, 3, 4, 5, 6]);
  expect(samplesOf(opened.survey).slice(7)).toEqual([900, 10, 20, 30, 40, 50, 60].map(ramp));
  expect([opened.survey.time, opened.counts.auxiliary]).toEqual([{ samples: 9, interval: 0.004, start: 0 }, 2]);
  expect(faults(opened)).toEqual([]);
});

test.each([2, 3])('each set of revision %i has its own factor and interval, and a start', async (revision) => {
  const wave = (count: number, step: number) => Array.from({ length: count }, (_, k) => Math.cos(0.3 * k * step));
  const opened = await open([
    segdRecord(
      [
        { traces: [0, 1].map(() => ({ samples: wave(41, 1) })), power: -11.8564453125, startMs: -20 },
        { traces: [{ samples: wave(81, 0.5) }], power: 1, halvings: 1, startMs: -20 },
      ],
      { revision },
    ),
  ]);
  const [first, , finer] = samplesOf(opened.survey);
  expect([opened.survey.time, first[0]]).toEqual([
    { samples: 41, interval: 0.004, start: -0.02 },
    expect.closeTo(2.6968e-4, 8),
  ]);
  expect(finer.slice(12, 29)).toEqual(
    wave(41, 1)
      .slice(12, 29)
      .map((value) => expect.closeTo(2 * value, 1.7)),
  );
  expect(faults(opened)).toEqual([expect.stringMatching(/2 ms is resampled to the usual 4 ms/)]);
});

test('dead channels and test records are left out, and components can be chosen', async () => {
  const traces = ramps(1, 2, 3, 4, 5, 6).map((trace, k) => ({ ...trace, sensor: 2 + (k % 3), edit: k === 1 ? 2 : 0 }));
  const records = [segdRecord([{ traces }], { number: 1, type: 2 }), segdRecord([{ traces }], { number: 2 })];
  const all = await open(records);
  expect(all.counts.dead).toBe(7);
  expect(faults(all).join()).toMatch(/record 1 as a test.*codes 12, 13, 14/);
  const { survey } = await open(records, { traceCode: 12, receiverSpacing: 10, shotPositions: '-5' });
  expect([[...survey.live], survey.offset[9]]).toEqual([[6, 9], 15]);
});

describe('geometry', () => {
  /** Two shots on half stations, each into points 101 to 103 of lines 7 and 8, which lie 100 m apart. */
  const shots = (place = false) =>
    [1, 2].map((number) =>
      segdRecord(
        [7, 8].map((line) => ({
          traces: [101, 102, 103].map((point) => ({
            samples: ramp(point),
            line,
            point,
            place: [10 * point, 100 * line, 50],
          })),
        })),
        {
          number,
          extensions: 2,
          maker: place ? 13 : 0,
          source: { line: 5, point: 100.5 + number, place: [1005 + 10 * number, 700, 50] },
        },
      ),
    );
  const OFFSETS = [1015, 1025].flatMap((x) =>
    [0, 100].flatMap((y) => [1010, 1020, 1030].map((to) => expect.closeTo(Math.hypot(to - x, y), 3))),
  );
  const sources = [101.5, 102.5].map((point) => ({ kind: 'S' as const, line: '5', point, x: 10 * point, y: 700 }));
  const receivers = [8, 7].flatMap((line) =>
    [101, 102, 103].map((point) => ({ kind: 'R' as const, line: `L${line}`, point, x: 10 * point, y: 100 * line })),
  );
  const { point, relation } = SPS_WRITERS.sps2;
  const points = save(folder, [...sources, ...receivers].map(point).join('\n'));

  test('comes from S and R files, or a table, by line and point', async () => {
    const rows = [...sources, ...receivers].map((at) => [at.kind, at.line, at.point, at.x, at.y].join());
    for (const options of [{ sps: [points] }, { stations: save(folder, ['kind,line,id,x,y', ...rows].join('\n')) }]) {
      const { survey, warnings } = await open(shots(), options);
      expect([[...survey.offset], warnings]).toEqual([OFFSETS, []]);
    }
  });

  test('comes from X records first, with a warning where the headers disagree', async () => {
    const relations = [1, 2].flatMap((record) =>
      [7, 8].map((line) => {
        const channels: [number, number] = line === 7 ? [1, 3] : [4, 6];
        const text = relation(record, '5', 100.5 + record, channels, record === 1 ? [101, 103] : [103, 101]);
        return text.slice(0, 49) + `L${line}`.padStart(10) + text.slice(59);
      }),
    );
    const { survey, warnings } = await open(shots(), { sps: [points, save(folder, relations.join('\n'))] });
    expect([...survey.offset.subarray(0, 9)]).toEqual([...OFFSETS.slice(0, 6), 5, 5, 15]);
    expect(warnings).toEqual([expect.stringMatching(/other receiver points for record 2\./)]);
  });

  test("comes from Sercel's blocks; a folder makes a project, and plain SEG-Y", async () => {
    const records = join(folder, 'records');
    mkdirSync(records);
    shots(true).forEach((bytes, k) => writeFileSync(join(records, `0000000${k + 1}`), bytes));
    writeFileSync(join(records, '00000003.segd'), '');
    const imported = await inspect(records, { units: 'm' });
    expect(imported.warnings).toEqual([expect.stringMatching(/left out.*00000003.segd is empty/)]);
    (await Project.create(join(folder, 'p.eomap'), imported, {})).close();
    using project = Project.open(join(folder, 'p.eomap'), 'read');
    const [opened, path] = [project.readableSurvey(), join(folder, 'out.sgy')];
    await inline((job) => writeCorrected(job, opened, noCorrections(opened.survey), path, { headersOnly: true }));
    expect(readFileSync(path).length).toBe(3600 + 12 * (240 + 36));
    const { survey } = await inspect(path);
    expect([[...survey.offset], survey.stations.source.z[0], samplesOf(survey)[11]]).toEqual([OFFSETS, 50, ramp(103)]);
  });
});

describe('damage', () => {
  // The headers take 128 bytes, and each trace 88.
  const record = (number: number) => segdRecord([{ traces: ramps(10, 20, 30, 40, 50, 60) }], { number });
  const whole = Buffer.concat([1, 2, 3].map(record));
  const without = (from: number, to: number) => Buffer.concat([whole.subarray(0, from), whole.subarray(to)]);

  test.each([
    ['a cut', whole.subarray(0, -100), 16, /at byte 1792: record 3 lacks 2 of its 6 traces/],
    ['lost bytes', without(360, 365), 17, /at byte 304: record 1 lacks 1 of/],
    ["lost bytes in a record's last trace", without(630, 640), 17, /at byte 568: record 1 lacks 1 of/],
    ['a lost trace', without(304, 392), 17, /record 1 lacks 1 of/],
    ['a zeroed trace', Buffer.from(whole).fill(0, 304, 392), 17, /from byte 304: it holds garbage in trace 3\./],
    ['a zeroed general header', Buffer.from(whole).fill(0, 656, 700), 12, /656 bytes from byte 656 on are no record/],
  ])('%s is named by its byte, and the other traces keep their channels', async (_, bytes, kept, message) => {
    const opened = await open([bytes]);
    expect(faults(opened)).toEqual([expect.stringMatching(message)]);
    const { channel } = traceKeys(opened);
    const read = samplesOf(opened.survey).flatMap((samples, trace) => (samples[0] ? { samples, trace } : []));
    expect(read).toHaveLength(kept);
    for (const { samples, trace } of read) expect(samples).toEqual(ramp(10 * channel[trace]));
  });

  test('bytes between two sets are named, and a trailer that was never written is not missed', async () => {
    const bytes = segdRecord(SETS, { trailer: 2 }).subarray(0, -64);
    // The headers take 192 bytes, and the auxiliary trace 88.
    const opened = await open([bytes.subarray(0, 280), Buffer.alloc(5), bytes.subarray(280), segdRecord(SETS)]);
    expect([opened.survey.traceCount, faults(opened)]).toEqual([
      14,
      [expect.stringMatching(/5 bytes too many at byte 280/)],
    ]);
  });

  test.each([
    [whole.subarray(0, 150), /is SEG-D, but holds no whole trace.*at byte 128/],
    [whole.subarray(0, 40), /is SEG-D, but its headers are damaged or cut short/],
    [Buffer.from(whole).fill(0, 2, 3), /multiplexed SEG-D \(format 0058\)/],
  ])('a file with nothing to read is called what it is (%#)', async (bytes, message) => {
    await expect(open([bytes])).rejects.toThrow(message);
  });
});

test("a node's record is named as such, and its shot records are not", async () => {
  const ofPoints = (...points: number[]) =>
    open([segdRecord([{ traces: points.map((point) => ({ samples: ramp(1), line: 4, point })) }], { maker: 20 })]);
  expect((await ofPoints(9, 9, 9)).problem).toMatch(/node's continuous record.*shot times/);
  expect((await ofPoints(7, 8, 9)).problem).toMatch(/no usable geometry/);
});
