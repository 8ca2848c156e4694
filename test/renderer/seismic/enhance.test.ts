import { describe, expect, it } from 'vitest';
import { rms } from '../../../core/base/numbers.ts';
import { DEFAULT_DISPLAY } from '../../../renderer/seismic/display.ts';
import { clipLevel, displayScale, enhance } from '../../../renderer/seismic/enhance.ts';

const time = { samples: 2000, interval: 0.002, start: 0 };
const traceOf = (valueAt: (seconds: number) => number) => ({
  time,
  samples: Float32Array.from({ length: time.samples }, (_, k) => valueAt(k * time.interval)),
});
const sine = (hertz: number) => traceOf((seconds) => Math.sin(2 * Math.PI * hertz * seconds));
const middle = (samples: Float32Array) => samples.subarray(500, 1500);

describe('the display band-pass', () => {
  const band = { ...DEFAULT_DISPLAY, lowCut: 10, highCut: 60 };

  it.each([
    [3, 0],
    [10, 0.5],
    [25, 1],
    [60, 0.5],
    [150, 0],
  ])('scales %d Hz by %d and does not shift it', (hertz, gain) => {
    const input = middle(sine(hertz).samples);
    const misfit = middle(enhance(sine(hertz), band).samples).map((value, k) => value - gain * input[k]);
    expect(rms(misfit)).toBeLessThan(0.005);
  });

  it('ignores a corner beyond the Nyquist frequency', () => {
    const data = sine(25);
    expect(enhance(data, { ...DEFAULT_DISPLAY, highCut: 400 })).toBe(data);
  });
});

describe('display scaling', () => {
  it('levels a decaying trace with AGC, and leaves the input and its mute alone', () => {
    const data = traceOf((seconds) => (seconds < 0.5 ? 0 : Math.exp(-seconds) * Math.sin(200 * seconds)));
    const before = data.samples.slice();
    const { samples } = enhance(data, { ...DEFAULT_DISPLAY, scaling: 'agc', agcWindow: 200 });
    expect(rms(samples.subarray(400, 600))).toBeCloseTo(1, 1);
    expect(rms(samples.subarray(1600, 1800))).toBeCloseTo(1, 1);
    expect(rms(samples.subarray(0, 250))).toBe(0);
    expect(data.samples).toEqual(before);
  });

  it.each(['agc', 'trace'] as const)('keeps a dead trace at zero under %s scaling', (scaling) => {
    expect(rms(enhance(sine(0), { ...DEFAULT_DISPLAY, scaling }).samples)).toBe(0);
  });

  it('gives each gather its own result while it reuses the memory of earlier ones', () => {
    const balanced = { ...DEFAULT_DISPLAY, scaling: 'trace' } as const;
    const gathers = Array.from({ length: 20 }, (_, k) => sine(5 + k));
    const misfit = ({ samples }: { samples: Float32Array }, k: number) =>
      rms(samples.map((value, at) => value - Math.SQRT2 * gathers[k].samples[at]));
    for (const k of [...gathers.keys(), ...gathers.keys()]) {
      const other = (k + 7) % gathers.length;
      const [first, second] = [enhance(gathers[k], balanced), enhance(gathers[other], balanced)];
      expect(Math.max(misfit(first, k), misfit(second, other))).toBeLessThan(1e-3);
    }
  });

  it('clips at a percentile of the samples that are not muted', () => {
    const ramp = Float32Array.from({ length: 200_000 }, (_, k) => Math.max(0, k - 100_000) * (-1) ** k);
    expect(clipLevel(ramp, 90) / 90_000).toBeCloseTo(1, 2);
    expect(clipLevel(new Float32Array(50), 99)).toBe(1);
  });

  it('takes gain in decibels, and polarity as its sign', () => {
    const display = { ...DEFAULT_DISPLAY, gain: 20, reversed: true };
    expect(
      displayScale(
        traceOf(() => 4),
        display,
      ),
    ).toBeCloseTo(-2.5);
  });
});
