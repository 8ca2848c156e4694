import { expect, test } from 'vitest';
import { carpet, geometryOf, shoot, steps, type Pair, type Place } from '../../support/spreads.ts';

const counts = (...args: Parameters<typeof geometryOf>) => {
  const { source, receiver } = geometryOf(...args).stations;
  return [source.count, receiver.count];
};
const line = (spacing: number) => shoot(carpet(steps(15, 2 * spacing), [0]), carpet(steps(40, spacing), [0]));
const moved = ([x, y]: Place, metres: number, k: number) => [
  x + metres * Math.sin(k * k),
  y + metres * Math.cos(k * k * k),
];
const scattered = (pairs: Pair[], metres: number) =>
  pairs.map((pair, k) => ({
    ...pair,
    source: moved(pair.source, metres, k),
    receiver: moved(pair.receiver, metres, k + 7),
  }));

test.each([0.1, 1, 4, 25, 50])('stations %d m apart stay distinct, with or without scatter', (spacing) => {
  expect(counts(line(spacing))).toEqual([15, 40]);
  expect(counts(scattered(line(spacing), 0.04 * spacing))).toEqual([15, 40]);
});

test('a station lies at the middle of its scatter', () => {
  const { x } = geometryOf(scattered(line(25), 1)).stations.source;
  for (const [k, value] of x.entries()) expect(Math.abs(value - 50 * k)).toBeLessThan(0.4);
});

test('a shot repeated nearby, or at another elevation, is one station', () => {
  const receivers = carpet(steps(40, 25), [0]);
  expect(counts(shoot([...carpet(steps(15, 50), [0]), [100, 0], [200.4, 0.3], [300, 0, 9]], receivers))).toEqual([
    15, 40,
  ]);
});

test('close receivers that record the same shot stay distinct', () => {
  const pairsOfPhones = carpet(
    steps(20, 25).flatMap((x) => [x, x + 1]),
    [0],
  );
  expect(counts(shoot(carpet(steps(10, 50), [0]), pairsOfPhones))).toEqual([10, 40]);
});

test('dense shots into sparse receivers stay distinct', () => {
  expect(counts(shoot(carpet(steps(200, 2), [0]), carpet(steps(5, 100), [0])))).toEqual([200, 5]);
});

test('levels of a vertical array are stations, from the top down', () => {
  const { stations, bins } = geometryOf(
    shoot(
      carpet(steps(30, 12.5), [0]),
      steps(12, -2, -100).map((z) => [200, 0, z]),
    ),
  );
  expect([...stations.receiver.z]).toEqual(steps(12, -2, -100));
  expect([stations.source.count, bins.columnSpacing]).toEqual([30, 6.25]);
});

test('a given tolerance replaces the judgement', () => {
  expect(counts(scattered(line(25), 1), { stationTolerance: 0 })[1]).toBe(600);
  expect(counts(scattered(line(50), 6), { stationTolerance: 15 })).toEqual([15, 40]);
});
