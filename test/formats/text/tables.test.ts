import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { csvText } from '../../../core/formats/text/csv.ts';
import { MAX_LINE_LENGTH } from '../../../core/formats/text/decode.ts';
import { parseStaticsTable, type StaticsTableOptions } from '../../../core/formats/text/statics-table.ts';
import { parseStationTable } from '../../../core/formats/text/station-table.ts';
import { textFile } from './texts.ts';

const CLEAN = 'kind,id,x_m,static_ms\nsource,Ré1,1250.5,-8.125\nreceiver,102,2500,12\n';
const EXPECTED = [
  ['source', 'Ré1', 1250.5, -8.125],
  ['receiver', '102', 2500, 12],
];

const read = (content: string | Buffer, options?: StaticsTableOptions) =>
  parseStaticsTable(textFile(content), options).rows.map((row) => [
    row.kind,
    row.id,
    Number(row.x.toFixed(2)),
    Number((1000 * row.static).toFixed(6)),
  ]);
const retitled = (header: string) => CLEAN.replace(/.*/, header);
const utf32 = (text: string) => Buffer.from(Uint32Array.from(text, (letter) => letter.codePointAt(0)!).buffer);
const european = CLEAN.replaceAll(',', ';').replaceAll('.', ',');

test.each<[string, string | Buffer]>([
  ['clean', CLEAN],
  ['UTF-8 with a mark', `\ufeff${CLEAN}`],
  ['UTF-16 with a mark', Buffer.from(`\ufeff${CLEAN}`, 'utf16le')],
  ['big-endian UTF-16 without', Buffer.from(CLEAN, 'utf16le').swap16()],
  ['UTF-32', utf32(`\ufeff${CLEAN}`)],
  ['Windows-1252', Buffer.from(CLEAN, 'latin1')],
  ['DOS', `${CLEAN.replaceAll('\n', '\r\n')}\x1a`],
  ['old Mac', CLEAN.replaceAll('\n', '\r')],
  ['tabs', CLEAN.replaceAll(',', '\t')],
  ['aligned with spaces', 'Kind    Station No  X (m)   Static (ms)\nS  Ré1 1250.5  -8.125\nR  102 2500  12'],
  ['bars and a rule', CLEAN.replaceAll(',', ' | ').replace('\n', '\n---|---|---|---\n')],
  ['semicolons and decimal commas', `sep=;\n${european}`],
  ['points between thousands', european.replace('1250', '1.250').replace('2500', '2.500')],
  ['commas between thousands', CLEAN.replace('1250.5', '"1,250.5"').replace('2500', '"2,500"')],
  ['spaces between thousands', european.replace('1250', '1\u202f250').replace('2500', '2 500')],
  ['quotes and padding', CLEAN.replace(/[^,\n]+/g, '"$&"').replaceAll(',', ', ')],
  ['titles, blanks and a total', `Statics, line 7,,\n"# by id, x",,,\n\n${CLEAN},,,\nTotal,,,3.875\nEnd of list\n`],
  ['a commented header', `# ${CLEAN}# a "remark\n`],
  ['a repeated header', CLEAN.replace('receiver', 'kind,id,x_m,static_ms\nreceiver')],
  ['other names and cases', retitled('TYPE,Station,Easting [metres],StaticMs').replace('source', 'SHOT')],
  ['a row of units', retitled('kind,id,x,statics\n,,(m),(msec)')],
  ['units in the cells', 'kind,id,x,static\nsource,Ré1,1250.5 m,-8.125 ms\nreceiver,102,2500m,12ms'],
  ['seconds and feet', 'kind,id,x_ft,static_s\nsource,Ré1,4102.690,-8.125E-3\nreceiver,102,8202.1,.012'],
  ['delays', 'kind,id,x_m,delay_ms\nsource,Ré1,1250.5,+8.125\nreceiver,102,2500,\u221212'],
  ['a negative in brackets', CLEAN.replace('-8.125', '(8.125)')],
  ['an empty first column', CLEAN.replace(/^(?=.)/gm, ',')],
  ['a column for each side', 'station,x_m,source static (ms),receiver static (ms)\nRé1,1250.5,-8.125,\n102,2500,,12'],
])('a table reads the same as: %s', (_, content) => expect(read(content)).toEqual(EXPECTED));

