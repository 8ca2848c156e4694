import { join } from 'node:path';
import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dot, extent } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { datumAdjoint, datumForward, moveToDatum } from '../../core/imaging/elevation/datum-operator.ts';
import { planDatuming } from '../../core/imaging/elevation/datum-taps.ts';
import type { RecordLayout } from '../../core/imaging/section.ts';
import { blockFrom, packBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { ricker } from '../../core/modelling/wavelet.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { temporaryFolder } from '../support/job.ts';
import { makeSurvey } from '../support/surveys.ts';
import { correlation, focusAt, nearest, run, runToSurvey, traceOf, type Picture } from './pictures.ts';
import { count, STEP_POINTS, steppedSurface, VELOCITY } from './scenes.ts';

const folder = temporaryFolder();
const settings = { velocity: VELOCITY, interval: 0.004, frequency: 22, maxAngle: 1.2 };

describe('the datuming operator', () => {
  it('passes the dot test on any ground, above or below the datum', async () => {
    const property = fc.property(
      fc.nat(),
      fc.integer({ min: 1, max: 12 }),
      fc.integer({ min: -150, max: 150 }),
      (seed, traces, datum) => {
        const random = createRandom(seed);
        const along = count(traces).map((trace) => 20 * trace + random.uniform(0, 15));
        const plan = planDatuming({ along, elevation: along.map(() => random.uniform(-40, 40)) }, datum, settings);
        const [a, b] = [0, 1].map(() => Float32Array.from({ length: traces * 70 }, () => random.normal()));
        const forward = withHeap(() => packBlock(datumForward(plan, blockFrom(a, 70))));
        const adjoint = withHeap(() => packBlock(datumAdjoint(plan, blockFrom(b, 70))));
        expect(Math.abs(dot(forward, b) - dot(a, adjoint))).toBeLessThan(
          1e-5 * Math.sqrt(dot(forward, forward) * dot(b, b)),
        );
      },
    );
    await fc.assert(property, { seed: 6, numRuns: 25 });
  });

  const cases = (['kirchhoff', 'continuation'] as const).flatMap((operator) =>
    [0, 3, 30, 200, -30, -200].map((datum) => ({ operator, datum })),
  );
  it.each(cases)('carries plane waves from hilly ground to $datum m by $operator', ({ operator, datum }) => {
    const along = count(141).map((trace) => (trace - 70) * 12.5 + Math.sin(trace - 70));
    const elevation = along.map((x) => 15 * Math.sin(x / 100));
    const move = (block) => moveToDatum({ along, elevation }, datum, { ...settings, operator }, block);
    for (const angle of [0, 0.4, -0.8]) {
      const wave = (x: number, z: number) =>
        count(200).map((k) => ricker(22 * (0.004 * k - 0.4 - (x * Math.sin(angle) + z * Math.cos(angle)) / VELOCITY)));
      const recorded = Float32Array.from(along.flatMap((x, trace) => wave(x, elevation[trace])));
      const moved = withHeap(() => rowOf(move(blockFrom(recorded, 200)), 70).slice());
      const expected = wave(0, datum);
      expect(correlation(moved, expected)).toBeGreaterThan(0.985);
      expect(dot(moved, expected) / dot(expected, expected)).toBeGreaterThan(0.9);
      expect(dot(moved, expected) / dot(expected, expected)).toBeLessThan(1.05);
    }
  });
});

describe('a stepped surface', async () => {
  const { opened } = await steppedSurface(folder, 10);
  const valley = STEP_POINTS[1];
  const focus = (image: Picture, datum = 0) =>
    focusAt(
      image,
      { x: valley.x, down: (2 * (datum - valley.z)) / VELOCITY },
      { x: 300, down: 0.1 },
      { x: 50, down: 0.03 },
    );

  it('focuses after datuming up, and from the surface, but not with vertical statics', async () => {
    const { corrections } = await run('elevation', opened);
    const shifted = focus(
      (await run('migrate', opened, { relation: 'exact' }, { velocity: constantVelocity(VELOCITY), corrections }))
        .image,
    );
    const datumed = await runToSurvey('datum', opened, {}, join(folder, 'up.sgy'));
    for (const { image } of [await run('migrate', datumed), await run('migrate', opened, { datum: 0 })]) {
      const { x, down, share } = focus(image);
      expect(Math.abs(x - valley.x)).toBeLessThanOrEqual(10);
      expect(Math.abs(down - 0.3)).toBeLessThan(0.005);
      expect(share).toBeGreaterThan(0.8);
    }
    expect(shifted.share).toBeLessThan(0.6);
  });

  it.each([{ datum: 50 }, { floating: true, smoothing: 600 }])(
    'is migrated from the ground after statics to %o, with nothing retyped',
    async (level) => {
      const { corrections } = await run('elevation', opened, level);
      const options = { velocity: constantVelocity(VELOCITY), corrections };
      const { image, derived } = await run('migrate', opened, { spacing: 20 }, options);
      const datum = level.datum ?? 0;
      expect(derived).toMatchObject({ datum, replacementVelocity: VELOCITY });
      const { down, share } = focus(image, datum);
      expect(Math.abs(down - (2 * (datum - valley.z)) / VELOCITY)).toBeLessThan(0.005);
      expect(share).toBeGreaterThan(0.8);
    },
  );

  it.each(['kirchhoff', 'continuation'])(
    'focuses after datuming down by %s, in records that read back with their geometry',
    async (operator) => {
      const datumed = await runToSurvey('datum', opened, { datum: -200, operator }, join(folder, `${operator}.sgy`));
      expect(datumed.warnings).toEqual([]);
      expect(datumed.survey.offset).toEqual(opened.survey.offset);
      expect(extent([...datumed.survey.stations.source.z, ...datumed.survey.stations.receiver.z])).toEqual([
        -200, -200,
      ]);
      const { image } = await run('migrate', datumed);
      const hill = { x: STEP_POINTS[0].x, down: (2 * 250) / VELOCITY };
      const { x, down, share } = focusAt(image, hill, { x: 300, down: 0.1 }, { x: 50, down: 0.03 });
      expect(Math.abs(x - hill.x)).toBeLessThanOrEqual(10);
      expect(Math.abs(down - hill.down)).toBeLessThan(0.005);
      expect(share).toBeGreaterThan(0.8);
    },
  );

  it.each(['kirchhoff', 'continuation'])(
    'gives by %s a stack whose diffraction has the shape that the datum would record',
    async (operator) => {
      const [{ image: datumed }, { image: shifted }] = [
        await run('datum', opened, { move: 'stack', operator }),
        await run('elevation', opened),
      ];
      const flank = { x: valley.x + 250, down: (2 * Math.hypot(250, valley.z)) / VELOCITY };
      const arrival = (image: Picture) => focusAt(image, flank, { x: 1, down: 0.08 }, flank).down;
      expect(Math.abs(arrival(datumed) - flank.down)).toBeLessThan(0.005);
      expect(arrival(shifted) - flank.down).toBeGreaterThan(0.015);
    },
  );

  it('moves only the receivers, to the elevation of each source', async () => {
    const { image } = await run('datum', opened, { move: 'receivers' });
    const { source, receiver } = (image.layout as unknown as RecordLayout).places;
    expect(receiver.z).toEqual(source.z);
    // A shot on the rim, into a receiver in the valley.
    const trace = nearest(
      source.x.map((x, at) => Math.abs(x - 760) + Math.abs(receiver.x[at] - 860)),
      0,
    );
    const expected = (Math.hypot(valley.x - 760, 450) + Math.hypot(valley.x - 860, 450)) / VELOCITY;
    const picture = { axis: image.axis, x: [0], samples: traceOf(image, trace) };
    const spot = { x: 0, down: expected };
    expect(Math.abs(focusAt(picture, spot, { x: 1, down: 0.012 }, spot).down - expected)).toBeLessThan(0.007);
  });

  it('refuses what it cannot do, and says what to do instead', async () => {
    await expect(run('datum', opened, { datum: 8000 })).rejects.toThrow(/too far from the stations.*-200 and 0 m/);
    await expect(run('datum', opened, { datum: 0, move: 'receivers' })).rejects.toThrow('Leave out --datum');
    await expect(run('datum', (await makeSurvey(folder, '3d', { samples: 51 })).opened)).rejects.toThrow(
      'this survey is 3D',
    );
    await expect(run('datum', (await makeSurvey(folder, 'vertical-array')).opened)).rejects.toThrow('vertical array');
  });
});
