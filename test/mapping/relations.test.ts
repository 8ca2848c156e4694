import { describe, expect, it } from 'vitest';
import { extent } from '../../core/base/numbers.ts';
import { allocate, withHeap } from '../../core/kernels/heap.ts';
import { MappingOperator } from '../../core/mapping/operator.ts';
import { asymptoticTimeError, velocitySensitivity } from '../../core/mapping/sensitivity.ts';
import { timeRelation, type TimeRelation } from '../../core/mapping/time-relations.ts';
import { constantVelocity } from '../../core/moveout/velocity-field.ts';
import { SIDES, type Geometry } from '../../core/survey/survey.ts';
import { plainLegTime, plainSegments } from '../plain/mapping.ts';
import { geometryOf, listSegments, ORIGIN, scatteredGeometry, WIDE_MAPPING } from './fixtures.ts';

const { binSize, time } = WIDE_MAPPING;

function segmentsOf(geometry: Geometry, relation: TimeRelation, gamma = 1) {
  const mapping = { ...WIDE_MAPPING, relation, gamma };
  return withHeap(() => {
    const operator = new MappingOperator(geometry, geometry.live, time.samples, mapping);
    operator.aim(ORIGIN, timeRelation(geometry, mapping)(ORIGIN));
    return listSegments(operator.segments);
  });
}

/** Where a trace's sample nearest to a time goes: the equivalent offset, and the time in the gather. */
function destination(segments: ReturnType<typeof segmentsOf>, row: number, seconds: number) {
  const sample = Math.round(seconds / time.interval);
  const found = segments.filter(
    (one) => one.row === row && sample + one.shift >= one.first && sample + one.shift < one.first + one.length,
  );
  expect(found).toHaveLength(1);
  return { offset: found[0].bin * binSize, time: seconds + found[0].shift * time.interval };
}

/** Li's equation 3-2-2 in its vector form, for a CSP at the origin. */
function closedForm({ stations: { source, receiver } }: Geometry, k: number, path: number) {
  const [x, h] = [1, -1].map((sign) => [
    (receiver.x[k] + sign * source.x[k]) / 2,
    (receiver.y[k] + sign * source.y[k]) / 2,
  ]);
  return Math.sqrt(Math.hypot(...x, ...h) ** 2 - ((2 * (x[0] * h[0] + x[1] * h[1])) / path) ** 2);
}

describe('on level ground', () => {
  const geometry = scatteredGeometry(3, 60);
  const worstMiss = (relation: TimeRelation, seconds: number, path: number) => {
    const segments = segmentsOf(geometry, relation);
    const misses = Array.from(
      geometry.live,
      (k) => destination(segments, k, seconds).offset - closedForm(geometry, k, path),
    );
    return extent(misses.map(Math.abs))[1];
  };

  it('the asymptotic form is that of an endless path, and the pre-asymptotic that of the longest', () => {
    expect(worstMiss({ form: 'asymptotic' }, 1, Infinity)).toBeLessThanOrEqual(binSize / 2);
    expect(worstMiss({ form: 'pre-asymptotic', longestPath: 2200 }, 1, 2200)).toBeLessThanOrEqual(binSize / 2);
  });

  it.each([0.8, 1.2, 2])('the exact form agrees with the closed form at %d s', (seconds) => {
    expect(worstMiss({ form: 'exact', velocity: constantVelocity(2500) }, seconds, 2500 * seconds)).toBeLessThan(
      0.55 * binSize,
    );
  });

  it('the P-S asymptote weights the receiver by gamma', () => {
    const [{ bin }] = segmentsOf(
      geometryOf([
        [
          [600, 0, 0],
          [0, 300, 0],
        ],
      ]),
      { form: 'asymptotic' },
      2,
    );
    expect(bin).toBe(Math.round(Math.sqrt((600 ** 2 + 2 * 300 ** 2) / 3) / binSize));
  });

  it('nothing is mapped from before the first possible arrival', () => {
    const segments = segmentsOf(
      geometryOf([
        [
          [-300, 0, 0],
          [905, 0, 0],
        ],
      ]),
      { form: 'exact', velocity: constantVelocity(2000) },
    );
    expect(Math.min(...segments.map(({ first }) => first))).toBe(Math.ceil(1205 / 2000 / time.interval));
  });
});

