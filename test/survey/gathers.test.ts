import { expect, test } from 'vitest';
import {
  filledGathers,
  GATHER_KINDS,
  gatherIndex,
  gatherTraces,
  signedOffset,
  type GatherKind,
} from '../../core/survey/gathers.ts';
import { carpet, geometryOf, shoot, steps, type Pair } from '../support/spreads.ts';

const pairs = shoot(carpet([75, 275], steps(8, 50, 25)), carpet(steps(9, 50), steps(3, 200))).reverse();
const geometry = geometryOf(pairs);
const twiceMidpoint = ({ source, receiver }: Pair, axis: number) => source[axis] + receiver[axis];
const SHARED: Record<GatherKind, (pair: Pair) => unknown> = {
  source: ({ source }) => source,
  receiver: ({ receiver }) => receiver,
  cmp: (pair) => `${twiceMidpoint(pair, 0)} ${twiceMidpoint(pair, 1)}`,
  offset: ({ source, receiver }) =>
    Math.round(Math.hypot(source[0] - receiver[0], source[1] - receiver[1]) / 50 - 0.01),
  inline: (pair) => twiceMidpoint(pair, 1),
  crossline: (pair) => twiceMidpoint(pair, 0),
};

test.each(GATHER_KINDS)('%s gathers hold the traces that share it', (kind) => {
  const index = gatherIndex(geometry, kind);
  const found = Array.from(filledGathers(index), (gather) => gatherTraces(geometry, index, gather).sort().join());
  const expected = [...Map.groupBy(pairs.keys(), (trace) => SHARED[kind](pairs[trace])).values()].map((traces) =>
    traces.join(),
  );
  expect(found.sort()).toEqual(expected.sort());
});

test('a shot on a line runs from negative to positive offsets, whatever the order of the traces', () => {
  const line = geometryOf(shoot([[50, 0]], carpet(steps(5, 25), [0])).reverse());
  expect(Array.from(gatherTraces(line, gatherIndex(line, 'source'), 0), (trace) => signedOffset(line, trace))).toEqual([
    -50, -25, 0, 25, 50,
  ]);
});
