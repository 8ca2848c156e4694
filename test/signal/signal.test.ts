import * as fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extent, mean, rms } from '../../core/base/numbers.ts';
import { allocateBlock, blockFrom, packBlock, type TraceBlock } from '../../core/kernels/block.ts';
import { copyToHeap, withHeap } from '../../core/kernels/heap.ts';
import { correlate } from '../../core/signal/correlation.ts';
import { inverseRealFft, realFft } from '../../core/signal/fft.ts';
import { applyFilter, bandGain, designFilter, envelopeOf } from '../../core/signal/filter.ts';
import { applyAgc } from '../../core/signal/gain.ts';
import { narrow, widen } from '../../core/signal/narrow.ts';
import { resampleInto } from '../../core/signal/resample.ts';
import { plainAgc, plainCorrelation, plainFilter } from '../plain/signal.ts';

const seeded = { seed: 11, numRuns: 40 };
const samples = (length: number) =>
  fc
    .array(fc.integer({ min: 1, max: 200 }), { minLength: length, maxLength: length })
    .map((values) => Float32Array.from(values, (v) => v / 100 - 1.005));
const anyTrace = fc.integer({ min: 1, max: 90 }).chain(samples);
const worst = (a: ArrayLike<number>, b: ArrayLike<number>) =>
  extent(Array.from(a, (value, k) => Math.abs(value - b[k])))[1];
const wave = (hertz: number, length: number, interval: number, delay = 0) =>
  Float32Array.from({ length }, (_, k) => Math.cos(2 * Math.PI * hertz * (k * interval - delay)));
const middle = (trace: Float32Array) => trace.subarray(trace.length * 0.4, trace.length * 0.6);

function changed(trace: Float32Array, change: (block: TraceBlock) => TraceBlock | void) {
  return withHeap(() => {
    const block = blockFrom(trace, trace.length);
    return packBlock(change(block) ?? block);
  });
}

describe('kernels against plain loops', () => {
  test('correlation', async () => {
    const traces = fc
      .integer({ min: 2, max: 90 })
      .chain((length) => fc.tuple(samples(length), samples(length), samples(length)));
    await fc.assert(
      fc.property(traces, fc.integer({ min: 1, max: 20 }), ([trace, reference, window], reach) => {
        const options = { reach, window, untapered: false, normalise: true };
        const found = changed(trace, (block) => correlate(block, blockFrom(reference, trace.length), options));
        expect(worst(found, plainCorrelation(trace, reference, window, reach))).toBeLessThan(1e-5);
      }),
      seeded,
    );
  });

  test('filter', async () => {
    const anyTaps = fc.integer({ min: 0, max: 30 }).chain((half) => samples(2 * half + 1));
    await fc.assert(
      fc.property(anyTrace, anyTaps, (trace, taps) => {
        expect(
          worst(
            changed(trace, (block) => applyFilter(block, taps)),
            plainFilter(trace, taps),
          ),
        ).toBeLessThan(1e-4);
      }),
      seeded,
    );
  });

  test('AGC, at any amplitude', async () => {
    await fc.assert(
      fc.property(anyTrace, fc.integer({ min: 1, max: 50 }), fc.constantFrom(1e-25, 1, 1e25), (trace, half, scale) => {
        const found = changed(
          trace.map((value) => value * scale),
          (block) => applyAgc(block, 2 * half, 0.1),
        );
        expect(worst(found, plainAgc(trace, half, 0.1))).toBeLessThan(1e-4);
      }),
      seeded,
    );
  });
});

