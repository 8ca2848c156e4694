import { readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import { MAX_TEXT_BYTES } from '../../../core/formats/text/decode.ts';
import { readSps } from '../../../core/formats/text/sps.ts';
import { partOf, partsIn, withPart } from '../../../core/survey/corrections.ts';
import { openSurvey } from '../../../core/survey/import/open-survey.ts';
import type { OpenedSurvey } from '../../../core/survey/opened-survey.ts';
import { bySide, SIDES } from '../../../core/survey/survey.ts';
import { exportStatics } from '../../../core/survey/tables/export-statics.ts';
import { readStatics } from '../../../core/survey/tables/read-statics.ts';
import { resolveVelocity } from '../../../core/survey/tables/read-velocity.ts';
import { staticsCsv } from '../../../core/survey/tables/statics-csv.ts';
import { tableCorrections } from '../../../core/workbench/solving/field-statics.ts';
import { SPS_WRITERS } from '../../formats/text/texts.ts';
import { inline, temporaryFolder } from '../../support/job.ts';
import { makeSurvey } from '../../support/surveys.ts';

const folder = temporaryFolder();
const size = { shots: 6, channels: 12, samples: 60 };
const line = await makeSurvey(folder, 'line', size);

function saved(name: string, lines: string[]) {
  writeFileSync(join(folder, name), lines.join('\n'));
  return join(folder, name);
}
const closeTo = (values: Float64Array, digits: number) => Array.from(values, (value) => expect.closeTo(value, digits));

test.each(['irregular', '3d', 'vertical-array'] as const)('the CSV of a survey that is %s reads back', async (name) => {
  const { opened, truth } = await makeSurvey(folder, name, { ...size, statics: 0.02, reversedReceivers: 2 });
  const path = join(folder, 'statics.csv');
  await exportStatics(path, opened, { format: 'csv', corrections: truth });
  for (const staticsMatch of ['position', 'id'] as const) {
    const { corrections, warnings } = readStatics(path, opened, { staticsMatch });
    expect(warnings).toEqual([]);
    expect(corrections.polarity).toEqual(truth.polarity);
    for (const side of SIDES) expect([...corrections.statics[side]]).toEqual(closeTo(truth.statics[side], 5));
  }
});

test('rows go by position before id, and whatever does not fit is reported', () => {
  const rows = ['receiver,1,50.4,4', 'receiver,2,49.9,6', 'receiver,3,9000,1', 'source,2,,-7'];
  const { corrections, warnings } = readStatics(saved('some.csv', ['kind,id,x_m,static_ms', ...rows]), line.opened);
  expect([...corrections.statics.receiver.subarray(0, 4)]).toEqual([0, 0, 0.005, 0]);
  expect([...corrections.statics.source.subarray(0, 3)]).toEqual([0, -0.007, 0]);
  expect(warnings.join('\n')).toMatch(
    /5 of the 6 sources[^]*1 of its 3 receiver rows[^]*21 of the 22[^]*disagree for 1/,
  );
});

test("another survey's table, or one in another unit, is refused", () => {
  const table = (xs: number[]) => saved('other.csv', ['kind,x,static_ms', ...xs.map((x) => `receiver,${x},1`)]);
  const inFeet = Array.from(line.survey.stations.receiver.x, (x) => x / 0.3048);
  expect(() => readStatics(table(inFeet), line.opened)).toThrow(/stand between/);
  expect(() => readStatics(table([1e6]), line.opened)).toThrow(/No row/);
});

test('a table past the size limit is refused unread', () => {
  const path = saved('huge.csv', []);
  truncateSync(path, MAX_TEXT_BYTES + 1);
  expect(() => readStatics(path, line.opened)).toThrow(/over 256 MB/);
});

test("Q-files have sushiftcsv's records, in the survey's unit", async () => {
  const inFeet = { ...line.opened, unit: 'ft' as const };
  const { paths } = await exportStatics(join(folder, 'q.csv'), inFeet, { format: 'su', corrections: line.truth });
  expect(paths.map((path) => basename(path))).toEqual(['q-sstat.csv', 'q-gstat.csv']);
  const text = readFileSync(paths[1], 'utf8');
  expect(text).toMatch(/\nC_SU_NAMES\nC_SU_ID,gx,gy,gstat\nQ,0,0,\S+\nQ,82.021,0,/);
  const { statics } = readStatics(paths[1], inFeet).corrections;
  expect([...statics.receiver]).toEqual(closeTo(line.truth.statics.receiver, 5));
});

test.each(['su', 'sps'] as const)('either file of a pair in %s format brings the other with it', async (format) => {
  const { paths } = await exportStatics(join(folder, `pair.${format}`), line.opened, {
    format,
    corrections: line.truth,
  });
  for (const path of paths) {
    const { corrections, warnings } = readStatics(path, line.opened);
    for (const side of SIDES) expect([...corrections.statics[side]]).toEqual(closeTo(line.truth.statics[side], 3));
    expect(warnings).toEqual([expect.stringContaining('so theirs were read from')]);
  }
});

test('a survey without SPS files gets new ones, in whole ms', async () => {
  const { paths } = await exportStatics(join(folder, 'new.sps'), line.opened, {
    format: 'sps',
    corrections: line.truth,
  });
  const { sources, receivers } = readSps(paths);
  expect(sources.map((point) => point.static)).toEqual(closeTo(line.truth.statics.source, 3));
  expect(receivers.map((point) => point.x)).toEqual([...line.survey.stations.receiver.x]);
});

test("a survey's own SPS files are copied with new statics, and never overwritten", async () => {
  const { point, relation } = SPS_WRITERS.older;
  const points = (kind: 'S' | 'R', xs: Float64Array) =>
    Array.from(xs, (x, k) => point({ kind, line: 'A', point: 101 + k, x, y: 0, static: -40 }));
  const { source, receiver } = line.survey.stations;
  const relations = Array.from(source.x, (_, k) => relation(k + 1, 'A', 101 + k, [1, 12], [101 + 2 * k, 112 + 2 * k]));
  const sps = [
    saved('own.S01', points('S', source.x)),
    saved('own.R01', points('R', receiver.x)),
    saved('own.X01', relations),
  ];
  const opened = await inline((job) => openSurvey(job, [line.path], { sps }));
  const wanted = { format: 'sps', corrections: line.truth } as const;
  const { paths } = await exportStatics(join(folder, 'solved.sps'), opened, wanted);
  expect(paths.map((path) => basename(path))).toEqual(['solved.S01', 'solved.R01']);
  expect([...readStatics(paths[1], opened).corrections.statics.receiver]).toEqual(
    closeTo(line.truth.statics.receiver, 3),
  );
  await expect(exportStatics(join(folder, 'own.sps'), opened, wanted)).rejects.toThrow(/would overwrite the input/);
  const forSu = await exportStatics(join(folder, 'su.csv'), opened, { ...wanted, format: 'su' });
  expect(forSu.warnings).toEqual([expect.stringMatching(/in the headers first/)]);
  const named = saved('named.csv', ['kind,line,point,static_ms', 'receiver,a,0103,5']);
  expect(readStatics(named, opened).corrections.statics.receiver[2]).toBe(0.005);
});

test('a velocity is a constant, or picks placed by CDP number or by position', () => {
  const [x, zeros] = [Float64Array.of(100, 112.5, 137.5), new Float64Array(3)];
  const opened = { ...line.opened, cdps: { numbers: Int32Array.of(10, 11, 13), x, y: zeros, along: x, across: zeros } };
  const resolve = (given: string | number, survey = opened) =>
    resolveVelocity(given, survey, { warn: expect.unreachable });
  const table = (key: string, places: number[]) =>
    saved('v.csv', [`${key},time_s,velocity_m_s`, ...places.map((place) => `${place},1,2000`)]);
  expect(resolve('2500')).toEqual([{ x: 0, y: 0, times: [0], velocities: [2500] }]);
  expect(() => resolve(2.5)).toThrow(/30 to 9000 m\/s/);
  expect(resolve(table('cdp', [12, 19])).map((picks) => picks.x)).toEqual([125, 212.5]);
  expect(resolve(table('x_ft', [0, 1000])).map((picks) => picks.x)).toEqual([0, 304.8]);
  expect(() => resolve(table('cdp', [5000, 6000]))).toThrow(/Its traces have CDPs 10 to 13/);
});

test.each(['m', 'ft'] as const)('a table in %s reads back with its parts, datum and velocity', (unit) => {
  const ramp = (step: number) => bySide((side) => line.truth.statics[side].map((_, k) => step * (k + 1)));
  const level = { elevation: 304.8, replacementVelocity: 2438.4 };
  const corrections = withPart(withPart({ ...line.truth, level }, 'datum', ramp(-0.002)), 'timing', ramp(0.0003));
  const text = staticsCsv({ stations: line.survey.stations, corrections, unit });
  expect(text).toContain(`z_${unit},static_ms,polarity,datum_ms,refraction_ms,timing_ms,residual_ms\n`);
  const read = tableCorrections(line.opened, saved('parts.csv', [text]), {}, expect.unreachable);
  expect(read.level).toEqual({ elevation: expect.closeTo(304.8), replacementVelocity: expect.closeTo(2438.4) });
  expect(partsIn(read)).toEqual(['datum', 'timing', 'residual']);
  expect([...partOf(read, 'datum').source]).toEqual(closeTo(ramp(-0.002).source, 5));
  expect([...partOf(read, 'residual').receiver]).toEqual(closeTo(line.truth.statics.receiver, 5));
  const edited = saved('edited.csv', [text.replace(/^(source,2,[^,]*,[^,]*,[^,]*),[^,]*/m, '$1,99')]);
  expect(readStatics(edited, line.opened).warnings).toEqual([expect.stringMatching(/source 2, the parts do not add/)]);
});

test("a table from elsewhere holds field statics, and a solve's table does not", () => {
  const partsOf = (text: string) => partsIn(tableCorrections(line.opened, saved('t.csv', [text]), {}, () => undefined));
  expect(partsOf('kind,x_m,static_ms,datum\nreceiver,50,4,WGS84')).toEqual(['field', 'residual']);
  expect(partsOf('kind,x_m,Residual static (ms)\nreceiver,50,4')).toEqual(['residual']);
  expect(partsOf(staticsCsv({ stations: line.survey.stations, corrections: line.truth }))).toEqual(['residual']);
});

test("a 3D's SPS files have its lines, and the datum", async () => {
  const { opened, truth } = await makeSurvey(folder, '3d', { shots: 16, channels: 64, samples: 60 });
  const datum = bySide((side) => truth.statics[side].map(() => 310));
  const corrections = { ...truth, datum, level: { elevation: 310, replacementVelocity: 2500 } };
  const { paths } = await exportStatics(join(folder, 'patch.sps'), opened, { format: 'sps', corrections });
  const lines = [...Map.groupBy(readSps(paths).receivers, (point) => point.line).values()];
  expect(lines.length).toBeGreaterThan(1);
  for (const [first, second, ...rest] of lines) {
    const steps = rest.map(
      ({ x, y }) => Math.hypot(x - first.x, y - first.y) / Math.hypot(second.x - first.x, second.y - first.y),
    );
    expect(steps).toEqual(rest.map(({ point }) => expect.closeTo(point - 1, 1)));
  }
  expect([lines[0][0].datum, readFileSync(paths[0], 'utf8')]).toEqual([
    310,
    expect.stringContaining('velocity 2500 m/s'),
  ]);
});

test('the Q-files of a vertical array are keyed by level too, and read back with their parts', async () => {
  const { opened, truth } = await makeSurvey(folder, 'vertical-array', { ...size, statics: 0.02 });
  const corrections = withPart(truth, 'field', truth.statics);
  const { paths, warnings } = await exportStatics(join(folder, 'well.csv'), opened, { format: 'su', corrections });
  expect(warnings).toEqual([expect.stringContaining('rkeyloc=gx,gy,gelev')]);
  expect([...partOf(readStatics(paths[1], opened).corrections, 'field').receiver]).toEqual(
    closeTo(truth.statics.receiver, 5),
  );
});

test('picks are placed by station, shot, or inline and crossline, and never merged', async () => {
  const picks = (keys: string, places: string[]) =>
    saved('v.csv', [
      `${keys},time_ms,velocity_m_s`,
      ...places.flatMap((place, k) => [`${place},${300 + k},2000`, `${place},${900 + k},2600`]),
    ]);
  const placesIn = (path: string, opened: OpenedSurvey) =>
    resolveVelocity(path, opened, { warn: () => undefined }).map(({ x, y }) => [x, y]);
  const { source, receiver } = line.survey.stations;
  expect(placesIn(picks('sp', ['2', '5']), line.opened).map(([x]) => x)).toEqual([source.x[1], source.x[4]]);
  const pegs = { ...line.opened.details.receiver, numberedBy: undefined, points: receiver.x.map((_, k) => 900 - k) };
  const pegged = { ...line.opened, details: { ...line.opened.details, receiver: pegs } };
  expect(placesIn(picks('station', ['898', '890']), pegged).map(([x]) => x)).toEqual([receiver.x[2], receiver.x[10]]);
  expect(() => placesIn(picks('swath', ['A', 'B']), line.opened)).toThrow(/told apart by "swath"/);
  const { opened, survey } = await makeSurvey(folder, '3d', { shots: 16, channels: 64, samples: 60 });
  const { x, y, columns } = survey.bins;
  expect(placesIn(picks('Inline,Xline', ['2,3', '4,3']), opened)).toEqual(
    [columns + 2, 3 * columns + 2].map((bin) => [expect.closeTo(x[bin], 4), expect.closeTo(y[bin], 4)]),
  );
});
