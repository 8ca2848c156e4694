import { allocateBlock, rowOf } from '../../core/kernels/block.ts';
import { SEGMENT } from '../../core/mapping/kernel.ts';
import type { Mapping } from '../../core/mapping/mapping.ts';
import type { Segments } from '../../core/mapping/segments.ts';
import { createRandom } from '../../core/base/random.ts';
import { bySide, type Geometry } from '../../core/survey/survey.ts';

type Point = readonly [x: number, y: number, z: number];

/** A trace for each pair of points, in a frame that is the map itself. */
export function geometryOf(pairs: readonly (readonly [source: Point, receiver: Point])[]): Geometry {
  const all = Int32Array.from(pairs, (_, trace) => trace);
  const stations = bySide((side) => {
    const [x, y, z] = [0, 1, 2].map((axis) =>
      Float64Array.from(pairs, (pair) => pair[side === 'source' ? 0 : 1][axis]),
    );
    return { count: pairs.length, x, y, z, along: x, across: y, ofTrace: all };
  });
  const [x, y] = [Float64Array.of(0, 10, 0, 10), Float64Array.of(0, 0, 10, 10)];
  return {
    traceCount: pairs.length,
    stations,
    bins: { columns: 2, rows: 2, columnSpacing: 10, rowSpacing: 10, x, y, ofTrace: new Int32Array(pairs.length) },
    live: all,
    offset: Float32Array.from(pairs, ([s, r]) => Math.hypot(s[0] - r[0], s[1] - r[1])),
    midpointAlong: Float32Array.from(pairs, ([s, r]) => (s[0] + r[0]) / 2),
    midpointAcross: Float32Array.from(pairs, ([s, r]) => (s[1] + r[1]) / 2),
  };
}

/** Stations anywhere within 700 m of the origin, and from `lowest` to `highest` metres in elevation. */
export function scatteredGeometry(seed: number, traces: number, lowest = 0, highest = 0) {
  const random = createRandom(seed);
  const point = (): Point => [
    1400 * random.uniform() - 700,
    1400 * random.uniform() - 700,
    lowest + (highest - lowest) * random.uniform(),
  ];
  return geometryOf(Array.from({ length: traces }, () => [point(), point()] as const));
}

export function randomBlock(seed: number, count: number, samples: number) {
  const random = createRandom(seed);
  const block = allocateBlock(count, samples);
  for (let row = 0; row < count; row++)
    rowOf(block, row).forEach((_, k, values) => (values[k] = random.uniform() - 0.5));
  return block;
}

export const ORIGIN = { x: 0, y: 0, along: 0, across: 0 };

export const WIDE_MAPPING: Mapping = {
  aperture: 5000,
  taper: 0,
  binSize: 10,
  bins: 200,
  scaling: 'none',
  gamma: 1,
  dipLimit: 90,
  time: { start: 0, interval: 0.004, samples: 501 },
};

export function listSegments({ words, floats, count }: Segments) {
  return Array.from({ length: count }, (_, segment) => {
    const at = segment * SEGMENT.words;
    const [row, bin, first, length, shift] = words.subarray(at, at + SEGMENT.weight);
    return { row, bin, first, length, shift, weight: floats[at + SEGMENT.weight] };
  });
}
