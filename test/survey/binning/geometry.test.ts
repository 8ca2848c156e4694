import { describe, expect, test } from 'vitest';
import { binFold } from '../../../core/survey/summary.ts';
import { is3d, type Geometry } from '../../../core/survey/survey.ts';
import { carpet, geometryOf, shoot, steps, type Pair, type Place } from '../../support/spreads.ts';

const turned =
  (degrees: number) =>
  ([x, y]: Place) => {
    const [cosine, sine] = [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
    return [684000 + x * cosine - y * sine, 3838000 + x * sine + y * cosine].map(
      (value) => Math.round(10 * value) / 10,
    );
  };
const jittered =
  (metres: number) =>
  ([x, y]: Place, k: number) => [x + metres * Math.sin(k * k), y + metres * Math.cos(k * k * k)];

/** The farthest that any midpoint lies from the centre of its bin, on the map. */
function farthestFromCentre(pairs: Pair[], { bins }: Geometry) {
  const distance = ({ source, receiver }: Pair, trace: number) =>
    Math.hypot(
      (source[0] + receiver[0]) / 2 - bins.x[bins.ofTrace[trace]],
      (source[1] + receiver[1]) / 2 - bins.y[bins.ofTrace[trace]],
    );
  return pairs.reduce((most, pair, trace) => Math.max(most, distance(pair, trace)), 0);
}

describe.each([0, 17, 45, 90, 118])('turned by %i degrees', (degrees) => {
  const layouts: [string, Place[], Place[], number[]][] = [
    ['a line', carpet(steps(20, 67.056, 33.528), [0]), carpet(steps(60, 33.528), [0]), [16.764]],
    ['a line with shots denser than receivers', carpet(steps(90, 10), [0]), carpet(steps(30, 30), [0]), [5]],
    ['an orthogonal 3D', carpet(steps(4, 250, 175), steps(15, 40, 20)), carpet(steps(24, 50), steps(4, 200)), [25, 20]],
    ['a cross-spread', carpet([310], steps(24, 30, -345)), carpet(steps(32, 20), [0]), [10, 15]],
    ['a parallel 3D', carpet(steps(12, 100), [100, 300, 500]), carpet(steps(45, 25), steps(4, 200)), [12.5, 100]],
  ];
  test.each(layouts)('%s gets its natural bins, centred on the midpoints', (_, sources, receivers, sizes) => {
    const pairs = shoot(sources.map(turned(degrees)), receivers.map(turned(degrees)), 700);
    const geometry = geometryOf(pairs);
    const { columnSpacing, rowSpacing } = geometry.bins;
    expect(is3d(geometry) ? [columnSpacing, rowSpacing] : [columnSpacing]).toEqual(
      sizes.map((size) => expect.closeTo(size, 1)),
    );
    expect(farthestFromCentre(pairs, geometry)).toBeLessThan(0.3);
  });
});

test('a 3D with scattered stations keeps the fold of its design', () => {
  const [sources, receivers] = [carpet(steps(5, 250, 175), steps(16, 50, 25)), carpet(steps(30, 50), steps(5, 200))];
  const designed = geometryOf(shoot(sources, receivers));
  const laid = geometryOf(shoot(sources.map(jittered(4)).map(turned(31)), receivers.map(jittered(4)).map(turned(31))));
  expect(binFold(laid)).toEqual(binFold(designed));
  expect(laid.stations.source.ofTrace).toEqual(designed.stations.source.ofTrace);
  expect(laid.stations.receiver.ofTrace).toEqual(designed.stations.receiver.ofTrace);
});

/** Stations 25 m apart on a path with the given heading. */
function walk(count: number, heading: (station: number) => number) {
  const places = [[0, 0]];
  for (let k = 1; k < count; k++)
    places.push([places[k - 1][0] + 25 * Math.cos(heading(k)), places[k - 1][1] + 25 * Math.sin(heading(k))]);
  return places;
}

test.each([
  ['meanders', (k: number) => 0.7 * Math.sin(k / 12)],
  ['turns a corner', (k: number) => (k < 90 ? 0 : Math.PI / 2)],
  ['zigzags', (k: number) => (Math.floor(k / 20) % 2 ? 0.6 : -0.6)],
  ['doubles back like a horseshoe', (k: number) => -1 + k / 45],
])('a line that %s is 2D, with a smooth and metric frame', (_, heading) => {
  const receivers = walk(200, heading);
  const geometry = geometryOf(shoot(receivers.filter((_, k) => k % 4 === 0).map(jittered(8)), receivers, 900));
  const { along, x, y } = geometry.stations.receiver;
  const { bins } = geometry;
  expect(bins.rows).toBe(1);
  expect(bins.columnSpacing).toBeCloseTo(12.5, 1);
  for (let k = 1; k < 200; k++) {
    expect(Math.hypot(x[k] - x[k - 1], y[k] - y[k - 1])).toBeCloseTo(25, 6);
    // Round the outside of a bend, stations advance more slowly than the curve inside them.
    expect(along[k] - along[k - 1]).toSatisfy((step: number) => step > 10 && step < 30);
  }
  for (let k = 1; k < bins.columns; k++)
    expect(Math.hypot(bins.x[k] - bins.x[k - 1], bins.y[k] - bins.y[k - 1])).toBeCloseTo(12.5, 0);
});

test('a narrow swath is a line, straight or bent; a wide one is 3D; and the user may say otherwise', () => {
  const swath = (half: number, bend = 0) => {
    const bent = ([x, y]: Place) => [x, y + bend * Math.sin(x / 1200)];
    return shoot(carpet(steps(40, 100), [0]).map(bent), carpet(steps(160, 25), [-half, half]).map(bent), 1500);
  };
  const rows = (pairs: Pair[], binning?: 'line' | 'grid') => geometryOf(pairs, { binning }).bins.rows;
  expect([rows(swath(50)), rows(swath(50, 500)), rows(swath(300))]).toEqual([1, 1, 2]);
  expect([rows(swath(50), 'grid'), rows(swath(300), 'line')]).toEqual([2, 1]);
});

test('shots skidded far off a line neither bend it nor make it 3D', () => {
  const sources = steps(50, 100).map((x) => [x, 300 * Math.sin(x / 400)]);
  const { bins, stations } = geometryOf(shoot(sources, carpet(steps(200, 25), [0]), 3000));
  expect(bins.rows).toBe(1);
  expect([...stations.receiver.along].map((along) => along - stations.receiver.along[0])).toEqual(steps(200, 25));
});

test('receivers that move with every shot get bins of half the shot interval', () => {
  const pairs = steps(60, 25).flatMap((x, record) => {
    const source = [x + 3 * Math.sin(x * x), 0];
    return steps(24, 25, 100).map((offset) => ({
      source,
      record,
      receiver: [source[0] - offset, 0.01 * offset * Math.sin(x)],
    }));
  });
  expect(geometryOf(pairs).bins).toMatchObject({ rows: 1, columnSpacing: expect.closeTo(12.5, 0) });
});

test('sizes and azimuth can be given', () => {
  const pairs = shoot(carpet(steps(4, 250, 175), steps(12, 50, 25)), carpet(steps(24, 50), steps(4, 200)));
  const { bins } = geometryOf(pairs, { cmpSpacing: 50, inlineSpacing: 100, gridAzimuth: 0 });
  expect([bins.x[1] - bins.x[0], bins.y[1] - bins.y[0], bins.rowSpacing]).toEqual([0, 50, 100]);
  expect(
    Math.max(
      ...[...bins.ofTrace.keys()].map((k) =>
        Math.abs((pairs[k].source[1] + pairs[k].receiver[1]) / 2 - bins.y[bins.ofTrace[k]]),
      ),
    ),
  ).toBeLessThan(25);
});

test('bins that would far outnumber the traces are made larger', () => {
  const { bins } = geometryOf(shoot(carpet([0, 9000], [0, 9000]), carpet([0, 4000, 9000], [0, 9000])), {
    cmpSpacing: 0.01,
    inlineSpacing: 0.01,
    binning: 'grid',
  });
  expect(bins.x.length).toBeLessThan(1.1e6);
});
