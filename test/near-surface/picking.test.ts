import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { median } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { reciprocalMisfit } from '../../core/near-surface/first-breaks/agreement.ts';
import { setPick } from '../../core/near-surface/first-breaks/first-breaks.ts';
import { pickFirstBreaks } from '../../core/near-surface/first-breaks/pick.ts';
import { doubtAboutPicks, looksRawTask } from '../../core/near-surface/first-breaks/raw.ts';
import { snapToTrace } from '../../core/near-surface/first-breaks/snap.ts';
import { pickingParameters } from '../../core/near-surface/parameters.ts';
import { inline, temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { rawLine, truePicks, type Made } from './support.ts';

const folder = temporaryFolder();
const pick = ({ survey }: Made, given = {}, earlier?: ReturnType<typeof truePicks>) =>
  inline((job) => pickFirstBreaks(job, survey, pickingParameters.parse(given), earlier));

/** In periods of the source. */
function errorsOf(made: Made, times: Float32Array, traces: Iterable<number> = made.survey.live) {
  const errors = Array.from(traces, (trace) => (times[trace] - made.onsets[trace]) * made.model.frequency);
  const bias = median(errors.filter(Number.isFinite));
  return { bias, close: errors.filter((error) => Math.abs(error - bias) < 0.1).length / errors.length };
}

test.each([
  ['an impulsive source', {}],
  ['vibroseis', { sourceKind: 'vibroseis' }],
  ['stations 1 m apart', { spacing: 1, frequency: 300 }],
  ['stations 50 m apart, and buried charges', { spacing: 50, chargeDepth: 12 }],
  ['stations 50 m apart, where a common shot time could hide the nearest arrivals', { spacing: 50, seed: 2 }],
  ['weak arrivals under a strong air wave', { firstBreaks: 4, airWave: { peak: 10, velocity: 340 } }],
] as const)('first breaks are picked with no parameter: %s', async (_, changes) => {
  const made = await rawLine(folder, changes);
  const picks = await pick(made);
  const { bias, close } = errorsOf(made, picks.times);
  expect(picks.zeroPhase).toBe('sourceKind' in changes);
  expect(Math.abs(bias)).toBeLessThan(picks.zeroPhase ? 0.02 : 0.1);
  expect(close).toBeGreaterThan(0.98);
  expect(looksRawTask.run(made.survey)).toBe(true);
  expect(doubtAboutPicks(made.survey, picks)).toBeUndefined();
});

test('a 3D survey is picked', async () => {
  const made = await makeSurvey(folder, 'raw-3d', { shots: 24, channels: 64, samples: 126 });
  expect(errorsOf(made, (await pick(made)).times).close).toBeGreaterThan(0.97);
});

test('reversed, mistimed and misplaced stations are picked on their own first breaks', async () => {
  const faults = { mistimedShots: [{ station: 5, late: 0.07 }], misplacedSources: [{ station: 12, x: 50 }] };
  const made = await rawLine(folder, { ...faults, reversedReceivers: 3 });
  const { times } = await pick(made);
  const { live, stations } = made.survey;
  const { bias } = errorsOf(made, times);
  for (const traces of [
    live.filter((trace) => made.truth.polarity.receiver[stations.receiver.ofTrace[trace]] < 0),
    live.filter((trace) => stations.source.ofTrace[trace] === 5),
    live.filter((trace) => stations.source.ofTrace[trace] === 12),
  ]) {
    const own = errorsOf(made, times, traces);
    expect(own.bias).toBeCloseTo(bias, 1);
    expect(own.close).toBeGreaterThan(0.8);
  }
});

test('a record that was padded with zeros is not picked where its noise starts, and noise gets a low quality', async () => {
  const made = await rawLine(folder, { firstBreaks: 4, mistimedShots: [{ station: 8, late: 0.08 }] });
  const { live, stations, time } = made.survey;
  const bytes = readFileSync(made.path);
  const samplesOf = (trace: number) =>
    bytes.subarray(3840 + trace * (240 + 4 * time.samples)).subarray(0, 4 * time.samples);
  const padded = live.filter((trace) => stations.source.ofTrace[trace] === 8);
  for (const trace of padded) samplesOf(trace).fill(0, 0, 80);
  const noisy = live.filter((trace) => stations.source.ofTrace[trace] === 14 && trace % 4 === 0);
  for (const trace of noisy) {
    for (let k = 0; k < time.samples; k++) samplesOf(trace).writeFloatBE(Math.sin(trace + 1.7 * k * k), 4 * k);
  }
  writeFileSync(made.path, bytes);
  const { times, quality } = await pick(made);
  expect(errorsOf(made, times, padded)).toMatchObject({ bias: expect.closeTo(0.05, 1), close: expect.closeTo(1, 0.5) });
  expect(median(noisy.map((trace) => 100 * quality[trace]))).toBeLessThan(55);
  expect(median(quality)).toBeGreaterThan(0.8);
});

test("picking again keeps the user's picks and deletions, and refuses a frequency that the records cannot hold", async () => {
  const made = await rawLine(folder, { shots: 8 });
  const earlier = truePicks(made);
  setPick(earlier, 3, 0.25);
  setPick(earlier, 4, NaN);
  const { times, edited } = await pick(made, {}, earlier);
  expect([times[3], times[4], edited[3], edited[5]]).toEqual([0.25, NaN, 1, 0]);
  expect(times[5]).not.toBe(earlier.times[5]);
  await expect(pick(made, { firstBreakFrequency: 400 })).rejects.toThrow(/400 Hz.*--first-break-frequency between/);
});

test('reflections alone do not look raw, and their picks are doubted', async () => {
  const made = await makeSurvey(folder, 'flat', { shots: 16 });
  expect(looksRawTask.run(made.survey)).toBe(false);
  expect(doubtAboutPicks(made.survey, await pick(made))).toMatch(/no first breaks/);
});

test('a stack is refused, and muted records are doubted', async () => {
  const made = await rawLine(folder, { shots: 8 });
  const stacked = { ...made, survey: { ...made.survey, offset: made.survey.offset.map(() => 0) } };
  await expect(pick(stacked)).rejects.toThrow(/at one place.*--sps/);
  const bytes = readFileSync(made.path);
  for (let at = 3840; at < bytes.length; at += 240 + 4 * made.survey.time.samples) bytes.fill(0, at, at + 16);
  writeFileSync(made.path, bytes);
  expect(doubtAboutPicks(made.survey, truePicks(made))).toMatch(/mute/);
  expect(looksRawTask.run(made.survey)).toBe(false);
});

/** The line with each trace made anew from the periods since its true onset. */
async function lineOf(shape: (periods: number, trace: number) => number) {
  const made = await rawLine(folder, { shots: 12 });
  const [bytes, { time, live }] = [readFileSync(made.path), made.survey];
  const random = createRandom(5);
  for (const trace of live) {
    for (let k = 0; k < time.samples; k++) {
      const value =
        shape((k * time.interval - made.onsets[trace]) * made.model.frequency, trace) + 0.004 * random.normal();
      bytes.writeFloatBE(value, 3840 + trace * (240 + 4 * time.samples) + 4 * k);
    }
  }
  writeFileSync(made.path, bytes);
  return made;
}

/** Half sines of these heights. */
const lobes = (heights: number[], periods: number) =>
  (heights[Math.floor(2 * periods)] ?? 0) * Math.abs(Math.sin(2 * Math.PI * periods));

test.each([1, -1])(
  'a first lobe of a fifth of the next is picked, unless the user passes over it (polarity %i)',
  async (sign) => {
    const made = await lineOf((periods) => sign * lobes([-0.2, 1, -0.8, 0.3], periods));
    expect(errorsOf(made, (await pick(made)).times)).toMatchObject({
      bias: expect.closeTo(0, 0.8),
      close: expect.closeTo(1, 1),
    });
    expect(errorsOf(made, (await pick(made, { leastLobe: 50 })).times).bias).toBeCloseTo(0.5, 0.8);
  },
);

test('picks snap to a peak or a trough, as a whole or one at a time', async () => {
  const made = await lineOf((periods) => lobes([-0.7, 1, -0.5], periods));
  for (const [snap, periods] of [
    ['trough', 0.25],
    ['peak', 0.75],
  ] as const) {
    const picks = await pick(made, { snap });
    expect(errorsOf(made, picks.times)).toEqual({ bias: expect.closeTo(periods, 1), close: expect.closeTo(1, 1) });
    const top = made.onsets[40] + periods / made.model.frequency;
    expect(snapToTrace(made.survey, 40, top + 0.005, picks.period, snap)).toBeCloseTo(top, 2.7);
  }
});

test('a guide and a window lead the picker past an earlier event, within a range of offsets', async () => {
  const made = await lineOf((periods) => lobes([-0.7, 1, -0.5], periods) + lobes([-0.7, 1, -0.5], periods - 5));
  const { offset, live } = made.survey;
  const later = (metres: number) =>
    1000 *
    (median(live.filter((k) => Math.abs(offset[k] - metres) < 20).map((k) => 1e6 * made.onsets[k])) / 1e6 +
      5 / made.model.frequency);
  const guide = [100, 400].map((metres) => `${metres}:${later(metres).toFixed(0)}`).join(',');
  const { times } = await pick(made, { guide, searchWindow: 45, pickMinOffset: 100, pickMaxOffset: 400 });
  const inRange = live.filter((trace) => offset[trace] >= 100 && offset[trace] <= 400);
  expect(errorsOf(made, times, inRange)).toEqual({ bias: expect.closeTo(5, 0.5), close: expect.closeTo(1, 1) });
  expect(times.filter(Number.isFinite).length).toBeLessThanOrEqual(inRange.length);
  await expect(pick(made, { pickMinOffset: 9000 })).rejects.toThrow(/No trace.*--pick-min-offset/);
  expect(() => pickingParameters.parse({ guide: '40 55' })).toThrow(/pairs of offset and time/);
});

test('a low cut lets the picker see through a swell, and noise beyond the last arrival is left unpicked', async () => {
  const { offset } = (await rawLine(folder, { shots: 12 })).survey;
  const random = createRandom(9);
  const made = await lineOf((periods, trace) =>
    offset[trace] > 450 ? 0.3 * random.normal() : lobes([-0.7, 1, -0.5], periods) + 4 * Math.sin(0.3 * periods + trace),
  );
  const { times } = await pick(made, { pickLowCut: 15 });
  const [near, far] = [true, false].map((isNear) =>
    made.survey.live.filter((trace) => offset[trace] <= 450 === isNear),
  );
  expect(errorsOf(made, times, near).close).toBeGreaterThan(0.9);
  expect(far.filter((trace) => Number.isFinite(times[trace])).length).toBeLessThan(0.15 * far.length);
});

test('reciprocal times agree, until shots are mistimed', async () => {
  const made = await rawLine(folder, { samples: 16, relief: 0 });
  const { times } = truePicks(made);
  const sound = reciprocalMisfit(made.survey, times);
  expect(sound.pairs).toBeGreaterThan(50);
  const late = times.map((time, trace) => time + 0.02 * (made.survey.stations.source.ofTrace[trace] % 3));
  expect([sound.misfit < 0.003, reciprocalMisfit(made.survey, late).misfit > 0.02]).toEqual([true, true]);
});
