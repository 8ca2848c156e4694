import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extent, sum } from '../../../core/base/numbers.ts';
import { pixelWeights, spread } from '../../../renderer/seismic/pixel-weights.ts';
import { rasteriseDensity, rasteriseWiggles } from '../../../renderer/seismic/rasterise.ts';

/** A pixel's value is its place in the palette. */
const palette = Uint32Array.from({ length: 256 }, (_, k) => k);

function picture(traces: number, width: number, valueAt: (trace: number, sample: number) => number) {
  const time = { samples: 101, interval: 0.01, start: 0 };
  const samples = Float32Array.from({ length: traces * 101 }, (_, k) => valueAt(Math.floor(k / 101), k % 101));
  const raster = {
    pixels: new Uint32Array(width * 200),
    width,
    height: 200,
    traces: [-0.5, traces - 0.5],
    times: [0, 1],
  } as const;
  return { raster, data: { time, samples }, row: (y: number) => raster.pixels.subarray(y * width, (y + 1) * width) };
}

describe('variable density', () => {
  it('draws a sample at its trace and its time', () => {
    const { raster, data } = picture(10, 100, (trace, sample) => (trace === 7 && sample === 25 ? 1 : 0));
    rasteriseDensity(raster, data, [-1, 1], palette, true);
    const peak = raster.pixels.indexOf(extent(raster.pixels)[1]);
    expect(Math.abs((peak % 100) + 0.5 - 75)).toBeLessThanOrEqual(0.5);
    expect(Math.abs(Math.floor(peak / 100) + 0.5 - 50)).toBeLessThanOrEqual(0.5);
  });

  it('clips, and reverses when the range does', () => {
    const { raster, data, row } = picture(2, 4, (trace) => (trace ? 9 : -9));
    rasteriseDensity(raster, data, [1, -1], palette, false);
    expect([...row(50)]).toEqual([255, 255, 0, 0]);
  });

  it.each([true, false])('averages traces that outnumber the pixels (blending: %s)', (smooth) => {
    const { raster, data, row } = picture(1000, 97, (trace) => (-1) ** trace);
    rasteriseDensity(raster, data, [-1, 1], palette, smooth);
    const [low, high] = extent(row(50));
    expect(low).toBeGreaterThan(112);
    expect(high).toBeLessThan(144);
  });

  it('keeps a constant constant at any size and zoom', async () => {
    const blends = fc.constantFrom('nearest', 'linear', 'cubic');
    const size = fc.integer({ min: 1, max: 300 });
    await fc.assert(
      fc.property(size, size, fc.integer({ min: 1, max: 100 }), blends, (count, pixels, percent, blend) => {
        const output = new Float32Array(pixels);
        const weights = pixelWeights(count, [-0.5, (count * percent) / 100 - 0.5], pixels, blend);
        spread(weights, new Float32Array(count).fill(3), output);
        return output.every((value) => Math.abs(value - 3) < 1e-4);
      }),
      { seed: 1 },
    );
  });
});

describe('wiggles', () => {
  const style = { scale: 1, pixelRatio: 1, palette };
  const inkIn = (pixels: Uint32Array, from: number, to: number) => sum(pixels.subarray(from, to)) / 255;

  it('swings a peak to the right, and fills peaks but not troughs', () => {
    const { raster, data, row } = picture(1, 100, (_, sample) => (sample < 50 ? 0.3 : -0.3));
    rasteriseWiggles(raster, data, { ...style, filled: false });
    expect(inkIn(row(40), 79, 81)).toBeCloseTo(0.7, 1);
    expect(inkIn(row(40), 0, 79)).toBe(0);
    rasteriseWiggles(raster, data, { ...style, filled: true });
    expect(inkIn(row(40), 50, 80)).toBeCloseTo(30, 1);
    expect(inkIn(row(160), 19, 21)).toBeCloseTo(0.7, 1);
    expect(inkIn(row(160), 21, 100)).toBe(0);
  });

  it('thins crowded traces before they merge into black', () => {
    const { raster, data, row } = picture(1000, 100, () => 0);
    rasteriseWiggles(raster, data, { ...style, filled: true });
    expect(inkIn(row(100), 0, 100) / 100).toBeCloseTo(0.7 / 3, 1);
  });
});
