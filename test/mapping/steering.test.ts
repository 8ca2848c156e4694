import { expect, test } from 'vitest';
import { dot, rms } from '../../core/base/numbers.ts';
import { createRandom } from '../../core/base/random.ts';
import { allocateBlock, blockFrom, rowOf } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import { SEGMENT } from '../../core/mapping/kernel.ts';
import { SteeredMapping, type Curve } from '../../core/mapping/steering.ts';
import { plainSteeredTrip, type MappedTrace } from '../plain/steering.ts';

const [SAMPLES, STRIDE, APERTURE] = [75, 80, 200];

function steered(traces: readonly MappedTrace[], curves: readonly Curve[]) {
  const words = new Int32Array(traces.length * SEGMENT.words);
  const floats = new Float32Array(words.buffer);
  traces.forEach(({ bin, weight }, row) => {
    words[row * SEGMENT.words + SEGMENT.row] = row;
    words[row * SEGMENT.words + SEGMENT.bin] = bin;
    floats[row * SEGMENT.words + SEGMENT.weight] = weight;
  });
  return withHeap(() => {
    const data = blockFrom(Float32Array.from(traces.flatMap(({ samples }) => [...samples])), SAMPLES);
    const mapping = new SteeredMapping(data, traces.length, {
      curves,
      aperture: APERTURE,
      centres: {
        along: Float32Array.from(traces, ({ x }) => x * APERTURE),
        across: Float32Array.from(traces, ({ y }) => y * APERTURE),
      },
      isSeen: (row) => traces[row].isSeen,
      isOwn: (row, other) => traces[row].station === traces[other].station,
    });
    mapping.add({ along: 0, across: 0, x: 0, y: 0 }, { words, floats, count: traces.length });
    const reference = allocateBlock(traces.length, SAMPLES);
    mapping.readInto(reference);
    return traces.map((_, row) => rowOf(reference, row).slice());
  });
}

test.each([1, 2, 3])('the steered round trip equals a plain loop (seed %i)', (seed) => {
  const random = createRandom(seed);
  const traces = Array.from({ length: 30 }, (_, row) => ({
    samples: Float32Array.from({ length: SAMPLES }, () => random.normal()),
    bin: 2 + 2 * (row % 3),
    weight: random.uniform(0.2, 1),
    x: random.uniform(-0.7, 0.7),
    y: random.uniform(-0.7, 0.7),
    station: row % 7,
    isSeen: row % 5 > 0,
  }));
  const curves: Curve[] = [
    [0, 0, 0],
    [6, 0, 0],
    [-6, 3, 4],
    [9, -9, 10],
  ];
  const wanted = plainSteeredTrip(traces, curves, STRIDE);
  steered(traces, curves).forEach((reference, row) => {
    expect(rms(reference.map((value, k) => value - wanted[row][k]))).toBeLessThan(1e-5 * rms(wanted[row]));
  });
});

test('a dipping event comes back at its own time, where a level trip smears it', () => {
  const traces = Array.from({ length: 13 }, (_, row) => ({
    samples: Float32Array.from(
      { length: SAMPLES },
      (_, k) => Math.cos(k - 30 - row) * Math.exp(-(((k - 30 - row) / 4) ** 2)),
    ),
    bin: 0,
    weight: 1,
    x: (row - 6) / 6,
    y: 0,
    station: row,
    isSeen: true,
  }));
  const likeness = (dips: number[]) => {
    const [reference] = steered(
      traces,
      dips.map((dip) => [dip, 0, 0]),
    );
    return dot(reference, traces[0].samples) / (SAMPLES * rms(reference) * rms(traces[0].samples));
  };
  expect(likeness([-6, -3, 0, 3, 6, 9])).toBeGreaterThan(0.99);
  expect(likeness([0])).toBeLessThan(0.6);
});
