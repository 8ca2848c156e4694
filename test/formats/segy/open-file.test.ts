import { truncateSync } from 'node:fs';
import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../../core/base/errors.ts';
import { inlinePool } from '../../../core/jobs/pool.ts';
import { runJob } from '../../../core/jobs/run-job.ts';
import { inspectSurvey } from '../../../core/survey/import/open-survey.ts';
import { readFileHeaders, readTraceHeaders } from '../../../core/formats/segy/inspect-headers.ts';
import { openTraceFile } from '../../../core/formats/segy/open-file.ts';
import { temporaryFolder } from '../../support/job.ts';
import { fileBytes, FORMAT_CODES, inspect, samplesOf, save, smallLine, withWords } from '../../support/segy.ts';

const folder = temporaryFolder();
const line = smallLine();
const samples = line.map((trace) => trace.samples);
const text = (words: string) => Buffer.from(words.padEnd(3200));
const extended = line.map((trace) => ({ ...trace, extension: new Uint8Array(240) }));
const wavy = smallLine(200).map((trace, row) => ({
  ...trace,
  samples: trace.samples.map((_, k) => Math.fround(Math.sin(row + k * k) * Math.exp(-k / 30))),
}));

async function read(bytes: Uint8Array, options?: Parameters<typeof inspect>[1]) {
  const { survey, warnings } = await inspect(save(folder, bytes), { units: 'm', ...options });
  return {
    time: survey.time,
    samples: samplesOf(survey),
    receivers: survey.stations.receiver.count,
    warnings: warnings.join(' '),
  };
}

const clean = { time: { samples: 21, interval: 0.004, start: 0 }, samples, receivers: 6, warnings: '' };

describe.each([false, true])('with little-endian %s', (little) => {
  test.each(FORMAT_CODES)('sample format %i is read', async (code) => {
    const sign = code < 10 ? -1 : 1;
    const signed = line.map((trace) => ({
      ...trace,
      samples: trace.samples.map((value, k) => (k % 2 ? sign * value : value)),
    }));
    expect(await read(fileBytes(signed, { code, little }))).toEqual({
      ...clean,
      samples: signed.map((trace) => trace.samples),
    });
  });

  const spellings = {
    SU: fileBytes(line, { little, su: true }),
    'a blank text header': fileBytes(line, { little, text: new Uint8Array(3200) }),
    'no sampling in the binary header': fileBytes(line, { little, binary: { 3217: 0, 3221: 0 } }),
    'no sampling in the traces': fileBytes(
      withWords(line, () => ({ 115: 0, 117: 0 })),
      { little },
    ),
    'a stale count in the traces': fileBytes(
      withWords(line, () => ({ 115: 462 })),
      { little },
    ),
    'extended text': fileBytes(line, { little, binary: { 3505: 1 }, extendedText: new Uint8Array(3200) }),
    'extended text of unknown length': fileBytes(line, {
      little,
      binary: { 3505: -1 },
      extendedText: Buffer.concat([Buffer.alloc(3200), text('((SEG: EndText))')]),
    }),
    'extended trace headers': fileBytes(extended, { little, binary: { 3501: 2, 3507: 1 } }),
    'the extended words': fileBytes(line, { little, binary: { 3501: 2, 3217: 0, 3221: 0, 3269: 21, 3273: 4000 } }),
    'an offset to the first trace': fileBytes(line, {
      little,
      binary: { 3501: 2, 3521: 3700 },
      extendedText: new Uint8Array(100),
    }),
    'a trailer': Buffer.concat([fileBytes(line, { little, binary: { 3501: 2, 3529: 1 } }), text('((SEG: EndText))')]),
    'trailers of unknown number': Buffer.concat([
      fileBytes(line, { little, binary: { 3501: 2, 3513: 24, 3529: -1 } }),
      text('end'),
    ]),
    'junk where revision 2 has words': fileBytes(line, { little, binary: { 3501: 0, 3269: 77, 3507: 3, 3529: 1 } }),
  };
  test.each(Object.entries(spellings))('a file with %s reads like a clean one', async (_, bytes) => {
    expect(await read(bytes)).toEqual(clean);
  });

  const lies: [RegExp, Uint8Array][] = [
    [/gives 50 samples/, fileBytes(line, { little, binary: { 3221: 50 } })],
    [/counts 2 extended text/, fileBytes(line, { little, binary: { 3505: 2 } })],
    [/but the file has 1/, fileBytes(line, { little, extendedText: text('forgotten') })],
    [/format code 5/, fileBytes(line, { little, code: 3, binary: { 3225: 5 } })],
    [/format code 0/, fileBytes(line, { little, code: 1, binary: { 3225: 0 } })],
    [/extended trace headers/, fileBytes(line, { little, binary: { 3501: 2, 3507: 1 } })],
    [/65.534 ms.*4 ms is used/, fileBytes(line, { little, binary: { 3217: -2 } })],
  ];
  test.each(lies)('a wrong header is overruled, with the warning %s', async (warning, bytes) => {
    expect(await read(bytes)).toEqual({ ...clean, warnings: expect.stringMatching(warning) });
  });

  test('an SU sample count that reads the same in both orders', () => {
    const traces = wavy.map(({ words, samples }) => ({ words, samples: [...samples, ...samples.slice(0, 57)] }));
    const { file } = openTraceFile(save(folder, fileBytes(traces, { little, su: true })));
    expect(file).toMatchObject({ samples: 0x0101, littleEndian: little, interval: 0.004 });
  });

  test('traces of mixed length are padded', async () => {
    const mixed = line.map(({ words, samples }, k) => ({ words, samples: samples.slice(0, k % 5 === 4 ? 13 : 21) }));
    const padded = mixed.map((trace) => [...trace.samples, ...Array(21 - trace.samples.length).fill(0)]);
    expect(await read(fileBytes(mixed, { little }))).toEqual({
      ...clean,
      samples: padded,
      warnings: expect.stringMatching(/differ in length/),
    });
  });
});

