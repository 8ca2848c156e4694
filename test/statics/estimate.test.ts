import { expect, test } from 'vitest';
import { dot, rms, sum } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { blockFrom, allocateBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { correlate } from '../../core/signal/correlation.ts';
import { blendSides } from '../../core/statics/estimate/blend.ts';
import { modelSide } from '../../core/statics/estimate/estimate.ts';
import { OctaveStatistics } from '../../core/statics/estimate/octave-statistics.ts';
import { Octaves } from '../../core/statics/estimate/octaves.ts';
import { outlookOf } from '../../core/statics/estimate/outlook.ts';
import { matchesOf } from '../../core/statics/engine/held-out.ts';
import { highestPeak } from '../../core/statics/correlation/picker.ts';
import { bySide, type Geometry } from '../../core/survey/survey.ts';

const COUNT = 400;
const along = new Float64Array(COUNT).map((_, k) => 20 * k);
const across = new Float64Array(COUNT);
const stations = bySide(() => ({ count: COUNT, x: along, y: across, along, across }));
const octaves = new Octaves({ stations, bins: { rows: 1 } } as unknown as Geometry);
const random = createRandom(4);
const noise = (size: number) => along.map(() => size * random.normal());
const sight = { reach: 1e6, sureReach: 1e6, fit: 1 };

/** One pass from zero, with the given noise on each side. Gives the receivers' rms error and uncertainty. */
function estimated(truth, sizes) {
  const grounds = bySide(
    (side) =>
      new OctaveStatistics(
        octaves,
        side,
        along.map(() => 1 / sizes[side] ** 2),
      ),
  );
  const lags = bySide((side) => noise(sizes[side]).map((value, k) => value + truth[side][k]));
  const conflicts = [0, 1].map(() => bySide((side) => noise(sizes[side])));
  const models = bySide((side) =>
    modelSide(
      grounds[side],
      { statics: noise(0) },
      { lags: lags[side], conflicts: conflicts.map((one) => one[side]), ...sight },
      {},
    ),
  );
  const estimate = {
    statics: blendSides(models).receiver,
    measured: models.receiver.octaves.map((one) => one.measured),
  };
  const error = rms(estimate.statics.map((value, k) => value - truth.receiver[k]));
  return { error, uncertainty: rms(outlookOf(grounds.receiver, estimate, sight, {}).uncertainty) };
}

test('octaves add up to the field, and a wave lies in the one of its length', () => {
  const receiver = octaves.splitter(
    'receiver',
    along.map(() => 1),
  );
  const wave = along.map((x) => Math.sin((2 * Math.PI * x) / octaves.wavelengths[3]));
  const parts = receiver.split(wave).map((field) => field.subarray(COUNT));
  expect(rms(wave.map((value, k) => value - sum(parts.map((part) => part[k]))))).toBeLessThan(1e-12);
  const powers = parts.map((part) => dot(part, part));
  expect(powers.indexOf(Math.max(...powers))).toBe(3);
});

test("independent statics get Wiener's error, and an uncertainty to match", () => {
  const { error, uncertainty } = estimated(
    bySide(() => noise(1e-3)),
    { source: 1e-3, receiver: 1e-3 },
  );
  expect(1000 * error).toBeCloseTo(Math.SQRT1_2, 1);
  expect(uncertainty / error).toBeGreaterThan(0.8);
  expect(uncertainty / error).toBeLessThan(1.5);
});

test('smooth statics are smoothed, and noise alone adds next to nothing', () => {
  const sizes = { source: 1e-3, receiver: 1e-3 };
  expect(
    estimated(
      bySide(() => along.map((x) => 0.004 * Math.sin(x / 300))),
      sizes,
    ).error,
  ).toBeLessThan(0.55e-3);
  expect(
    estimated(
      bySide(() => noise(0)),
      sizes,
    ).error,
  ).toBeLessThan(0.2e-3);
});

test('noisy receivers borrow from sources on the same ground, and only then', () => {
  const [shared, sizes] = [noise(2e-3), { source: 2e-4, receiver: 2e-3 }];
  expect(estimated({ source: shared, receiver: shared }, sizes).error).toBeLessThan(0.7e-3);
  expect(1000 * estimated({ source: noise(2e-3), receiver: shared }, sizes).error).toBeCloseTo(Math.SQRT2, 0);
});

test("the early half of a correlation has the first event's lag", () => {
  const events = (times: number[]) =>
    Float32Array.from({ length: 200 }, (_, k) =>
      sum(times.map((time) => Math.cos((k - time) / 2) * Math.exp(-(((k - time) / 6) ** 2)))),
    );
  withHeap(() => {
    const early = allocateBlock(1, 13);
    const options = { reach: 6, window: new Float32Array(200).fill(1), untapered: false, normalise: true };
    const reference = events([50, 150]).map((value, k) => (k < 100 ? 0.95 : 1) * value);
    const whole = rowOf(correlate(blockFrom(events([49, 151]), 200), blockFrom(reference, 200), options, early), 0);
    const late = whole.map((value, k) => value - rowOf(early, 0)[k]);
    expect([rowOf(early, 0), late].map((half) => highestPeak(half, 0, 12).place - 6)).toEqual([
      expect.closeTo(1, 0),
      expect.closeTo(-1, 0),
    ]);
  });
});

test('a held-out correlation is read between its lags', () => {
  const [reach, moves] = [8, [0, 0.3, -1.5, 2]];
  const buffer = Float32Array.from(
    moves.flatMap(() => [0, 0, ...Array.from({ length: 17 }, (_, k) => Math.cos(k - reach - 0.4))]),
  );
  moves.forEach((_, trace) => (new Int32Array(buffer.buffer)[19 * trace] = trace));
  const matches = matchesOf({ reach, lagInterval: 1, rows: 4, rowLength: 19, buffer }, (trace) => moves[trace]);
  expect([...matches]).toEqual(moves.map((move) => expect.closeTo(Math.cos(move - 0.4), 2)));
});
