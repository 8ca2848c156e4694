import * as fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { allocateBlock, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { depthRelation } from '../../core/mapping/depth-relation.ts';
import { SCALINGS, type Mapping } from '../../core/mapping/mapping.ts';
import { MappingOperator } from '../../core/mapping/operator.ts';
import type { Relation } from '../../core/mapping/relation.ts';
import { timeRelation, type TimeRelation } from '../../core/mapping/time-relations.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import type { Geometry } from '../../core/survey/survey.ts';
import { plainAddSegments } from '../plain/mapping.ts';
import { geometryOf, ORIGIN, randomBlock, scatteredGeometry, WIDE_MAPPING } from './fixtures.ts';

const velocity = [{ x: 0, y: 0, times: [0, 2], velocities: [1800, 3200] }];

const inTime = (relation: TimeRelation) => (geometry: Geometry, mapping: Mapping) =>
  timeRelation(geometry, { ...mapping, relation });

/** Straight rays whose speed depends on their direction. */
function inDepth({ stations }: Geometry): Relation {
  const depths = Array.from({ length: 40 }, (_, level) => 60 * level);
  return depthRelation({
    depths,
    columnAt: (place) => ({
      apex: depths.map((depth) => depth / 2600),
      timesFrom(side, station, out) {
        const [east, north] = [stations[side].x[station] - place.x, stations[side].y[station] - place.y];
        out.set(
          depths.map((depth) => Math.hypot(east, north, depth) / (2400 + 150 * Math.sin(2 * Math.atan2(east, depth)))),
        );
      },
    }),
  });
}

const RELATIONS = {
  asymptotic: { make: inTime({ form: 'asymptotic', velocity }) },
  'pre-asymptotic': { make: inTime({ form: 'pre-asymptotic', longestPath: 6000, velocity }) },
  exact: { make: inTime({ form: 'exact', velocity }) },
  topographic: { make: inTime({ form: 'exact', velocity, datum: { elevation: -40 } }), lowest: -150 },
  'vertical array': { make: inTime({ form: 'exact', velocity, datum: { elevation: 0 } }), lowest: -900 },
  'P-S asymptote': { make: inTime({ form: 'asymptotic', velocity }), gamma: 2.2 },
  'P-S exact': { make: inTime({ form: 'exact', velocity }), gamma: 2.2 },
  depth: { make: inDepth },
};

const variations = fc.record({
  seed: fc.nat(),
  samples: fc.integer({ min: 250, max: 330 }),
  start: fc.constantFrom(0, 0.3, -0.1),
  scaling: fc.constantFrom(...SCALINGS),
  taper: fc.constantFrom(0, 0.4),
  dipLimit: fc.constantFrom(60, 90),
  bins: fc.integer({ min: 50, max: 120 }),
});

describe.each(Object.entries(RELATIONS))('the %s relation', (_, { make, lowest = 0, gamma = 1 }) => {
  function aimed({ seed, samples, start, ...others }) {
    const geometry = scatteredGeometry(seed, 40, lowest);
    const time = { start, interval: 0.004, samples: samples + 20 };
    const mapping = { ...WIDE_MAPPING, ...others, aperture: 500, gamma, time };
    const operator = new MappingOperator(geometry, geometry.live, samples, mapping);
    expect(operator.aim(ORIGIN, make(geometry, mapping)(ORIGIN))).toBe(true);
    const [traces, gather] = [randomBlock(seed, 40, samples), randomBlock(seed + 1, mapping.bins, time.samples)];
    const [mapped, back] = [allocateBlock(mapping.bins, time.samples), allocateBlock(40, samples)];
    operator.forward(traces, mapped);
    operator.adjoint(gather, back);
    return { operator, traces, gather, mapped, back };
  }

  it('passes the dot test', async () => {
    const property = fc.property(variations, (variation) =>
      withHeap(() => {
        const { traces, gather, mapped, back } = aimed(variation);
        const size = Math.sqrt(dot(mapped.data, mapped.data));
        expect(size).toBeGreaterThan(0.1);
        expect(Math.abs(dot(mapped.data, gather.data) - dot(traces.data, back.data))).toBeLessThan(1e-5 * size);
      }),
    );
    await fc.assert(property, { seed: 1, numRuns: 12 });
  });

  it('adds what the plain loop adds, both ways', async () => {
    const property = fc.property(variations, (variation) =>
      withHeap(() => {
        const { operator, traces, gather, mapped, back } = aimed({ ...variation, scaling: 'linear' });
        const [plainMapped, plainBack] = [mapped, back].map(({ count, samples }) => allocateBlock(count, samples));
        plainAddSegments(operator.segments, traces, plainMapped);
        plainAddSegments(operator.segments, plainBack, gather, true);
        expect(rms(mapped.data.map((value, at) => value - plainMapped.data[at]))).toBeLessThan(1e-7);
        expect(rms(back.data.map((value, at) => value - plainBack.data[at]))).toBeLessThan(1e-7);
      }),
    );
    await fc.assert(property, { seed: 2, numRuns: 3 });
  });
});

describe('weights', () => {
  /** What the gather makes of a trace of ones with x = 300 m and h = 400 m, so that he = 500 m, at 1 s. */
  function weightOf(changes: Partial<Mapping>) {
    const geometry = geometryOf([
      [
        [-100, 0, 0],
        [700, 0, 0],
      ],
    ]);
    const mapping = { ...WIDE_MAPPING, ...changes, relation: { form: 'asymptotic', velocity: constantVelocity(2000) } };
    return withHeap(() => {
      const [trace, gather] = [allocateBlock(1, 501), allocateBlock(mapping.bins, 501)];
      rowOf(trace, 0).fill(1);
      const operator = new MappingOperator(geometry, geometry.live, 501, mapping);
      operator.aim(ORIGIN, timeRelation(geometry, mapping)(ORIGIN));
      operator.forward(trace, gather);
      return gather.data[50 * gather.stride + 250] ?? 0;
    });
  }

  it.each([
    ['none', 1],
    ['linear', 1 - 300 / 500],
    ['quadratic', 1 - (300 / 500) ** 2],
    ['zero-offset', Math.sqrt((2000 ** 2 - 4 * 500 ** 2) / (2000 ** 2 - 4 * 400 ** 2))],
    ['traveltime', Math.sqrt(2000 ** 2 - 4 * 500 ** 2) / 2000],
  ])('scale as %s', (scaling, weight) => {
    expect(weightOf({ scaling })).toBeCloseTo(weight, 5);
  });

  it('fall to a half in the middle of the taper, and to nothing beyond the aperture or the last bin', () => {
    expect(weightOf({ aperture: 400, taper: 0.5 })).toBeCloseTo(0.5, 5);
    expect(weightOf({ aperture: 299 })).toBe(0);
    expect(weightOf({ bins: 50 })).toBe(0);
  });
});
