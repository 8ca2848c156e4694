import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFileHeaders } from '../../../core/formats/segy/inspect-headers.ts';
import { createSegy, writeTraces } from '../../../core/formats/segy/write.ts';
import { temporaryFolder } from '../../support/job.ts';
import { inspect, samplesOf } from '../../support/segy.ts';
import { writeSegy } from '../../support/write-segy.ts';

const folder = temporaryFolder();
const time = { samples: 3, interval: 0.002, start: 0.0125 };
const data = Float32Array.of(1, 2, 3, 4, 5, 6);

test('words and samples land where the standard puts them', async () => {
  const path = join(folder, 'section.sgy');
  await writeSegy(path, [], { time }, data, { cdpX: [10.5, 684590.27], cdp: [7, 8], offset: 99.6 });
  const bytes = readFileSync(path);
  const second = bytes.subarray(3600 + 252);
  expect(bytes.length).toBe(3600 + 2 * 252);
  expect([3216, 3220, 3224, 3254, 3500].map((at) => bytes.readInt16BE(at))).toEqual([2000, 3, 5, 1, 0x100]);
  expect([0, 20, 36, 180].map((at) => second.readInt32BE(at))).toEqual([2, 8, 100, 68459027]);
  expect([70, 108, 114, 116, 214].map((at) => second.readInt16BE(at))).toEqual([-100, 125, 3, 2000, -10]);
  expect(second.readFloatBE(248)).toBe(6);
});

test('ranges of traces may be written in any order, at a sampling that needs revision 2', async () => {
  const fine = { samples: 3, interval: 1 / 48000, start: 0 };
  const target = createSegy(join(folder, 'ranges.sgy'), { time: fine, text: ['Línea\n1 → A', 'word '.repeat(20)] });
  for (const first of [1, 0]) {
    writeTraces(
      target,
      first,
      { count: 1, samples: 3, stride: 3, data: data.subarray(3 * first) },
      { receiverX: first + 1 },
    );
  }
  const { survey } = await inspect(target.path);
  expect(survey.time.interval).toBeCloseTo(fine.interval, 15);
  expect(samplesOf(survey).flat()).toEqual([...data]);
  const { text } = readFileHeaders(survey.files[0]);
  expect([text[0], text[2]]).toEqual(['C 1 Linea 1 ? A', 'C 3 word word word word word']);
});

test('a value that does not fit its word is refused, and leaves no file', async () => {
  const path = join(folder, 'far.sgy');
  await expect(writeSegy(path, [], { time }, data, { sourceX: 3e7 })).rejects.toThrow(/Source x 30000000 does not fit/);
  expect(existsSync(path)).toBe(false);
});
