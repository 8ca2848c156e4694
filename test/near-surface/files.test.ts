import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readFirstBreaks, writeFirstBreaks } from '../../core/near-surface/first-breaks/files.ts';
import { setPick } from '../../core/near-surface/first-breaks/first-breaks.ts';
import { temporaryFolder } from '../support/job.ts';
import { fileBytes, inspect, save, smallLine, withWords } from '../support/segy.ts';
import { makeSurvey } from '../support/surveys.ts';
import { rawLine, truePicks } from './support.ts';

const folder = temporaryFolder();
const crooked = await rawLine(folder, { shots: 4, channels: 12 });
const alongX = await makeSurvey(folder, 'flat', { shots: 4, channels: 12 });
const area = await makeSurvey(folder, 'raw-3d', { shots: 8, channels: 16, samples: 126 });

function read(name: string, text: string | Buffer, made = alongX) {
  const [path, warnings] = [join(folder, name), [] as string[]];
  writeFileSync(path, text);
  return { ...readFirstBreaks(path, made.opened, {}, (warning) => warnings.push(warning)), warnings };
}

test.each([
  ['line.csv', crooked],
  ['line.sgt', crooked],
  ['area.SGT', area],
])('picks come back from %s', async (name, made) => {
  const picks = truePicks(made);
  setPick(picks, 2, NaN);
  // As the picker leaves dead traces.
  for (const trace of picks.times.keys()) if (!made.survey.live.includes(trace)) picks.times[trace] = NaN;
  picks.quality[5] = 0.5;
  const hasNoRay = (trace: number) => !name.endsWith('.csv') && made.survey.offset[trace] < 0.001;
  await writeFirstBreaks(join(folder, name), made.opened, picks, []);
  const back = read(name, readFileSync(join(folder, name)), made);
  expect([...back.times]).toEqual(
    Array.from(picks.times, (time, trace) => (Number.isNaN(time) || hasNoRay(trace) ? NaN : expect.closeTo(time, 5))),
  );
  expect(back.warnings).toEqual([]);
  if (name.endsWith('.csv')) expect([back.quality[5], back.edited[2], back.edited[5]]).toEqual([0.5, 1, 0]);
  await expect(writeFirstBreaks(made.path, made.opened, picks, [made.path])).rejects.toThrow(made.path);
});

const { source, receiver } = alongX.survey.stations;
const [shotX, firstX, secondX] = [source.x[source.ofTrace[0]], ...[0, 1].map((k) => receiver.x[receiver.ofTrace[k]])];
const sgt = (picks: string, x = firstX) => `3 # points\n#x y\n${shotX} 606.7\n${x}\t605\n${secondX} 604\n${picks}\n`;

test.each([
  ['a.csv', 'trace,time_ms\n1,120.5\n2,\n'],
  ['a.csv', '\ufeffTrace;Pick (s)\r\n1;0,1205\r\n'],
  ['a.csv', Buffer.from('\ufeffTrace\tFirst break [ms]\n1\t120.5\n', 'utf16le')],
  ['a.csv', 'trace,time\n1,120.5\n'],
  ['a.csv', 'trace,time\n1,0.1205\n'],
  ['a.txt', 'FFID CHAN FB_PICK(ms)\n1 1 120.5\n'],
  ['a.csv', 'shot,channel,time_ms\n1,1,120.5\n'],
  ['a.csv', 'trace,source,time_ms\n1,A7,120.5\n'],
  ['a.sgt', sgt('1 # measurements\n#s g t\n1 2 0.1205')],
  ['picks.dat', sgt('1 # measurements\n#s g t\n1 2 0.1205')],
  ['a.sgt', sgt('2\n# g s err t valid\n2 1 0.001 1.205e-1 1\n3 1 0.001 0.2 0\n0')],
  ['a.sgt', sgt('1\n\n1 2 0.1205 # good').replaceAll('\n', '\r\n')],
])('other spellings give the same pick (%#)', (name, text) => {
  const { times, quality, edited } = read(name, text);
  expect([times[0], times[1], quality[0], edited[0]]).toEqual([Math.fround(0.1205), NaN, 1, 1]);
});

test.each([
  ['a.csv', 'ffid,channel,time_ms\n9,1,120\n', /line 2: .*no live trace by record and channel/],
  ['a.csv', 'trace,source,time_ms\n1,1,120\n13,3,120\n', /line 3: its source is 3, but trace 13 is of source 2/],
  ['a.csv', 'trace,source,time_ms\n1,A,120\n13,A,120\n', /line 3: its source is a, but trace 13/],
  ['a.csv', 'trace,time_s\n1,120\n', /line 2: .*past the end of the record/],
  ['a.csv', 'trace,time_ms\n0,120\n', /line 2: there is no trace 0.*from 1 to 48/],
  ['a.csv', 'trace,time_ms\n1,120\n1,130\n', /line 3: .*another pick on line 2/],
  ['a.csv', 'trace,offset_m,time_ms\n1,900,120\n', /line 2: .*another survey/],
  ['a.sgt', sgt('2\n#s g t\n1 2 0.1'), /line 6: it promises 2 picks, and 1 follow/],
  ['a.sgt', sgt('1\n#s g t\n1 4 0.1'), /line 8: .*from 1 to 3/],
  ['a.sgt', sgt('1\n#s g t\n1 2 0,1'), /line 8: "0,1" is not a number/],
  ['a.sgt', sgt('1\n#s g t\n1 2 0.1', 99999), /line 8: .*no live trace/],
])('a wrong file is refused by its line (%#)', (name, text, message) => {
  expect(() => read(name, text)).toThrow(message);
});

test('a marker for no pick is no time, and is told of', () => {
  const { times, warnings } = read('a.csv', 'trace,time_ms\n1,-1\n2,0\n3,80\n');
  expect([...times.subarray(0, 3)]).toEqual([NaN, NaN, Math.fround(0.08)]);
  expect(warnings).toEqual([expect.stringMatching(/line 2: 2 times of zero or less/)]);
});

test('traces that are counted afresh in each record are its channels', () => {
  const { times } = read('a.csv', 'ffid,trace,time_ms\n1,2,80\n3,2,90\n');
  expect([times[1], times[25]]).toEqual([0.08, 0.09].map(Math.fround));
});

test('for pyGIMLi, a buried shot is at the surface with its uphole time added, and has no pick at its own point', async () => {
  const buried = withWords(smallLine(64), () => ({ 41: 100, 45: 100, 49: 8, 95: 10 }));
  const opened = await inspect(save(folder, fileBytes(buried)));
  const times = opened.survey.offset.map((offset) => 0.01 + offset / 2000);
  const path = join(folder, 'buried.sgt');
  await writeFirstBreaks(path, opened, { ...truePicks(alongX), times }, []);
  const rows = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((row) => row.split('#')[0].trim().split(' ').map(Number));
  expect(rows.slice(2, 9)).toEqual([1000, 1025, 1050, 1075, 1100, 1125, 1150].map((x) => [x, 100]));
  const picks = rows.slice(11);
  expect([rows[9][0], picks.length, picks.filter(([s, g]) => s === g)]).toEqual([21, 21, []]);
  // At 25 m the direct wave at 800 m/s comes first, and at 150 m the head wave.
  expect([picks[0][2], picks[5][2]]).toEqual([0.03125, 0.095]);
  const back = readFirstBreaks(path, opened, {}, (warning) => expect.fail(warning)).times;
  expect([back[0], back[5]]).toEqual([0.0225, 0.085].map((time) => expect.closeTo(time, 6)));
});
