import { appendFileSync, existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { inlinePool } from '../../core/jobs/pool.ts';
import { runJob } from '../../core/jobs/run-job.ts';
import { readFileHeaders } from '../../core/formats/segy/inspect-headers.ts';
import { noCorrections, withPart } from '../../core/survey/corrections.ts';
import { writeCorrected, type CorrectedOptions } from '../../core/survey/export/corrected-traces.ts';
import { fieldCorrections } from '../../core/survey/tables/field-statics.ts';
import type { ImportOptions } from '../../core/survey/import/parameters.ts';
import type { OpenedSurvey } from '../../core/survey/opened-survey.ts';
import { bySide } from '../../core/survey/survey.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { fileBytes, inspect, samplesOf, save, smallLine, withWords } from '../support/segy.ts';

const folder = temporaryFolder();
const pulse = (time: number) =>
  Array.from({ length: 60 }, (_, k) => 1000 * Math.exp(-(((0.004 * k - time) / 0.015) ** 2)));
const line = withWords(smallLine(), (_, k) => ({ 111: 40, 157: 1999, 189: 70000 + k })).map(({ words }) => ({
  words,
  samples: pulse(0.1),
}));
const TRACE_BYTES = 240 + 4 * 60;
const SOURCE_MS = [-8, 3.3, 0, 5];
const RECEIVER_MS = [1, -2.4, 6, 0, 2, -7];
const totalMs = (trace: number) => SOURCE_MS[Math.floor(trace / 6)] + RECEIVER_MS[trace % 6];

function correctionsFor({ survey }: OpenedSurvey, sourceMs = SOURCE_MS, receiverMs = RECEIVER_MS) {
  const corrections = noCorrections(survey);
  corrections.statics.source.set(sourceMs.map((ms) => ms / 1000));
  corrections.statics.receiver.set(receiverMs.map((ms) => ms / 1000));
  return corrections;
}

const KEEP = { keepHeaders: true };

let written = 0;
async function exported(opened: OpenedSurvey, options?: CorrectedOptions, corrections = correctionsFor(opened)) {
  const path = join(folder, `out-${written++}.sgy`);
  const warnings: string[] = [];
  const onWarning = (message: string) => warnings.push(message);
  await runJob({ pool: inlinePool, onWarning }, (job) => writeCorrected(job, opened, corrections, path, options));
  const bytes = readFileSync(path);
  const words = (trace: number, ...at: number[]) =>
    at.map((byte) => bytes.readInt16BE(3600 + trace * TRACE_BYTES + byte - 1));
  return { bytes, words, warnings, opened: await inspect(path) };
}

const open = (...args: Parameters<typeof fileBytes>) => inspect(save(folder, fileBytes(...args)));

/** The headers, without the three statics words. */
const otherBytes = (bytes: Buffer) =>
  bytes.filter(
    (_, at) => at < 3600 || ((at - 3600) % TRACE_BYTES < 240 && Math.abs(((at - 3600) % TRACE_BYTES) - 100.5) > 3),
  );

test.each([1, 5])(
  'traces of format %i move by fractions of a sample, and keep their other header bytes',
  async (code) => {
    const original = fileBytes(line, { code, binary: { 3503: 1, 3301: 77 } });
    original.fill(0xab, 3600 + 232, 3600 + 240);
    const { bytes, words, opened } = await exported(await inspect(save(folder, original)), KEEP);
    for (const [trace, samples] of samplesOf(opened.survey).entries()) {
      const expected = pulse(0.1 + totalMs(trace) / 1000);
      expect(Math.max(...samples.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(3);
    }
    expect(otherBytes(bytes)).toEqual(otherBytes(original));
    expect(words(7, 99, 101, 103)).toEqual([3, -2, 1]);
  },
);

test('a little-endian file, and a survey of two files, give the same bytes as one big-endian file', async () => {
  const { bytes } = await exported(await open(line), KEEP);
  const swappedRevision = fileBytes(line, { little: true }).fill(Buffer.of(0, 1), 3500, 3502);
  expect((await exported(await inspect(save(folder, swappedRevision)), KEEP)).bytes).toEqual(bytes);
  const halves = [fileBytes(line.slice(0, 9)), fileBytes(line.slice(9), { su: true, little: true })];
  expect((await exported(await inspect(halves.map((half) => save(folder, half))), KEEP)).bytes).toEqual(bytes);
  expect(samplesOf((await exported(await open(line, { su: true }))).opened.survey)).toEqual(
    samplesOf((await inspect(save(folder, bytes))).survey),
  );
});

test('flipped stations change sign, and excluded ones are written dead', async () => {
  const opened = await open(line);
  const corrections = noCorrections(opened.survey);
  corrections.polarity.receiver.set([-1, 0]);
  const output = await exported(opened, {}, corrections);
  expect(
    samplesOf(output.opened.survey)
      .slice(0, 3)
      .map((samples) => Math.round(samples[25]) + 0),
  ).toEqual([-1000, 0, 1000]);
  expect([0, 1].flatMap((trace) => output.words(trace, 29))).toEqual([1, 2]);
});

test('statics that are in the samples are never applied twice, and later ones add to the words', async () => {
  const { opened } = await exported(await open(line));
  expect(opened.headerStatics).toBe('applied');
  expect(fieldCorrections(opened)).toEqual({
    corrections: noCorrections(opened.survey),
    note: expect.stringMatching(/already applied/),
  });
  await expect(exported(opened)).rejects.toThrow(/already applied/);
  const again = await exported(opened, {}, correctionsFor(opened, [1, 1, 1, 1], [0, 0, 0, 0, 0, 0]));
  expect(again.words(0, 99, 101, 103)).toEqual([-7, 1, -6]);
  const overruled = await inspect(opened.inputs[0], { headerStatics: 'pending' });
  expect((await exported(overruled)).words(0, 99, 101, 103)).toEqual([-8, 1, -14]);
});

test('statics written into headers leave the samples alone, and come back as the start', async () => {
  const original = await open(line, { code: 2, little: true });
  const { words, opened } = await exported(original, { headersOnly: true, timeScalar: -10 });
  expect(words(7, 99, 101, 103, 111, 215)).toEqual([33, -24, 0, 400, -10]);
  expect([opened.survey.files[0].sampleFormat, samplesOf(opened.survey)]).toEqual([
    'int32',
    samplesOf(original.survey),
  ]);
  const { statics } = fieldCorrections(opened).corrections;
  expect([...statics.source, ...statics.receiver]).toEqual(
    [...SOURCE_MS, ...RECEIVER_MS].map((ms) => expect.closeTo(ms / 1000, 9)),
  );
});

test('a survey with statics applied to only some traces gives no start', async () => {
  const opened = await open(withWords(line, (_, k) => ({ 99: 10, 103: k < 12 ? 10 : 0 })));
  expect(() => fieldCorrections(opened)).toThrow(/some traces/);
});

test('traces with their own delays are written on one axis', async () => {
  const opened = await open(withWords(line, (_, k) => ({ 109: k === 2 ? 8 : 0 })));
  const { survey } = (await exported(opened, { headersOnly: true })).opened;
  expect([survey.delays, survey.time.samples, Math.round(samplesOf(survey)[2][27])]).toEqual([undefined, 62, 1000]);
});

test('a revision 2 file keeps its extended headers, under counts that are true of the output', async () => {
  const traces = withWords(line, (_, k) => ({ 109: k === 2 ? 8 : 0 })).map((trace) => ({
    ...trace,
    extension: new Uint8Array(240).fill(7),
  }));
  const binary = { 3501: 2, 3269: 60, 3507: 1, 3513: 12 };
  const halves = [traces.slice(0, 12), traces.slice(12)].map((half) => save(folder, fileBytes(half, { binary })));
  const { bytes, opened } = await exported(await inspect(halves));
  expect([bytes.readUint32BE(3268), bytes.readBigUint64BE(3512), bytes[3600 + 479]]).toEqual([62, 24n, 7]);
  expect(opened.warnings).toEqual([]);
});

test('an input is not overwritten', async () => {
  const opened = await open(line);
  await expect(inline((job) => writeCorrected(job, opened, correctionsFor(opened), opened.inputs[0]))).rejects.toThrow(
    /overwrite/,
  );
});

const stations = save(
  folder,
  ['ffid,channel,sx,sy,selev,sdepth,gx,gy,gelev,receiver_station']
    .concat(
      line.map(({ words }) =>
        [words[9], words[13], words[73] / 100, 4e6, 90.5, 12, words[81] / 100, 4e6, 91, 500 + words[13]].join(),
      ),
    )
    .join('\n'),
);

test.each<[string, ImportOptions, Parameters<typeof withWords>[1], Parameters<typeof fileBytes>[1]?]>([
  ['a table', { stations }, () => ({ 37: 0, 73: 0, 81: 0 })],
  ['restarted records', { stations, renumber: 'records' }, (words) => ({ 9: 1 + ((words[9] - 1) % 2) })],
  ['a scalar and a unit', { scalar: -100, units: 'ft', delay: 20, cmpSpacing: 5 }, () => ({ 71: 0 })],
  [
    'other bytes',
    { byteOrder: 'little', sourceXByte: 81, receiverXByte: 73, recordByte: 193, cdpByte: 1 },
    (words) => ({ 73: words[81], 81: words[73], 9: 0, 193: 40 + words[9], 1: (words[73] + words[81]) / 2500 }),
    { little: true },
  ],
  ['arcseconds', { coordinates: 'arcseconds' }, (words) => ({ 37: 0, 73: words[73] / 25, 81: words[81] / 25 })],
])('a survey that needed %s reads the same from its export, with or without', async (_, options, change, coding) => {
  const input = await inspect(save(folder, fileBytes(withWords(line, change), coding)), options);
  const output = (await exported(input)).opened;
  const essence = ({ survey, details, unit }: OpenedSurvey, like = (value: number): unknown => value) => ({
    places: bySide((side) => (['x', 'y', 'z'] as const).map((axis) => Array.from(survey.stations[side][axis], like))),
    rest: [survey.time, survey.bins.ofTrace, unit, details.source.depth, details.source.ids, details.receiver.ids],
    ...(options.cdpByte && { cdps: survey.bins.numbers }),
  });
  const expected = essence(input, (value) => expect.closeTo(value, 1.9));
  expect(output.warnings).toEqual([]);
  expect(essence(output)).toEqual(expected);
  expect(essence(await inspect(output.inputs[0], options))).toEqual(expected);
});

test("the parts, datum and velocity go into the headers, above the input's own text", async () => {
  const opened = await open(line, { text: Buffer.from('C 1 CLIENT: NORTH FIELD'.padEnd(3200)) });
  const every = (value: number) => bySide((side) => new Float64Array(opened.survey.stations[side].count).fill(value));
  const level = { elevation: 250, replacementVelocity: 2400 };
  const corrections = withPart({ ...correctionsFor(opened), level, datum: every(250) }, 'datum', every(-0.0125));
  const staticBytes = 'datum=233, source-residual=235, total=237:float32';
  const { bytes, words, opened: output } = await exported(opened, { staticBytes, timeScalar: -10 }, corrections);
  expect(words(7, 55, 59, 93, 233, 235)).toEqual([250, 250, 2400, -250, 33]);
  expect(bytes.readFloatBE(3600 + 7 * TRACE_BYTES + 236)).toBeCloseTo(totalMs(7) - 25, 4);
  expect(readFileHeaders(output.survey.files[0]).text.join('\n')).toMatch(
    /233-234: datum[^]*Applied \(datum residual\)[^]*CLIENT: NORTH/,
  );
  expect([output.history?.level, output.survey.appliedDatum?.receiver[3]]).toEqual([level, 250]);
  await expect(exported(opened, { staticBytes: 'datum=75' })).rejects.toThrow(/overlap "Source x"/);
});

test('what was applied is judged by the record, whatever else the totals hold', async () => {
  const raw = await open(line);
  const field = correctionsFor(raw, [-20, -31, -25, -12], [-30, -22, -15, -18, -27, -35]);
  const afterField = (await exported(raw, {}, field)).opened;
  const both = (await exported(afterField, { name: 'residual.csv' })).opened;
  await expect(exported(both)).rejects.toThrow(/records them as residual.csv/);
  await expect(exported(afterField, {}, withPart(correctionsFor(raw), 'field', field.statics))).rejects.toThrow(
    /The field statics/,
  );
  const alike = correctionsFor(raw, [-21, -19, -22, -20], [-24, -25, -23, -26, -24, -25]);
  expect((await exported(afterField, {}, alike)).warnings).toEqual([]);
  const pending = await exported(afterField, { headersOnly: true });
  expect([pending.opened.headerStatics, pending.opened.warnings]).toEqual(['pending', []]);
  expect(pending.warnings).toEqual([expect.stringContaining('sustatic')]);
});

test('raw and corrected traces in one survey are noticed, in two files or in one', async () => {
  const [raw, corrected] = [fileBytes(line.slice(0, 6)), (await exported(await open(line))).bytes];
  const rest = corrected.subarray(3600 + 6 * TRACE_BYTES);
  const paths = [raw, Buffer.concat([corrected.subarray(0, 3600), rest])].map((bytes) => save(folder, bytes));
  expect((await inspect(paths)).warnings).toEqual([expect.stringContaining(`but not to ${paths[0]}`)]);
  const joined = await inspect(save(folder, Buffer.concat([raw, rest])));
  expect(joined.warnings).toEqual([expect.stringContaining('but not to record 1')]);
});

test('a time scalar that would mislead about the delay draws a warning', async () => {
  const { warnings } = await exported(await open(withWords(line, () => ({ 109: 40 }))), { timeScalar: -10 });
  expect(warnings).toEqual([expect.stringContaining('delay 10 times too large')]);
});

test('a survey that changes during an export leaves no output', async () => {
  const [opened, path] = [await open(line), join(folder, 'changed.sgy')];
  const onProgress = () => appendFileSync(opened.inputs[0], 'x');
  const run = runJob({ pool: inlinePool, onProgress }, (job) =>
    writeCorrected(job, opened, correctionsFor(opened), path),
  );
  await expect(run).rejects.toThrow(/changed during the export/);
  expect(existsSync(path)).toBe(false);
});
