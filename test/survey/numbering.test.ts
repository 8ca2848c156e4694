import { expect, test } from 'vitest';
import { binName, binNumber, nearestBin } from '../../core/survey/numbering.ts';
import { temporaryFolder } from '../support/job.ts';
import { fileBytes, inspect, save, smallLine, withWords, type Words } from '../support/segy.ts';

const folder = temporaryFolder();

async function cdpsOf(cdp: (words: Words) => number, options = {}) {
  const traces = withWords(smallLine(), (words) => ({ 21: cdp(words) }));
  const { bins } = (await inspect(save(folder, fileBytes(traces)), options)).survey;
  return Array.from(bins.x, (_, bin) => binNumber(bins, 'cdp', bin));
}
const binOf = (words: Words) => (words[73] + words[81] - 202500) / 2500;
const run = (first: number, step: number) => Array.from({ length: 12 }, (_, k) => first + step * k);

test("bins take the survey's CDP numbers, unless those do not follow the midpoints", async () => {
  expect(await cdpsOf((words) => 2001 + binOf(words))).toEqual(run(2001, 1));
  expect(await cdpsOf((words) => 900 - 2 * binOf(words))).toEqual(run(900, -2));
  expect(await cdpsOf((words) => words[13])).toEqual(run(1, 1));
  expect(await cdpsOf(() => 7)).toEqual(run(1, 1));
  const coarse = await cdpsOf((words) => 2001 + binOf(words), { cmpSpacing: 37.5 });
  expect(coarse.slice(1, 4)).toEqual([2004, 2007, 2010]);
});

test('a grid takes its inlines and crosslines, whichever way they run', async () => {
  const traces = Array.from({ length: 6 * 48 }, (_, trace) => {
    const [shot, channel] = [Math.floor(trace / 48), trace % 48];
    const [sx, sy, rx, ry] = [100, 50 * shot, 50 * (channel % 12), 100 * Math.floor(channel / 12)];
    const words = { 73: sx, 77: sy, 81: rx, 85: ry, 189: 500 - (sx + rx) / 50, 193: 1000 + (sy + ry) / 25 };
    return { words, samples: [1, 2, trace] };
  });
  const { bins } = (await inspect(save(folder, fileBytes(traces)), { binning: 'grid' })).survey;
  expect(binName(bins, bins.ofTrace[61])).toBe('inline 497, crossline 1006');
  expect(nearestBin(bins, { inline: 497, crossline: 1006 })).toBe(bins.ofTrace[61]);
});
