import { describe, expect, it } from 'vitest';
import { mean } from '../../core/base/numbers.ts';
import { elevationStatics } from '../../core/near-surface/datum/elevation-statics.ts';
import { floatingDatum } from '../../core/near-surface/datum/floating-datum.ts';
import { orthogonal3d, withTopography } from '../../core/modelling/layouts.ts';
import { bySide } from '../../core/survey/survey.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { focusAt, run } from './pictures.ts';
import { fixedLine, VELOCITY } from './scenes.ts';

const folder = temporaryFolder();
const slope = (x: number) => 100 + 0.02 * x;
const ground = (x: number) => slope(x) + 12 * Math.sin((2 * Math.PI * x) / 200);
const design = {
  layout: withTopography(fixedLine(101, 20, 6, 2), ground),
  earth: { planes: [{ x: 0, y: 0, z: -400, slopeX: 0, slopeY: 0, velocity: VELOCITY, amplitude: 1 }] },
  time: { samples: 126, interval: 0.004, start: 0 },
  frequency: 30,
};
const { opened, survey } = await makeSurvey(folder, design);
const { source, receiver } = survey.stations;

describe('elevation statics', () => {
  it('put a level reflector at its time from the datum, on top of the statics so far', async () => {
    const late = await makeSurvey(folder, design, { statics: 0.012 });
    const options = { corrections: late.truth, velocity: late.velocity };
    const { image, derived } = await run('elevation', late.opened, { datum: 200 }, options);
    expect(derived).toEqual({ datum: 200, replacementVelocity: VELOCITY });
    for (const x of [300, 750, 1250, 1700]) {
      const spot = { x, down: (2 * 600) / VELOCITY };
      const { down, amplitude } = focusAt(image, spot, { x: 5, down: 0.08 }, spot);
      expect(down).toBeCloseTo(spot.down, 3);
      expect(amplitude).toBeGreaterThan(0.95);
    }
  });

  it('take the weathering from uphole times, between the holes that have one', () => {
    // 10 m holes through weathering of 500 m/s at one end of the line and 1000 m/s at the other.
    const depth = source.x.map(() => 10);
    const uphole = source.x.map((x) => (x === 0 ? 0.02 : x === 2000 ? 0.01 : 0));
    const datum = bySide((side) => survey.stations[side].x.map(() => 50));
    const statics = elevationStatics({ geometry: survey, datum, velocity: 2000, upholes: { depth, uphole } });
    expect(statics.source[3]).toBeCloseTo((50 - source.z[3]) / 2000, 9);
    const middle = receiver.x.indexOf(1000);
    expect(statics.receiver[middle]).toBeCloseTo((50 - (receiver.z[middle] - 10)) / 2000 - 0.015, 9);
  });

  it('refuse a datum that is both flat and floating', async () => {
    await expect(run('elevation', opened, { datum: 0, floating: true })).rejects.toThrow('not both');
  });
});

describe('a floating datum', () => {
  it('keeps the slope of a line and loses its bumps', async () => {
    const { corrections } = await run('elevation', opened, { floating: true, smoothing: 600 });
    receiver.x.forEach((x, station) => {
      const datum = receiver.z[station] + VELOCITY * corrections!.statics.receiver[station];
      if (x > 400 && x < 1600) expect(Math.abs(datum - slope(x))).toBeLessThan(0.5);
    });
  });

  it('follows a slope across a 3D survey', async () => {
    const tilted = (x: number, y: number) => 0.02 * x + 0.05 * y;
    const layout = withTopography(orthogonal3d({ shots: 100, channels: 64, lineStep: 2 }), tilted);
    const { stations, ...rest } = (
      await makeSurvey(folder, { ...design, layout, signalToNoise: 1, time: { ...design.time, samples: 16 } })
    ).survey;
    const datum = floatingDatum(
      { ...rest, stations },
      bySide((side) => stations[side].z),
      200,
    );
    const { x, y, z } = stations.source;
    const inside = [...z.keys()].filter((at) => Math.hypot(x[at] - mean(x), y[at] - mean(y)) < 250);
    expect(inside.length).toBeGreaterThan(20);
    for (const station of inside) expect(Math.abs(datum.source[station] - z[station])).toBeLessThan(0.5);
  });
});
