import { expect, test } from 'vitest';
import {
  parseVelocityTable,
  velocityCsv,
  type VelocityTableOptions,
} from '../../../core/formats/text/velocity-table.ts';
import { textFile } from './texts.ts';

const parse = (text: string, options?: VelocityTableOptions) => parseVelocityTable(textFile(text), options);
const picks = (text: string, options?: VelocityTableOptions) =>
  parse(text, options).functions.map(({ cdp, times, velocities }) => [
    cdp,
    times.map((time) => Number(time.toFixed(6))),
    velocities.map(Math.round),
  ]);

const HANDVEL = 'HANDVEL 75\n100     1524    1500    3048\nHANDVEL 300\n250     1829\n';
const KEYED =
  'DESC=final\nPKEYNAME=CDP\n CDP= 75.0\n  TIME= 100.00 VEL= 5000.00\n  TIME=1500.00 VEL=10000.00\n CDP= 300.0\n  TIME= 250.00 VEL= 6000.00\n';
const SU = 'cdp=75,300 \\\ntnmo=0.1,1.5 \\\nvnmo=1524,3048 \\\ntnmo=0.25 \\\nvnmo=1829 \\\n';
const CSV = 'cdp,time_ms,velocity_m_s\n75,100,1524\n75,1500,3048\n300,250,1829\n';

test.each([
  HANDVEL,
  `Line 7 velocities\n* picked twice\n${HANDVEL.toLowerCase().replace(/l (\d+)/g, 'l\t$1\t300')}END\n`,
  HANDVEL.replace('1524 ', '1524,0 '),
  HANDVEL.replace(/ +/g, ','),
  KEYED,
  KEYED.replaceAll('.', ',').toLowerCase(),
  SU,
  `# picks\nsunmo < in.su smute=1.5 \\\n${SU.replace('0.1,', '0.1,\\\n')} > out.su`,
  CSV,
  'CMP;TWT (s);Vrms (km/s)\n75;1,5;3,048\n;0,1;1,524\n300;0,25;1,829',
  'Velocities in ft/s\ncdp time vel\n75 100 5000\n75 1500 10000\n300 250 6000',
])('the same picks come from spelling %#', (text) => {
  expect(picks(text)).toEqual([
    [75, [0.1, 1.5], [1524, 3048]],
    [300, [0.25], [1829]],
  ]);
});

test('every inferred unit is announced, and an option or a title ends the warning', () => {
  expect(parse(CSV).warnings).toEqual([]);
  expect(parse(KEYED).warnings).toEqual([expect.stringMatching(/reach 10000, so it was read as ft\/s/)]);
  expect(parse(HANDVEL).warnings).toEqual([expect.stringMatching(/in metres, so it was read as m\/s/)]);
  expect(picks(HANDVEL, { lengthUnit: 'ft' })[1]).toEqual([300, [0.25], [557]]);
  expect(parse(HANDVEL, { velocityUnit: 'm/s' }).warnings).toEqual([]);
  expect(parse('time,v_m_s\n1.2,2000').warnings).toEqual([expect.stringMatching(/read as s\./)]);
});

test.each([
  [HANDVEL.replace('    3048', ''), /line 1: .*2 times and 1 velocities/],
  [HANDVEL.replace('75', '75 1').replace('300', '300 2'), /line 3: .*two numbers/],
  [KEYED.replace('CDP= 300.0', 'XLINE= 3'), /line 6: "XLINE"/],
  [SU.replace('75,', ''), /1 cdp numbers, 2 tnmo lists/],
  [CSV.replace('time_ms', 'time_s'), /a time of 1500 s/],
  [CSV.replace('3048', '0'), /a velocity of 0 m\/s/],
  [CSV.replace('1500', '100'), /two velocities at time 100/],
  [CSV.replace('1829', ''), /line 4: "velocity_m_s" is blank/],
])('what cannot be a velocity function is refused: %#', (text, message) => expect(() => parse(text)).toThrow(message));

test('a written field reads back', () => {
  const field = [0, 512.25].map((x) => ({ x, y: 6e6, times: [0, 1.25], velocities: [1500.5, 2400 + x] }));
  expect(parse(velocityCsv(field))).toMatchObject({ functions: field, warnings: [] });
});

test('Vp/Vs is read from a column of it or of S velocities, and is written as the latter', () => {
  const field = [{ x: 0, y: 0, times: [0.5, 1], velocities: [2000, 3000], gammas: [2.5, 2] }];
  const spellings = [
    velocityCsv(field),
    'x,y,time_ms,Vp (m/s),Vp/Vs\n0,0,1000,3000,2\n0,0,500,2000,2.5',
    'x,y,time_ms,Vs (km/s),Vp (m/s)\n0,0,500,0.8,2000\n0,0,1000,1.5,3000',
  ];
  for (const text of spellings) expect(parse(text).functions).toMatchObject(field);
  expect(() => parse('time_ms,v_m_s,gamma\n0,2000,0.5')).toThrow(/line 2: Vp\/Vs comes to 0.5.*"gamma"/);
});
