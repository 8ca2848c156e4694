import { expect, test } from 'vitest';
import { membersOf } from '../../core/base/arrays.ts';
import { filledGathers, GATHER_KINDS, gatherIndex, signedOffset, type GatherKind } from '../../core/survey/gathers.ts';
import { carpet, geometryOf, shoot, steps, type Pair } from '../support/spreads.ts';

const pairs = shoot(carpet([75, 275], steps(8, 50, 25)), carpet(steps(9, 50), steps(3, 200))).reverse();
const geometry = geometryOf(pairs);
const twiceMidpoint = ({ source, receiver }: Pair, axis: number) => source[axis] + receiver[axis];
const SHARED: Record<GatherKind, (pair: Pair) => unknown> = {
  source: ({ source }) => source,
  receiver: ({ receiver }) => receiver,
  cmp: (pair) => `${twiceMidpoint(pair, 0)} ${twiceMidpoint(pair, 1)}`,
};

test.each(GATHER_KINDS)('%s gathers hold the traces that share it', (kind) => {
  const index = gatherIndex(geometry, kind);
  const found = Array.from(filledGathers(index), (gather) => membersOf(index.groups, gather).join());
  const expected = [...Map.groupBy(pairs.keys(), (trace) => SHARED[kind](pairs[trace])).values()].map((traces) =>
    traces.join(),
  );
  expect(new Set(found)).toEqual(new Set(expected));
});

test('offsets on a line are negative behind the shot', () => {
  const line = geometryOf(shoot([[50, 0]], carpet(steps(5, 25), [0])));
  expect(Array.from(line.live, (trace) => signedOffset(line, trace))).toEqual([-50, -25, 0, 25, 50]);
});
