import { expect, test } from 'vitest';
import { interpolate, mean } from '../../core/base/numbers.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { pathThrough, pickPanel } from '../../core/moveout/pick-panel.ts';
import { dominantPeriod, scanVelocities, semblanceOf } from '../../core/moveout/semblance.ts';
import { trialVelocities } from '../../core/moveout/trial-velocities.ts';
import { applyFilter, bandGain, designFilter } from '../../core/signal/filter.ts';
import { blockOfEvents, hyperbolas } from './gathers.ts';

const time = { samples: 451, interval: 0.004, start: 0 };
const offsets = Array.from({ length: 48 }, (_, k) => 25 + 30 * k);
const BAND = designFilter((hertz) => bandGain(hertz, 10, 55), time.interval, 50);
const primaries = [
  [0.45, 1900],
  [0.8, 2250],
  [1.1, 2500],
  [1.5, 2950],
];

function panelOf(events: number[][], noise = 0, seed = 1, velocities = trialVelocities(offsets, time, 0.03)) {
  return withHeap(() => {
    const block = blockOfEvents(time, hyperbolas(offsets, events), 30, noise, seed);
    applyFilter(block, BAND);
    return scanVelocities([{ block, offsets }], { time, velocities, window: 0.03 });
  });
}

function worstError(picks: ReturnType<typeof pickPanel>, events: number[][]) {
  return Math.max(...events.map(([t0, v]) => Math.abs(interpolate(picks.times, picks.velocities, t0) / v - 1)));
}

test('semblance is near 1 on an event at its velocity, and low at others', () => {
  const semblance = semblanceOf(panelOf([[1, 2500]], 0, 1, [2200, 2500, 2900]));
  const [slow, right, fast] = [0, 1, 2].map((trial) => semblance[trial * time.samples + 250]);
  expect(right).toBeGreaterThan(0.97);
  expect(Math.max(slow, fast)).toBeLessThan(0.2);
});

test('noise has no semblance, even where the mute leaves few traces, and gives no picks', () => {
  const panel = panelOf([], 1);
  expect(mean(semblanceOf(panel))).toBeLessThan(0.03);
  expect(pickPanel(panel)).toEqual({ times: [], velocities: [], semblances: [], coherence: 0 });
});

test('picks fall between the trials, far closer than their step of 3%', () => {
  const coarse = Array.from({ length: 40 }, (_, k) => 1400 * 1.03 ** k);
  const picks = pickPanel(panelOf(primaries, 0, 1, coarse));
  expect(picks.times).toHaveLength(4);
  expect(worstError(picks, primaries)).toBeLessThan(0.005);
  expect(picks.coherence).toBeGreaterThan(0.85);
});

test.each([1, 2, 3])('picks hold in noise as strong as the wavelets (seed %i)', (seed) => {
  const picks = pickPanel(panelOf(primaries, 1, seed));
  expect(worstError(picks, primaries)).toBeLessThan(0.03);
  expect(picks.coherence).toBeLessThan(0.6);
});

test('the path passes by a multiple', () => {
  const picks = pickPanel(panelOf([...primaries, [1.3, 1900]]));
  expect(worstError(picks, [...primaries, [1.3, 2725]])).toBeLessThan(0.01);
});

test('rounding does not decide whether peaks a window and a half apart are both picked', () => {
  const peaks = [30, 39].map((k) => ({
    time: k / 100,
    velocity: 2000,
    semblance: 1,
    power: 1,
    profile: Float32Array.of(),
  }));
  expect([-1e-9, 1e-9].map((error) => pathThrough(peaks, 0.06 + error).length)).toEqual([2, 2]);
});

test('one event gives one pick', () => {
  const picks = pickPanel(panelOf([[0.9, 3300]]));
  expect(picks.times).toEqual([expect.closeTo(0.9, 2)]);
  expect(worstError(picks, [[0.9, 3300]])).toBeLessThan(0.005);
});

test("the dominant period is that of a Ricker wavelet's rms frequency", () => {
  const period = withHeap(() => dominantPeriod(blockOfEvents(time, [[0.5]], 20), time.interval));
  expect(1 / period).toBeCloseTo(20 * Math.sqrt(5 / 4), 0);
});
