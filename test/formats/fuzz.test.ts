// Whatever has happened to a recorder's file, it is read or refused by name: no internal fault, and no hang.
import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../core/base/errors.ts';
import { temporaryFolder } from '../support/job.ts';
import { seg2Record } from '../support/seg2.ts';
import { segdRecord } from '../support/segd.ts';
import { inspect, samplesOf, save } from '../support/segy.ts';

const folder = temporaryFolder();
const traces = [1, 2, 3, 4].map((point) => ({ samples: [1, -2, 3, -4, 5, -6, 7, point], point, place: [point, 5, 9] }));
const segd = (options: object) =>
  Buffer.concat([1, 2].map((number) => segdRecord([{ type: 2, traces }, { traces }], { ...options, number })));
const strings = (channel: number) => ['DELAY -0.001', 'SOURCE_LOCATION 1 2 3', `RECEIVER_LOCATION ${5 * channel} 2 3`];

const mishaps = fc.array(
  fc.record({
    kind: fc.constantFrom('set', 'set', 'set', 'fill', 'drop', 'add', 'cut'),
    // Most go to the first headers, where one byte does most harm.
    at: fc.oneof(fc.noBias(fc.nat(200)), fc.noBias(fc.nat(5000))),
    value: fc.oneof(fc.constantFrom(0, 255, 0x99, 0x39), fc.noBias(fc.nat(255))),
    length: fc.integer({ min: 1, max: 100 }),
  }),
  { minLength: 1, maxLength: 4 },
);

test.each([
  ['SEG-D revision 1', segd({ revision: 1, extensions: 0 })],
  ['SEG-D revision 2', segd({ maker: 13, extensions: 2, source: { line: 1, point: 2 } })],
  ['SEG-D revision 3', segd({ revision: 3, trailer: 1, source: { line: 1, point: 2 } })],
  ['SEG-2', seg2Record(strings)],
  ['20-bit SEG-2', seg2Record(strings, { code: 3, little: false })],
])('damaged %s', async (_, whole) => {
  const property = fc.asyncProperty(mishaps, async (changes) => {
    let bytes = Buffer.from(whole);
    for (const { kind, at: place, value, length } of changes) {
      const at = place % (bytes.length || 1);
      const added = Buffer.alloc({ set: 1, fill: length, add: length, drop: 0, cut: 0 }[kind], value);
      const lost = { set: 1, fill: length, add: 0, drop: length, cut: bytes.length }[kind];
      bytes = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + lost)]);
    }
    const path = save(folder, bytes);
    try {
      const { survey } = await inspect(path);
      expect(samplesOf(survey).every((samples) => samples.every(Number.isFinite))).toBe(true);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(error.message).toContain(path);
    }
  });
  await fc.assert(property, { seed: 26, numRuns: 60 });
});