test('a sample count above 32767 is unsigned', () => {
  expect(openTraceFile(save(folder, fileBytes(smallLine(40000).slice(0, 2), { code: 8 }))).file.samples).toBe(40000);
});

test('mislabelled floats are read by their bits, unless the user insists', async () => {
  const asIbm = await read(fileBytes(wavy, { binary: { 3225: 1 } }));
  expect(asIbm.warnings).toMatch(/labelled IBM.*IEEE/);
  expect(asIbm.samples).toEqual(wavy.map((trace) => trace.samples));
  const asIeee = await read(fileBytes(wavy, { code: 1, binary: { 3225: 5 } }));
  expect(asIeee.samples[3][7]).toBeCloseTo(wavy[3].samples[7], 5);
  expect((await read(fileBytes(wavy, { binary: { 3225: 1 } }), { sampleFormat: 'ibm' })).samples).not.toEqual(
    asIbm.samples,
  );
  for (const code of [1, 5]) expect((await read(fileBytes(wavy, { code }))).warnings).toBe('');
});

test('unnormalised IBM numbers stay IBM', async () => {
  const fixedExponent = wavy.map(({ words, samples }) => ({
    words,
    samples: samples.map((value) => 0x46000000 + Math.round(2 ** 22 * Math.abs(value))),
  }));
  const found = await read(fileBytes(fixedExponent, { code: 2, binary: { 3225: 1 } }));
  expect(found.samples[1][0]).toBe(Math.round(2 ** 22 * Math.abs(wavy[1].samples[0])));
});

test.each([false, true])('a file cut anywhere gives its whole traces (SU: %s)', (su) => {
  const bytes = fileBytes(line, { su });
  for (let cut = 1; cut < 900; cut += 7) {
    const { file, faults } = openTraceFile(save(folder, bytes.subarray(0, -cut)));
    expect([file.samples, file.traceCount, faults.length]).toEqual([21, 24 - Math.ceil(cut / 324), cut % 324 ? 1 : 0]);
  }
});

test.each([
  ['lost in samples', 500, 900, [21]],
  ['lost across a header', 900, 1400, [21, 22]],
  ['lost into a header', 900, 1060, [21, 22]],
  ['gained', 500, 493, [21]],
])('after bytes %s, reading goes on at the next whole trace', async (_, from, to, damaged) => {
  for (const [su, at] of [
    [false, 3600 + 20 * 1040],
    [true, 20 * 1040],
  ] as const) {
    const bytes = fileBytes(wavy, { su, little: su });
    const found = await read(Buffer.concat([bytes.subarray(0, at + from), bytes.subarray(at + to)]));
    const expected = (await read(bytes)).samples.map((trace, k) => (damaged.includes(k + 1) ? trace.fill(0) : trace));
    expect(found.samples).toEqual(expected);
    expect(found.warnings).toMatch(new RegExp(`bytes in traces? ${damaged.join('-')}\\.`));
  }
});

test('a file that loses bytes near its start is still recognised', async () => {
  const bytes = fileBytes(wavy);
  const found = await read(Buffer.concat([bytes.subarray(0, 3900), bytes.subarray(3903)]));
  expect(found.samples.slice(1)).toEqual((await read(bytes)).samples.slice(1));
});