describe("a scatterpoint's energy lands on its hyperbola", () => {
  // The interval velocity is 2000 + 1000 t at one-way time t from the datum, so depth and V^2 t have closed forms.
  const timeAtDepth = (depth: number) =>
    depth < 0 ? depth / 2000 : (Math.sqrt(2000 ** 2 + 2000 * depth) - 2000) / 1000;
  const moment = (t: number) => (t < 0 ? 2000 ** 2 * t : ((2000 + 1000 * t) ** 3 - 2000 ** 3) / 3000);
  const times = Array.from({ length: 50 }, (_, k) => 1e-6 + 0.05 * k);
  const velocity = [{ x: 0, y: 0, times, velocities: times.map((t) => Math.sqrt(moment(t / 2) / (t / 2))) }];

  it.each([
    { name: 'under a velocity gradient', lowest: 0, highest: 0, gamma: 1 },
    { name: 'from ground above and below the datum', lowest: -200, highest: 100, gamma: 1 },
    { name: 'from deep in a well', lowest: -700, highest: 0, gamma: 1 },
    { name: 'for a converted wave', lowest: 0, highest: 0, gamma: 2 },
    { name: 'for a converted wave on rugged ground', lowest: -200, highest: 100, gamma: 1.8 },
    { name: 'where Vp/Vs changes with time and place', lowest: 0, highest: 0, gamma: 2, varied: true },
  ])('$name', ({ lowest, highest, gamma, varied }) => {
    const ratios = (x: number) => ({ ...velocity[0], x, gammas: times.map((t) => gamma + x / 1000 - 0.4 * (t - 0.9)) });
    const field = varied ? [ratios(-100), ratios(300)] : velocity;
    const geometry = scatteredGeometry(5, 50, lowest, highest);
    const segments = segmentsOf(
      geometry,
      { form: 'exact', velocity: field, datum: { elevation: 0 } },
      varied ? 1.5 : gamma,
    );
    const level = 0.45;
    const hyperbolaVelocity = (2 * Math.sqrt(moment(level) / level)) / (1 + gamma);
    for (const k of geometry.live) {
      const [down, up] = SIDES.map((side) => {
        const { x, y, z } = geometry.stations[side];
        const station = { time: timeAtDepth(-z[k]), moment: moment(timeAtDepth(-z[k])) };
        return plainLegTime(level, moment(level), station, Math.hypot(x[k], y[k]));
      });
      const landed = destination(segments, k, down + gamma * up);
      const wanted = (hyperbolaVelocity / 2) * Math.sqrt(landed.time ** 2 - ((1 + gamma) * level) ** 2);
      expect(Math.abs(landed.offset - wanted)).toBeLessThan(0.65 * binSize);
    }
  });

  it('with the shift to the datum rounded up to whole samples', () => {
    const geometry = geometryOf([
      [
        [100, 0, -30],
        [-200, 0, -70],
      ],
      [
        [100, 0, -48],
        [-200, 0, 0],
      ],
      [
        [100, 0, 20],
        [0, 0, 0],
      ],
    ]);
    const segments = segmentsOf(geometry, { form: 'exact', velocity: constantVelocity(2000), datum: { elevation: 0 } });
    expect([0, 1, 2].map((row) => segments.find((one) => one.row === row)!.shift)).toEqual([13, 6, -2]);
  });

  it('at the boundaries that the plain algorithm finds', () => {
    const geometry = scatteredGeometry(7, 30);
    const relation = { form: 'exact', velocity } as const;
    const expected = withHeap(() => {
      const column = timeRelation(geometry, { ...WIDE_MAPPING, relation })(ORIGIN);
      const levels = column.hyperbolas.times.length;
      const [down, up] = SIDES.map((side) => {
        const table = allocate(Float32Array, 30 * levels);
        column.legs(side, geometry.live, table, new Float32Array(30));
        return table;
      });
      const found = [];
      for (const row of geometry.live) {
        const traveltimes = column.hyperbolas.times.map((_, k) => down[row * levels + k] + up[row * levels + k]);
        plainSegments(traveltimes, column.hyperbolas, WIDE_MAPPING, (bin, first, length) => {
          found.push({ row, bin, first, length, shift: 0, weight: 1 });
        });
      }
      return found;
    });
    expect(segmentsOf(geometry, relation)).toEqual(expected);
  });
});

describe('velocity sensitivity', () => {
  const sample = { distance: 600, halfOffset: 500, time: 1, velocity: 3000 };
  const geometry = geometryOf([
    [
      [100, 0, 0],
      [1100, 0, 0],
    ],
  ]);
  const offsetAt = (velocity: number) => closedForm(geometry, 0, velocity * sample.time);

  it('is the logarithmic derivative of the equivalent offset', () => {
    expect(velocitySensitivity(sample)).toBeCloseTo(
      Math.log(offsetAt(3001) / offsetAt(2999)) / Math.log(3001 / 2999),
      5,
    );
  });

  it("gives the gap between a sample and its hyperbola at the asymptote's offset", () => {
    const squaredApex = 1 - ((2 * offsetAt(3000)) / 3000) ** 2;
    expect(asymptoticTimeError(sample)).toBeCloseTo(
      Math.sqrt(squaredApex + ((2 * offsetAt(Infinity)) / 3000) ** 2) - 1,
      9,
    );
  });
});
