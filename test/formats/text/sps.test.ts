import { expect, test } from 'vitest';
import { spsLookup } from '../../../core/formats/text/sps-lookup.ts';
import { spsPointFile, withSpsStatics } from '../../../core/formats/text/sps-write.ts';
import { parseSps } from '../../../core/formats/text/sps.ts';
import { card, SPS_WRITERS, spsText, textFile } from './texts.ts';

const read = (text: string) => parseSps([textFile(text)]);
const SOURCE = {
  index: 1,
  x: 500025.5,
  y: 6100000.2,
  elevation: 123.4,
  depth: 6.5,
  datum: 100,
  static: -0.012,
  uphole: 0.012,
};

test.each([
  ['sps2', '101.00', 2001],
  ['sps2', '7', 1],
  ['older', 'LINE 1A', 2001],
  ['older', '101', 1],
  ['older', '1', 1234561],
] as const)('the %s layout is told by its records: line %s, point %d', (layout, line, first) => {
  const sps = read(spsText(layout, line, first));
  expect(sps.sources).toEqual([{ ...SOURCE, line, point: first + 1 }]);
  const receivers = [1, 2, 3, 4].map((channel) => spsLookup(sps)(77, channel)?.receiver);
  expect(receivers).toEqual([3, 2, 1, undefined]);
});

test.each<[string, (text: string) => string]>([
  ['a stray leading space', (text) => text.replace(/^/gm, ' ')],
  ['no trailing spaces', (text) => text.replace(/ +$/gm, '')],
  ['decimal commas', (text) => text.replaceAll('.', ',')],
  ['small letters', (text) => text.toLowerCase()],
  ['a title, comments and a wrong version', (text) => `Survey of 2024\nH00 SPS001\n\n${text}\nC checked\nEOF`],
])('records read the same with %s', (_, respell) => {
  expect(read(respell(spsText('sps2')))).toEqual(read(spsText('sps2')));
});

test('the widened layout is read, in the unit of the header', () => {
  const factor = card({ 1: 'H201Factor to metre', 33: '0.30480061;' });
  const record = card({
    2: 'S4',
    25: '50071E1',
    35: '-9',
    39: '0.0',
    47: '0 0',
    52: '0.0',
    62: '1000.0',
    75: '2000.0',
    84: '30.0',
  });
  const { sources, unit } = read(`${factor}\n${record}`);
  expect(unit).toBe('ft');
  expect(sources[0]).toMatchObject({ line: '4', point: 5007, static: -0.009, x: expect.closeTo(304.80061, 6) });
});

test('a damaged record is named with its columns', () => {
  expect(() => read(spsText('older').replace('500050.0', '5000S0.0'))).toThrow(/line 4: columns 47-55 \(x\)/);
  expect(() => read(spsText('older').replace(/(500075.0 6100).*/, '$1'))).toThrow(/line 5: .*cut short/);
  expect(() => read(spsText('older').replace('   1   31', '   1   41'))).toThrow(/line 6: 4 channels do not fit/);
});

test('a record number that two shots share needs the source point', () => {
  const { point, relation } = SPS_WRITERS.older;
  const second = [
    point({ kind: 'S', line: '101', point: 9, x: 1, y: 2 }),
    relation(77, '101', 9, [1, 1], [2001, 2001]),
  ];
  const lookup = spsLookup(read([spsText('older'), ...second].join('\n')));
  expect(() => lookup(77, 1)).toThrow(/record 77 to more than one shot/);
  expect(lookup(77, 1, 9)).toEqual({ source: 1, receiver: 0 });
});

test.each(['sps2', 'older'] as const)('new statics change nothing else in %s records', (layout) => {
  const before = spsText(layout);
  const after = withSpsStatics(textFile(before), { S: [0.0075], R: [-0.1044, undefined, 0.002, 0.003] });
  const [note, ...records] = after.split('\n');
  expect(note).toMatch(/^H26 Statics: ms, added/);
  expect(records.join('\n')).toBe(before.replace('G1 -12', 'G1   8').replace('G1   0', 'G1-104'));
  expect(() => withSpsStatics(textFile(before), { S: [-1], R: [] })).toThrow(/"-1000" does not fit/);
});

test('a new file reads back', () => {
  const { sources } = read(spsText('sps2'));
  expect(read(spsPointFile('S', sources, 'm'))).toMatchObject({
    sources: [{ ...sources[0], line: '101.00' }],
    unit: 'm',
  });
});

test("a reader that follows the standard's formats finds every real number", () => {
  const [point] = read(spsText('sps2')).sources;
  const high = { ...point, elevation: 3976.4 * 0.3048, depth: 120 * 0.3048, x: 12_345_678 * 0.3048 };
  const record = spsPointFile('S', [high], 'ft').trimEnd().split('\n').at(-1)!;
  // Fortran's Fw.d supplies the point where a field has none.
  const real = (first: number, last: number, decimals: number) => {
    const text = record.slice(first - 1, last);
    return Number(text) / (text.includes('.') ? 1 : 10 ** decimals);
  };
  expect([real(2, 11, 2), real(31, 34, 1), real(47, 55, 1), real(66, 71, 1)]).toEqual([101, 120, 12_345_678, 3976.4]);
});
