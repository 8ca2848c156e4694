import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '../../../core/base/errors.ts';
import type { TextFile } from '../../../core/formats/text/decode.ts';
import { spsLookup } from '../../../core/formats/text/sps-lookup.ts';
import { parseSps } from '../../../core/formats/text/sps.ts';
import { parseStaticsTable } from '../../../core/formats/text/statics-table.ts';
import { parseStationTable } from '../../../core/formats/text/station-table.ts';
import { parseVelocityTable } from '../../../core/formats/text/velocity-table.ts';
import { spsText, textFile } from './texts.ts';

const STATIONS = 'kind,id,x_m,y_m,static_ms\nsource,1,10.5,20,-3\nreceiver,"a,b",30,40,2.25\n';

function spsNumbers(file: TextFile) {
  const sps = parseSps([file]);
  return [...sps.receivers.flatMap(({ x, y }) => [x, y]), spsLookup(sps)(77, 2)?.receiver ?? 0];
}
const velocityNumbers = (file: TextFile) =>
  parseVelocityTable(file).functions.flatMap(({ times, velocities }) => [...times, ...velocities]);

const CASES: [string, string, (file: TextFile) => number[]][] = [
  ['stations', STATIONS, (file) => parseStationTable(file).rows.flatMap(({ x, y, z }) => [x, y, z])],
  ['statics', STATIONS, (file) => parseStaticsTable(file).rows.map((row) => row.static || 0)],
  ['SPS 2', spsText('sps2'), spsNumbers],
  ['older SPS', spsText('older'), spsNumbers],
  ['velocity CSV', 'cdp;time (ms);v\n1;100;1500,5\n2;200;1600\n', velocityNumbers],
  ['HANDVEL', 'HANDVEL 1\n100 1500 200 1600\nHANDVEL 2\n100 1700\n', velocityNumbers],
  ['keyed velocities', 'CDP= 1\nTIME= 100 VEL= 1500\nCDP= 2\nTIME= 100 VEL= 1700\n', velocityNumbers],
  ['SU parameters', 'cdp=1,2\ntnmo=0.1 vnmo=1500\ntnmo=0.1 vnmo=1700\n', velocityNumbers],
];

const piece = fc.oneof(
  fc
    .constantFrom(...'\n\r\t\0 ,;"#=-.9e('.split(''), '', '1e308', '1e999', '9'.repeat(30))
    .map((text) => Buffer.from(text)),
  fc.uint8Array({ maxLength: 4 }),
);
const edits = fc.array(fc.tuple(fc.nat(1000), fc.nat(6), piece), { minLength: 1, maxLength: 4 });

test.each(CASES)('damaged %s give finite numbers or an InputError', async (_, sample, numbersOf) => {
  const outcomes = new Set<string>();
  await fc.assert(
    fc.property(edits, (changes) => {
      const bytes = changes.reduce((done, [place, cut, added]) => {
        const at = place % (done.length + 1);
        return Buffer.concat([done.subarray(0, at), added, done.subarray(at + cut)]);
      }, Buffer.from(sample));
      try {
        expect(numbersOf(textFile(bytes)).every(Number.isFinite)).toBe(true);
        outcomes.add('read');
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add('refused');
      }
    }),
    { seed: 5, numRuns: 400 },
  );
  expect(outcomes.size).toBe(2);
});