test.each([false, true])(
  'SU samples may be in the other byte order than their headers (little: %s)',
  async (little) => {
    const bytes = fileBytes(wavy, { su: true, little });
    const { samples } = await read(bytes);
    for (let at = 0; at < bytes.length; at += 1040) bytes.subarray(at + 240, at + 1040).swap32();
    expect(await read(bytes)).toMatchObject({ samples, warnings: expect.stringContaining('its samples are not') });
  },
);

test('what is not traces is refused with the reason', () => {
  expect(() => openTraceFile(save(folder, ''))).toThrow(/is empty/);
  expect(() => openTraceFile(save(folder, 'kind,id,x,y\n'.repeat(4000)))).toThrow(/no whole SEG-Y or SU trace/);
  expect(() => openTraceFile(save(folder, new Uint8Array(9000)))).toThrow(/no whole SEG-Y or SU trace/);
  expect(() => openTraceFile(folder)).toThrow(/is a folder/);
  expect(() => openTraceFile(`${folder}/absent`)).toThrow(/no such file/);
  expect(() => openTraceFile(save(folder, fileBytes(line, { binary: { 3225: 4 } })))).toThrow(/format 4/);
});

test('sizes past the limits are refused from the headers alone', async () => {
  const sparse = (binary: Record<number, number>, size: number) => {
    const path = save(
      folder,
      fileBytes(
        withWords(line, () => ({ 115: 0, 117: 0 })),
        { binary },
      ).subarray(0, 3840),
    );
    truncateSync(path, size);
    return path;
  };
  await expect(inspect(sparse({ 3501: 2, 3269: 2e6 }, 3600 + 8e6 + 240))).rejects.toThrow(
    /2000000 samples per trace; the limit/,
  );
  await expect(inspect(sparse({}, 3600 + 324 * 2e8))).rejects.toThrow(/200000000 traces; the limit/);
  const large = sparse({}, 3600 + 324 * 4e7);
  await expect(runJob({ pool: inlinePool, memory: '2GB' }, (job) => inspectSurvey(job, [large]))).rejects.toThrow(
    /--memory 3GB/,
  );
});

test('any damage gives a survey or an InputError', async () => {
  const originals = [
    fileBytes(line),
    fileBytes(extended, { binary: { 3501: 2, 3507: 1 } }),
    fileBytes(line, { su: true, little: true }),
  ];
  const inTraceHeader = fc.tuple(fc.nat(23), fc.nat(120)).map(([trace, byte]) => 3600 + 324 * trace + byte);
  const place = fc.oneof(
    fc.integer({ min: 3212, max: 3300 }),
    fc.integer({ min: 3500, max: 3532 }),
    fc.nat(240),
    inTraceHeader,
  );
  const damage = fc.array(fc.tuple(place, fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 127, 255))), {
    maxLength: 40,
    size: 'max',
  });
  const property = fc.property(
    fc.constantFrom(...originals),
    damage,
    fc.option(fc.nat(12000)),
    async (original, changes, length) => {
      const bytes = Buffer.from(original);
      for (const [at, value] of changes) bytes[at] = value;
      const opened = await inspect(save(folder, bytes.subarray(0, length ?? undefined))).catch((error: unknown) => {
        if (error instanceof InputError) return error;
        throw error;
      });
      if (opened instanceof InputError) return;
      const { survey } = opened;
      const { columns, rows, ofTrace, x } = survey.bins;
      expect(survey.live.every((trace) => ofTrace[trace] >= 0 && ofTrace[trace] < columns * rows)).toBe(true);
      expect(x.every(Number.isFinite) && samplesOf(survey).flat().every(Number.isFinite)).toBe(true);
    },
  );
  await fc.assert(property, {
    seed: Number(process.env.FUZZ_SEED ?? 3),
    numRuns: Number(process.env.FUZZ_RUNS ?? 120),
  });
});

test('headers are shown as they stand', () => {
  const ebcdic = Buffer.from('c340f140d38995854060404d9485a39985a25d', 'hex');
  const { file } = openTraceFile(save(folder, fileBytes(line, { little: true, text: ebcdic })));
  const headers = readFileHeaders(file);
  expect([headers.encoding, headers.text[0]]).toEqual(['EBCDIC', 'C 1 Line - (metres)']);
  expect(headers.binary.find(({ bytes }) => bytes === '3217-3218')?.value).toBe(4000);
  const ascii = readFileHeaders(openTraceFile(save(folder, fileBytes(line, { text: text('C 1 a@b') }))).file);
  expect([ascii.encoding, ascii.text[0]]).toEqual(['ASCII', 'C 1 a@b']);
  const { columns, rows } = readTraceHeaders([file, file], 23, 2);
  expect(rows.map((row) => row[columns.findIndex(({ bytes }) => bytes === '73-76')])).toEqual([115000, 100000]);
});