describe('resampling', () => {
  const from = { start: 0, interval: 0.002, samples: 600 };
  const resampled = (trace: Float32Array, interval: number, shift: number, highCut?: number) =>
    changed(trace, (block) => {
      const to = { start: 0, interval, samples: Math.round(1.2 / interval) };
      const output = allocateBlock(1, to.samples);
      resampleInto(output, to, block, { from, shifts: [shift], highCut });
      return output;
    });

  test('delays a wave by any fraction of a sample, at any rate', async () => {
    await fc.assert(
      fc.property(
        fc.integer({ min: -300, max: 300 }),
        fc.constantFrom(0.001, 0.002, 0.0033, 0.008),
        (tenths, interval) => {
          const found = resampled(wave(25, 600, 0.002), interval, tenths / 1e4);
          expect(worst(middle(found), middle(wave(25, found.length, interval, tenths / 1e4)))).toBeLessThan(0.006);
        },
      ),
      seeded,
    );
  });

  test('copies exactly for whole samples, and brings in zeros', () => {
    const trace = wave(210, 600, 0.002);
    expect(worst(resampled(trace, 0.002, 0.006), [0, 0, 0, ...trace])).toBe(0);
    expect(extent(resampled(trace, 0.002, 5).map(Math.abs))[1]).toBe(0);
  });

  test('stops what would alias, and what lies above the high cut', () => {
    expect(extent(middle(resampled(wave(80, 600, 0.002), 0.008, 0)))[1]).toBeLessThan(0.01);
    expect(extent(middle(resampled(wave(32, 600, 0.002), 0.002, 0, 20)))[1]).toBeLessThan(0.01);
  });
});

test('an untapered window lets the reference slide in from outside', () => {
  const spike = (at: number) => Float32Array.from({ length: 40 }, (_, k) => (k === at ? 1 : k === 12 ? 0.01 : 0));
  const window = Float32Array.from({ length: 40 }, (_, k) => (k >= 10 && k < 20 ? 1 : 0));
  const atLagFour = (untapered: boolean) =>
    changed(spike(18), (block) =>
      correlate(block, blockFrom(spike(22), 40), { reach: 5, window, untapered, normalise: false }),
    )[9];
  expect([atLagFour(false), atLagFour(true)]).toEqual([0, 1]);
});

test('a band-pass keeps its band, is at half amplitude at its cuts, and stops the rest', () => {
  const taps = designFilter((hertz) => bandGain(hertz, 10, 50), 0.002, 100);
  const gain = (hertz: number) =>
    extent(middle(changed(wave(hertz, 2000, 0.002), (block) => applyFilter(block, taps))))[1];
  expect([2, 10, 25, 50, 70].map((hertz) => Math.round(10 * gain(hertz)) / 10)).toEqual([0, 0.5, 1, 0.5, 0]);
});

test('a positive phase moves peaks earlier', () => {
  const found = changed(wave(25, 600, 0.002), (block) =>
    applyFilter(
      block,
      designFilter(() => 1, 0.002, 100, Math.PI / 4),
    ),
  );
  expect(worst(middle(found), middle(wave(25, 600, 0.002, -0.005)))).toBeLessThan(0.01);
});

test('the envelope of a steady wave is level', () => {
  const envelope = middle(changed(wave(40, 600, 0.002), envelopeOf));
  expect(worst(envelope, new Float32Array(600).fill(1))).toBeLessThan(0.02);
});

test('the Fourier transform of a delayed spike is a turning phase, and inverts', () => {
  const spectrum = realFft([0, 0, 0, 1], 16);
  const angles = Array.from({ length: 9 }, (_, k) => (-2 * Math.PI * 3 * k) / 16);
  expect(
    worst(
      spectrum,
      angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]),
    ),
  ).toBeLessThan(1e-12);
  expect(worst([0, 0, 0, 1, 0], inverseRealFft(spectrum))).toBeLessThan(1e-12);
});

test('16 bits keep samples of any size to 55 dB, with no bias', () => {
  const exact = Float32Array.from({ length: 4000 }, (_, k) => Math.sin(k + 1) * 10 ** ((k % 41) - 20));
  withHeap(() => {
    const kept = narrow(copyToHeap(Float32Array, exact)).slice();
    const back = copyToHeap(
      Float32Array,
      exact.map(() => 7),
    );
    widen(back, (half) => half.set(kept));
    const errors = back.map((value, k) => value / exact[k] - 1);
    expect(kept).toHaveLength(2000);
    expect(20 * Math.log10(rms(errors))).toBeCloseTo(-55.5, 0);
    expect(Math.abs(mean(errors))).toBeLessThan(1e-4);
  });
});
