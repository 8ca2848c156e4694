import * as fc from 'fast-check';
import { expect, test } from 'vitest';
import { createRandom } from '../../core/base/random.ts';
import { rowOf, rowPointer } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { ricker } from '../../core/modelling/wavelet.ts';
import { smoothRow, SurfaceSums } from '../../core/moveout/coherence.ts';
import { nmo } from '../../core/moveout/nmo.ts';
import { allocateRow, allocateSurface, Moveout, setVelocities } from '../../core/moveout/surface.ts';
import { sincTable } from '../../core/signal/sinc-table.ts';
import { plainFlatten, plainRecordedMute, plainSmooth, plainSums } from '../plain/moveout.ts';
import { blockOfEvents, hyperbolas, largestDifference } from './gathers.ts';

const offsets = [0, 137, 412, 733, 1050];

test.each([0, 0.2, -0.1])('NMO reads a band-limited trace at the exact times, with a start of %s s', (start) => {
  const time = { samples: 301, interval: 0.004, start };
  withHeap(() => {
    const arrivals = hyperbolas(offsets, [[0.7013, 2400]]);
    const flat = nmo(blockOfEvents(time, arrivals), { time, offsets, velocities: Array(301).fill(2400) });
    offsets.forEach((offset, row) => {
      const exact = Array.from({ length: 301 }, (_, k) =>
        ricker(30 * (Math.hypot(start + k * 0.004, offset / 2400) - arrivals[row][0])),
      );
      // A hundredth of a sample would make a difference of 0.007 on this wavelet's flank.
      expect(largestDifference(rowOf(flat, row), exact)).toBeLessThan(0.007);
    });
  });
});

test('inverse NMO gives the gather back, under a velocity that rises with time', () => {
  const time = { samples: 350, interval: 0.004, start: 0 };
  const velocities = Array.from({ length: 350 }, (_, k) => 1800 + 3 * k);
  withHeap(() => {
    const events = [
      [0.7, 2300],
      [1.1, 2600],
    ];
    const gather = blockOfEvents(time, hyperbolas(offsets, events));
    const moved = nmo(gather, { time, offsets, velocities });
    const [moveout, surface] = [new Moveout(time), allocateSurface(time)];
    setVelocities(surface, velocities);
    offsets.forEach((offset, row) => {
      moveout.aim(surface, offset);
      moveout.bend(rowPointer(moved, row), rowPointer(moved, row));
    });
    expect(largestDifference(moved.data, gather.data)).toBeLessThan(0.015);
  });
});

test('the stretch mute starts where (t - t0) / t0 passes the limit, and Infinity turns it off', () => {
  const time = { samples: 400, interval: 0.004, start: 0 };
  withHeap(() => {
    const ones = blockOfEvents(time, [[]]);
    rowOf(ones, 0).fill(1);
    const options = { time, offsets: [1000], velocities: Array(400).fill(2000) };
    const firstLive = (stretch: number) => rowOf(nmo(ones, { ...options, stretch }), 0).findIndex((value) => value > 0);
    expect(firstLive(0.3)).toBe(Math.ceil(0.5 / Math.sqrt(1.3 ** 2 - 1) / 0.004));
    expect(firstLive(Infinity)).toBe(1);
  });
});

test('the kernels agree with plain loops on any surface', async () => {
  const cases = fc.record({ samples: fc.integer({ min: 9, max: 150 }), seed: fc.nat(1e6) });
  const check = ({ samples, seed }: { samples: number; seed: number }) =>
    withHeap(() => {
      const random = createRandom(seed);
      const time = { samples, interval: 0.004, start: random.uniform(0.01, 0.3) };
      const surface = allocateSurface(time);
      for (let k = 0; k < samples; k++) {
        surface.slope[k] = random.uniform(-3e-4, 3e-4);
        surface.curvature[k] = random.uniform(0, 4e-7);
        surface.slownessSquared[k] = random.uniform(1500, 4000) ** -2;
      }
      const block = blockOfEvents(time, [[], [], []], 30, 1, seed);
      const traces = [0, 1, 2].map((row) => rowOf(block, row));
      const where = { offsets: [30, 250, 600], distances: [-25, 0, 60], stretch: random.uniform(0.2, 1) };
      const sums = new SurfaceSums(time, where.stretch);
      sums.measure({ block, ...where }, surface);
      const plain = plainSums(traces, surface, time, where);
      for (const key of ['sum', 'energy', 'fold'] as const) {
        expect(largestDifference(sums[key], plain[key])).toBeLessThan(2e-3);
      }

      const moveout = new Moveout(time, where.stretch);
      const flat = allocateRow(samples);
      moveout.aim(surface, 250, 60);
      moveout.flatten(flat.byteOffset, rowPointer(block, 1));
      const one = { offset: 250, distance: 60, stretch: where.stretch };
      // Rounding may choose the next of the 256 filters.
      expect(
        largestDifference(flat, plainFlatten(traces[1], surface, time, one, sincTable(0.5, 4).values)),
      ).toBeLessThan(0.02);

      const muted = allocateRow(samples).fill(1);
      moveout.bend(flat.byteOffset, flat.byteOffset);
      moveout.muteRecorded(muted.byteOffset);
      expect(largestDifference(muted, plainRecordedMute(moveout.places, moveout.weights))).toBeLessThan(1e-5);

      const smoothed = plainSmooth(traces[0], 1 + (seed % 12));
      smoothRow(traces[0], 1 + (seed % 12));
      expect(largestDifference(traces[0], smoothed)).toBeLessThan(1e-5);
    });
  await fc.assert(fc.property(cases, check), { seed: 1, numRuns: 40 });
});
