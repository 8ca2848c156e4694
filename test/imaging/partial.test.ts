import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { deviation, DEVIATION_FORMS } from '../../core/imaging/partial/deviation.ts';
import { migratePartially, type PartialOperator } from '../../core/imaging/partial/operator.ts';
import { INTERPOLATIONS, resamplerFor } from '../../core/imaging/partial/step-interpolation.ts';
import { blockFrom, packBlock } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { ricker } from '../../core/modelling/wavelet.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { correlation, crop, focusAt, gatherAt, run, traceOf, type Picture } from './pictures.ts';
import { count, EIGHT_POINTS, eightScatterers, fixedLine, VELOCITY } from './scenes.ts';

const folder = temporaryFolder();
const stacked = { poststack: false, stretchMute: 1000 };
/** A vertical regional dip leaves NMO and stack alone. */
const conventional = { ...stacked, regionalDip: 90 };

function migrated(
  picture: Picture,
  section: { halfOffset: number; velocity: number; afterNmo: boolean; dip: number },
  how: Partial<PartialOperator> = {},
): Picture {
  const { axis } = picture;
  const velocities = new Float32Array(axis.samples).fill(section.velocity);
  const samples = withHeap(() => {
    const block = blockFrom(picture.samples, axis.samples);
    const described = { ...section, time: axis, velocities, regionalDip: (section.dip * Math.PI) / 180 };
    migratePartially(block, 12.5, described, {
      operator: 'finite-difference',
      interpolation: 'spline',
      frequency: 22,
      ...how,
    });
    return packBlock(block);
  });
  return { ...picture, samples };
}

describe('the deviation operator', () => {
  it('vanishes at zero dip or offset, and its forms agree where both are small', async () => {
    const small = fc.double({ min: 0.001, max: 0.05, noNaN: true });
    const property = fc.property(small, small, (y, h) => {
      for (const form of DEVIATION_FORMS) {
        expect(Math.abs(deviation(form, 0, 10 * h)) + Math.abs(deviation(form, 10 * y, 0))).toBeLessThan(1e-12);
        expect(deviation(form, y, h) / (-1.5 * h ** 2 * y ** 2)).toBeCloseTo(1, 1);
      }
    });
    await fc.assert(property, { seed: 2, numRuns: 50 });
  });

  it.each([...DEVIATION_FORMS, 'finite-difference'] as const)('%s delays a dipping event by z Dev / v', (operator) => {
    const axis = { domain: 'time', samples: 300, interval: 0.002, start: 0.4 } as const;
    const x = count(128).map((trace) => (trace - 64) * 12.5);
    const [dipSine, time, halfOffset] = [0.3, 0.7, 400];
    const event = (place: number, delay: number) =>
      count(axis.samples).map((k) =>
        ricker(22 * (axis.start + k * axis.interval - time - delay - (2 * dipSine * place) / VELOCITY)),
      );
    const picture = { axis, x, samples: Float32Array.from(x.flatMap((place) => event(place, 0))) };
    const trace = traceOf(
      migrated(picture, { halfOffset, velocity: VELOCITY, afterNmo: false, dip: 0 }, { operator }),
      64,
    );
    const depth = Math.sqrt(((VELOCITY * time) / 2) ** 2 - halfOffset ** 2);
    const form = operator === 'finite-difference' ? 'small-dip' : operator;
    const expected = (-depth / VELOCITY) * deviation(form, dipSine, (2 * halfOffset) / (VELOCITY * time));
    const trials = count(200).map((step) => step * 1e-4);
    const fits = trials.map((delay) => correlation(trace, event(0, delay)));
    expect(Math.max(...fits)).toBeGreaterThan(0.99);
    expect(Math.abs(trials[fits.indexOf(Math.max(...fits))] - expected)).toBeLessThan(4e-4);
  });

  it.each([12, 45])('gives a dipping event of %i Hz at 4 ms the whole of its dip moveout', (frequency) => {
    const axis = { domain: 'time', samples: 130, interval: 0.004, start: 0.5 } as const;
    const x = count(128).map((trace) => (trace - 64) * 12.5);
    const [slope, time, halfOffset] = [0.5 / VELOCITY, 0.75, 700];
    const afterNmo = (place: number) => Math.sqrt((time + slope * place) ** 2 - (halfOffset * slope) ** 2);
    const event = (at: number) =>
      count(axis.samples).map((k) => ricker(frequency * (axis.start + k * axis.interval - at)));
    const picture = { axis, x, samples: Float32Array.from(x.flatMap((place) => event(afterNmo(place)))) };
    const trace = traceOf(
      migrated(picture, { halfOffset, velocity: VELOCITY, afterNmo: true, dip: 35 }, { frequency }),
      64,
    );
    const fits = count(30).map((step) => correlation(trace, event(afterNmo(0) + 0.04 * step * (time - afterNmo(0)))));
    expect(Math.max(...fits)).toBeGreaterThan(0.99);
    expect(0.04 * fits.indexOf(Math.max(...fits))).toBeGreaterThan(0.9);
  });

  it('resamples its steps the more closely, the higher the order', () => {
    const errors = INTERPOLATIONS.map((kind) => {
      const output = new Float64Array(28);
      resamplerFor(
        kind,
        21,
        28,
        0.73,
      )(
        Float64Array.from(count(21), (at) => Math.cos(at / 2)),
        output,
      );
      return Math.hypot(...output.map((value, at) => value - Math.cos((0.73 * at) / 2)).subarray(2, -2));
    });
    expect(errors).toEqual(errors.toSorted((a, b) => b - a));
    expect(errors[3]).toBeLessThan(errors[0] / 100);
  });
});

