import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { noCorrections } from '../../core/survey/corrections.ts';
import { writeCorrected, type CorrectedOptions } from '../../core/survey/export-traces.ts';
import { fieldCorrections } from '../../core/survey/field-statics.ts';
import type { OpenedSurvey } from '../../core/survey/opened-survey.ts';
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

let written = 0;
async function exported(opened: OpenedSurvey, options?: CorrectedOptions, corrections = correctionsFor(opened)) {
  const path = join(folder, `out-${written++}.sgy`);
  await inline((job) => writeCorrected(job, opened, corrections, path, options));
  const bytes = readFileSync(path);
  const words = (trace: number, ...at: number[]) =>
    at.map((byte) => bytes.readInt16BE(3600 + trace * TRACE_BYTES + byte - 1));
  return { bytes, words, opened: await inspect(path) };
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
    const { bytes, words, opened } = await exported(await inspect(save(folder, original)));
    for (const [trace, samples] of samplesOf(opened.survey).entries()) {
      const expected = pulse(0.1 + totalMs(trace) / 1000);
      expect(Math.max(...samples.map((value, k) => Math.abs(value - expected[k])))).toBeLessThan(3);
    }
    expect(otherBytes(bytes)).toEqual(otherBytes(original));
    expect(words(7, 99, 101, 103)).toEqual([3, -2, 1]);
  },
);

test('a little-endian file, and a survey of two files, give the same bytes as one big-endian file', async () => {
  const { bytes } = await exported(await open(line));
  expect((await exported(await open(line, { little: true }))).bytes).toEqual(bytes);
  const halves = [fileBytes(line.slice(0, 9)), fileBytes(line.slice(9), { su: true, little: true })];
  expect((await exported(await inspect(halves.map((half) => save(folder, half))))).bytes).toEqual(bytes);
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
