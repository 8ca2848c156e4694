import { Ray, Vector2, Vector3 } from 'three';
import { describe, expect, it } from 'vitest';
import { cheopsTime, scatterpointThrough } from '../../../renderer/volume/cheops.ts';
import { draggedShare, sliceOn, stationNear } from '../../../renderer/volume/picking.ts';
import { placeStations } from '../../../renderer/volume/station-marks.ts';

describe('the Cheops pyramid', () => {
  it('has the time of the two straight rays to the scatterpoint', () => {
    // 400 m down; the source stands 300 m to one side and the receiver 750 m to the other.
    expect(cheopsTime({ position: 1000, time: 0.4, velocity: 2000 }, 1225, 1050)).toBeCloseTo((500 + 850) / 2000);
  });

  it('passes through the picked point, with the velocity at its own apex', () => {
    const scatterpoint = scatterpointThrough([500, 1200, 1.1], (time) => 1500 + 1000 * time);
    expect(cheopsTime(scatterpoint, 500, 1200)).toBeCloseTo(1.1, 5);
    expect(scatterpoint.velocity).toBeCloseTo(1500 + 1000 * scatterpoint.time);
  });
});

describe('picking', () => {
  const cells = { count: 2, first: 25, step: 50 };
  const time = { start: 0, samples: 2, interval: 1 };
  const layoutOf = (traces: number[]) => ({
    midpoints: cells,
    offsets: cells,
    time,
    traces: Int32Array.from(traces),
    reduction: [1, 1, 1] as const,
  });
  /** Looks along the offset axis, with 200 pixels to a side. */
  const projection = { toScreen: ({ x, z }: Vector3) => new Vector2(200 * x, 200 * z), rayThrough: () => new Ray() };
  const ray = new Ray(new Vector3(-0.5, -0.6, 0.5), new Vector3(1, 1, 0).normalize());

  it('takes the nearest slice, but looks through a hidden or an empty one', () => {
    expect(sliceOn(ray, [0.2, 0.7, 0.9], layoutOf([0, 1, 2, 3]))?.axis).toBe(0);
    expect(sliceOn(ray, [undefined, 0.7, 0.9], layoutOf([0, 1, 2, 3]))?.axis).toBe(1);
    expect(sliceOn(ray, [0.2, 0.7, 0.9], layoutOf([-1, 1, 2, 3]))?.axis).toBe(1);
  });

  it('moves a slice by the part of the drag that lies along its axis', () => {
    const hit = { axis: 0, point: new Vector3(0.2, 0.5, 0.5) } as const;
    expect(draggedShare(projection, hit, new Vector2(140, 10))).toBeCloseTo(0.7);
    expect(draggedShare(projection, hit, new Vector2(900, 10))).toBe(1);
  });

  it('finds a station anywhere on its bar, which rises for a positive static', () => {
    const side = { along: [25, 75], across: [0, 0], statics: [-0.004, 0.008] };
    const { source } = placeStations({ source: side, receiver: side }, cells).marks;
    expect(source[1].foot.x).toBeCloseTo(0.75);
    expect(source[1].tip.z).toBeLessThan(source[1].foot.z);
    const middle = projection.toScreen(source[1].foot.clone().lerp(source[1].tip, 0.5));
    expect(stationNear(projection, source, middle)?.index).toBe(1);
    expect(stationNear(projection, source, middle.setX(100))).toBeUndefined();
  });
});
