import { describe, expect, it } from 'vitest';
import { traceTicks } from '../../../renderer/seismic/axes.ts';
import { frameOf, pointAt, xOf, zoomAbout, zoomToBox } from '../../../renderer/seismic/frame.ts';

const box = { left: 50, top: 30, width: 400, height: 600 };
const data = { time: { samples: 501, interval: 0.004, start: 0.1 }, samples: new Float32Array(501 * 40) };
const whole = frameOf(box, data, {});

describe('zooming', () => {
  it('keeps the point under the pointer still', () => {
    const zoomed = frameOf(box, data, zoomAbout(whole, 150, 500, 2, 4));
    expect(zoomed.times[1] - zoomed.times[0]).toBeCloseTo(0.5);
    expect(zoomed.traces[1] - zoomed.traces[0]).toBeCloseTo(20);
    expect(pointAt(zoomed, 150, 500).time).toBeCloseTo(pointAt(whole, 150, 500).time);
    expect(xOf(zoomed, pointAt(whole, 150, 500).trace)).toBeCloseTo(150);
  });

  it('leaves the other axis whole, and goes no further out than the data', () => {
    expect(zoomAbout(whole, 150, 500, 1, 2).across).toBeUndefined();
    expect(zoomAbout(whole, 150, 500, 0.5, 0.5)).toEqual({});
  });

  it('stops a pan at the edge of the data', () => {
    const zoomed = frameOf(box, data, { down: [1, 1.5] });
    expect(zoomToBox(zoomed, { ...box, top: -5000 }).down).toEqual([expect.closeTo(0.1), expect.closeTo(0.6)]);
  });
});

describe('trace labels', () => {
  it('are round where the values run evenly', () => {
    const offsets = Array.from({ length: 40 }, (_, k) => -2575 + 25 * k);
    expect(traceTicks(whole, offsets)[0]).toEqual({ at: 7, label: '−2400' });
  });

  it('stay round, and on their traces, past a dead one', () => {
    const offsets = Array.from({ length: 41 }, (_, k) => -500 + 25 * k).toSpliced(3, 1);
    expect(traceTicks(whole, offsets)).toContainEqual({ at: 19, label: '0' });
  });

  it("are the traces' own where they do not", () => {
    const offsets = Array.from({ length: 40 }, (_, k) => 7 + k * k);
    const ticks = traceTicks(whole, offsets);
    expect(ticks.length).toBeGreaterThan(3);
    for (const { at, label } of ticks) expect(label).toBe(String(offsets[at]));
  });
});