describe('eight scatterers', async () => {
  const [zero, far] = [await eightScatterers(folder, [0]), await eightScatterers(folder, [400])];
  const zeroOffset = (await run('partial', zero.opened, stacked)).image;
  const afterNmo = (await run('partial', far.opened, conventional)).image;
  const likeness = (picture: Picture, top = 0.15) => {
    const [a, b] = [picture, zeroOffset].map((whole) => crop(whole, [300, 1700], [top, 1]).samples);
    return correlation(a, b);
  };

  it.each(INTERPOLATIONS)('at h = 400 m come close to zero offset, with %s interpolation', async (interpolation) => {
    expect(likeness(afterNmo)).toBeLessThan(0.5);
    expect(likeness((await run('partial', far.opened, { ...stacked, interpolation })).image)).toBeGreaterThan(0.9);
  });

  it('come as close with the true regional dip of 0 as with any other', async () => {
    const [level, ...others] = await Promise.all(
      [0, 35, 45].map((regionalDip) => run('partial', far.opened, { ...stacked, regionalDip })),
    );
    for (const { image } of others) expect(likeness(level.image)).toBeGreaterThanOrEqual(likeness(image));
  });

  it('show no seam where long traces cut the line into tiles', async () => {
    const long = await eightScatterers(folder, [400], 3300);
    const [tiled, whole] = [await run('partial', long.opened, stacked), await run('partial', far.opened, stacked)];
    const [a, b] = [tiled, whole].map(({ image }) => crop(image, [300, 1700], [0.15, 1]).samples);
    expect(correlation(a, b)).toBeGreaterThan(0.999);
  });

  it('come closer before NMO too, but less so at shallow depth', async () => {
    const { image } = await run('partial', far.opened, { ...stacked, order: 'before-nmo' });
    expect(likeness(image, 0.5)).toBeGreaterThan(0.9);
    expect(likeness(image)).toBeGreaterThan(likeness(afterNmo) + 0.2);
    expect(likeness(image)).toBeLessThan(0.9);
  });

  it('tolerate a velocity error of 20%, but not an offset error of 25%', () => {
    const section = { halfOffset: 400, velocity: VELOCITY, afterNmo: true, dip: 35 };
    for (const velocity of [2400, 3600])
      expect(likeness(migrated(afterNmo, { ...section, velocity }))).toBeGreaterThan(0.88);
    for (const halfOffset of [300, 500])
      expect(likeness(migrated(afterNmo, { ...section, halfOffset }))).toBeLessThan(0.75);
  });

  it('stack better at six-fold, and then migrate to their places', async () => {
    const { opened } = await eightScatterers(
      folder,
      count(6).map((k) => 200 * k),
    );
    const [before, after] = [
      await run('partial', opened, { regionalDip: 90, poststack: false }),
      await run('partial', opened, { poststack: false }),
    ];
    expect(likeness(after.image)).toBeGreaterThan(0.9);
    expect(likeness(after.image)).toBeGreaterThan(likeness(before.image) + 0.1);

    const { image, gathers } = await run('partial', opened, { keepGathers: true });
    expect([...(gatherAt(gathers!, 1000).x as Float64Array)]).toEqual([0, 400, 800, 1200, 1600, 2000]);
    for (const { x, z } of EIGHT_POINTS) {
      const spot = { x, down: (-2 * z) / VELOCITY };
      const focus = focusAt(image, spot, { x: 400, down: 0.048 }, { x: 75, down: 0.036 });
      expect(focus.x).toBeCloseTo(x, 1);
      expect(Math.abs(focus.down - spot.down)).toBeLessThan(0.0085);
      expect(focus.share).toBeGreaterThan(0.85);
    }
  });
});

it('substacks sparse shots into full sections, and leaves a level reflector as it is', async () => {
  const { opened } = await makeSurvey(folder, {
    layout: fixedLine(81, 20, 16, 4),
    earth: { planes: [{ x: 0, y: 0, z: -600, slopeX: 0, slopeY: 0, velocity: VELOCITY, amplitude: 1 }] },
    time: { samples: 151, interval: 0.004, start: 0 },
    frequency: 25,
  });
  for (const offsetStep of [undefined, 40]) {
    const { gathers, derived } = await run('partial', opened, { poststack: false, keepGathers: true, offsetStep });
    expect(derived).toEqual({ offsetStep: offsetStep ?? 160 });
    const gather = gatherAt(gathers!, 810);
    for (const trace of count(gather.x.length)) expect(traceOf(gather, trace)[100]).toBeCloseTo(1, 1);
  }
});