test.each<[string | Buffer, RegExp]>([
  ['', /is empty/],
  ['1,2,3\n4,5,6', /no header row.*kind,id,x_m/],
  ['kind,id,x_m,static_ms\n', /no rows/],
  [CLEAN.replace('12\n', '12,5\n'), /line 3: it has 5 cells.*semicolons/],
  [CLEAN.replace('12\n', '1O\n'), /line 3: "1O" under "static_ms"/],
  [CLEAN.replace('12\n', '12 s\n'), /line 3: "12 s"/],
  [CLEAN.replace('1250.5', 'inf'), /line 2: "inf"/],
  [CLEAN.replace('1250.5', 'm'), /line 2: "m"/],
  [`${CLEAN}receiver 103 2525 7`, /line 4/],
  [CLEAN.replace('receiver', 'well'), /line 3: "well" is not a kind/],
  [CLEAN.replace('102', '"102'), /line 3: a quotation mark/],
  [retitled('kind,id,static_ms,Static (ms)'), /name the same column/],
  [retitled('kind,id,x (degrees),static_ms'), /in degrees/],
  [retitled('kind,id,x_m,static_s'), /line 2: a static of -8.125 s/],
  ['kind id x_m static_ms\nsource 1 8', /line 2: it has 3 cells/],
  ['kind,id,static\nsource,1,0.012', /may be in s or in ms/],
  ['kind;id;x_m;static_ms\nsource;1;1,250;3', /line 2: "1,250" may have decimals or thousands/],
  ['kind,id,static_ms,polarity\nsource,1,3,2', /polarity/],
  [Buffer.from('PK\x03\x04'), /workbook/],
  [Buffer.from([1, 2, 3, 0, 4, 5, 6, 7, 8, 9, 10, 11]), /not a text file/],
  [CLEAN + '\n'.repeat(1_000_000), /more than 1000000 rows/],
  ['x'.repeat(MAX_LINE_LENGTH + 1), /line 1: it is over/],
])('what is wrong or ambiguous is refused: %#', (content, message) => expect(() => read(content)).toThrow(message));

test('options settle what a table leaves open', () => {
  const open = 'kind;id;x;static\nsource;1;1,250;0,125';
  expect(read(open, { timeUnit: 's', sign: 'delay' })).toEqual([['source', '1', 1.25, -125]]);
  expect(read(open.replace('0,125', '3'), { decimal: 'point', lengthUnit: 'ft' })).toEqual([['source', '1', 381, 3]]);
  const cyrillic = Buffer.concat([Buffer.from('kind,static_ms,id\nsource,1,'), Buffer.from([0xcf, 0xc2])]);
  expect(parseStaticsTable(textFile(cyrillic, 'windows-1251')).rows[0].id).toBe('ПВ');
  expect(parseStaticsTable(textFile(cyrillic)).warnings.join()).toMatch(/read as windows-1252/);
});

test('"statics" is not "static" in seconds, and an inferred unit is announced', () => {
  const { rows, warnings } = parseStaticsTable(textFile('kind,id,statics\nsource,1,4'));
  expect([rows[0].static, warnings.join()]).toEqual([0.004, expect.stringMatching(/read as ms/)]);
});

test('a station table gives metres and seconds, with lengths in the unit of x', () => {
  const text = 'Type,Point,FFID,Easting (ft),Northing,Elev,Uphole (ms)\nS,7,12,1000,2000,100,15\nR,8,,10,20,,';
  const { rows, unit } = parseStationTable(textFile(text));
  expect(unit).toBe('ft');
  expect(rows[0]).toMatchObject({ kind: 'source', id: '7', record: 12, x: 304.8, y: 609.6, z: 30.48, uphole: 0.015 });
  expect(rows[1]).toMatchObject({ kind: 'receiver', record: undefined, z: NaN, fileLine: 3 });
  expect(() => parseStationTable(textFile(text.replace(',20,', ',,')))).toThrow(/line 3: "Northing" is blank/);
});

test('any name stays text in a spreadsheet, and reads back the same', async () => {
  const name = fc
    .string({ unit: fc.constantFrom(...'=+-@\'",;#a1 é'.split('')), minLength: 1 })
    .filter((text) => text === text.trim());
  await fc.assert(
    fc.property(name, (id) => {
      const text = csvText(
        [`from a,${id}`],
        [
          ['kind', 'id', 'static_ms'],
          ['source', id, '-1'],
        ],
      );
      const [note, , row] = text.split('\n');
      expect(note).not.toMatch(/[,;]/);
      if (!/^[+-]\d+$/.test(id)) expect(row).not.toMatch(/^source,"?[=+\-@]/);
      expect(parseStaticsTable(textFile(text)).rows[0].id).toBe(id);
    }),
    { seed: 1, numRuns: 200, examples: [['=1+1'], ["'=1"], ['="7"']] },
  );
});
