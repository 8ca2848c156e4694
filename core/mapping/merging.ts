// Mapping to a patch of CSPs, with traces merged first. Over a small patch, the squared equivalent offset of a short
// slab of a trace is a quadratic in the CSP's position. Slabs whose quadratics agree go to the same bins of every
// gather, so they are summed once, and only the sum is mapped.
import { extent } from '../base/numbers.ts';
import { strideFor, type TraceBlock } from '../kernels/block.ts';
import { allocate, withHeap } from '../kernels/heap.ts';
import { kernelModule, type Pointer } from '../kernels/load.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import type { Geometry } from '../survey/survey.ts';
import { LegTable } from './legs.ts';
import { halfOffsetShare, type Mapping } from './mapping.ts';
import { centresOf, placeAt, type Place } from './places.ts';
import type { FixedColumn, Relation, TraveltimeColumn } from './relation.ts';
import { leastCosine, shiftInSamples } from './segments.ts';

type Pairs = [terms: Pointer, pairs: Pointer, count: number];
type KernelPoints = [xs: Pointer, ys: Pointer, count: number, bins: number];
type Lengths = [radius: number, aperture: number, taper: number];
type Levels = [legs: Pointer, levels: number, verticals: Pointer, scales: Pointer];

/** See assembly/merging.ts for what each asks of its arguments. */
interface MergingKernel {
  poolBytes(): number;
  aim(...all: [pools: Pointer, sums: Pointer, firstSlab: number, slabs: number, ...KernelPoints, ...Lengths]): void;
  repeatTerms(...pairs: Pairs): void;
  findTerms(...all: [...Pairs, ...Levels, duration: number, leastCosine: number]): void;
  merge(terms: Pointer, traces: Pointer, count: number, stride: number): void;
  spread(slab: number): void;
  collect(place: number, gather: Pointer, stride: number): void;
}

const mergingKernel = kernelModule<MergingKernel>('merging');

export const SLAB_SAMPLES = 16;
/** The 32-bit words of a trace's record. `source` and `receiver` are rows of the table of legs. */
const PAIR = { slopes: 0, bends: 4, source: 8, receiver: 9, delay: 10, words: 12 } as const;
const TERM_WORDS = 8;
/** Merged traces have their centres within this share of the aperture's taper. */
const TAPER_SHARE = 0.5;

/** Neighbouring CSPs of a 3D grid. */
export interface Patch {
  readonly places: readonly Place[];
  readonly centre: Place;
  /** Metres from the centre to the farthest CSP along each axis, and in any direction. */
  readonly half: readonly [number, number];
  readonly radius: number;
}

export function patchOf(geometry: Geometry, places: readonly Place[]): Patch {
  const [along, across] = (['along', 'across'] as const).map((axis) => extent(places.map((place) => place[axis])));
  const half = [(along[1] - along[0]) / 2, (across[1] - across[0]) / 2] as const;
  const centre = placeAt(geometry, along[0] + half[0], across[0] + half[1]);
  return { places, centre, half, radius: Math.hypot(...half) };
}

export interface Merging {
  /** Slabs are merged when their times agree to this many seconds, in each term of the quadratic. */
  readonly tolerance: number;
  /** The hyperbolas' velocity at each sample, which turns that time into an equivalent offset. */
  readonly velocities: Float32Array;
  /** The axis that traces are merged on. It may be coarser than that of the gathers, whose shifts it keeps. */
  readonly time: TimeAxis;
  /** Earlier slabs are left out. */
  readonly firstSlab: number;
}

/** Forms the gathers of one patch from the given traces. Make it and use it inside one `withHeap`, one at a time. */
export class PatchMapper {
  readonly #geometry: Geometry;
  readonly #mapping: Mapping;
  readonly #time: TimeAxis;
  readonly #centre: Place;
  readonly #traces: Int32Array;
  readonly #slabs: readonly [first: number, end: number];
  readonly #rule: FixedColumn | { readonly kind: 'legs'; readonly table: LegTable; readonly levels: Levels };

  constructor(
    geometry: Geometry,
    traces: Int32Array,
    mapping: Mapping,
    relation: Relation,
    patch: Patch,
    merging: Merging,
  ) {
    const { binSize, bins, aperture, taper } = mapping;
    const time = (this.#time = merging.time);
    const { places, centre, radius } = patch;
    [this.#geometry, this.#mapping, this.#centre, this.#traces] = [geometry, mapping, centre, traces];
    this.#slabs = [merging.firstSlab, strideFor(time.samples) / SLAB_SAMPLES];
    const count = 4 * Math.ceil(places.length / 4);
    const [xs, ys] = (['along', 'across'] as const).map((axis) => {
      const values = allocate(Float32Array, count);
      values.set(places.map((place) => (place[axis] - centre[axis]) / binSize));
      return values.byteOffset;
    });
    const sums = allocate(Float32Array, (this.#slabs[1] - this.#slabs[0]) * count * (bins + 1) * SLAB_SAMPLES);
    const pools = this.#makePools(patch, merging);
    const lengths = [radius / binSize, aperture / binSize, (aperture * taper) / binSize] as const;
    mergingKernel().aim(pools, sums.byteOffset, ...this.#slabs, xs, ys, count, bins, ...lengths);
    const column = relation(centre);
    if (column.kind === 'fixed') this.#rule = column;
    else {
      const beside = [placeAt(geometry, centre.along + binSize, centre.across)];
      beside.push(placeAt(geometry, centre.along, centre.across + binSize));
      this.#rule = this.#tabulate([column, ...(beside.map(relation) as TraveltimeColumn[]), column]);
    }
  }

  /** Each pool starts with the scales that turn slopes and bends into keys, and its slab's middle time. */
  #makePools({ half }: Patch, { tolerance, velocities, time }: Merging): Pointer {
    const { binSize, aperture, taper } = this.#mapping;
    const [[first, end], words] = [this.#slabs, mergingKernel().poolBytes() / 4];
    const pools = allocate(Float32Array, (end - first) * words);
    const [x, y] = half.map((metres) => metres / binSize);
    const perCentre = binSize / (TAPER_SHARE * aperture * taper);
    for (let slab = first; slab < end; slab++) {
      const middle = (slab + 0.5) * SLAB_SAMPLES - 0.5;
      const seconds = time.start + middle * time.interval;
      // From T^2 = T0^2 + 4 he^2 / V^2, a change of dT is one of V^2 T dT / 2 in he^2.
      const speed = velocities[Math.min(Math.floor(middle), time.samples - 1)] / binSize;
      const scale = 2 / (speed ** 2 * Math.max(seconds, time.interval) * tolerance);
      const scales = [1, x, y].map((lever) => scale * lever);
      const bendScales = [x * x, y * y, x * y].map((lever) => scale * lever);
      pools.set([...scales, perCentre, ...bendScales, perCentre, seconds], (slab - first) * words);
    }
    return pools.byteOffset;
  }

  /** The legs and hyperbolas of four columns, side by side. */
  #tabulate(columns: readonly TraveltimeColumn[]): { kind: 'legs'; table: LegTable; levels: Levels } {
    const levels = columns[0].hyperbolas.times.length;
    const table = new LegTable(this.#geometry, this.#traces, levels);
    const [legs, verticals, scales] = [table.times.length, levels, levels].map((length) =>
      allocate(Float32Array, 4 * length),
    );
    columns.forEach((column, lane) => {
      table.fill(column);
      for (let k = 0; k < table.times.length; k++) legs[4 * k + lane] = table.times[k];
      for (let level = 0; level < levels; level++) {
        verticals[4 * level + lane] = column.hyperbolas.times[level];
        scales[4 * level + lane] = column.hyperbolas.velocities[level] / (2 * this.#mapping.binSize);
      }
    });
    return { kind: 'legs', table, levels: [legs.byteOffset, levels, verticals.byteOffset, scales.byteOffset] };
  }

  /**
   * Takes in `count` traces from number `first` on. Neighbours should follow one another. `read` gives them on the axis
   * of the merging, each later by its delay in seconds.
   */
  add(first: number, count: number, read: (delays: Float32Array) => TraceBlock): void {
    withHeap(() => {
      const [kernel, rule, { dipLimit }] = [mergingKernel(), this.#rule, this.#mapping];
      const floats = this.#describe(first, count);
      const terms = allocate(Float32Array, (this.#slabs[1] - this.#slabs[0]) * count * TERM_WORDS).byteOffset;
      const pairs: Pairs = [terms, floats.byteOffset, count];
      if (rule.kind === 'fixed') kernel.repeatTerms(...pairs);
      else kernel.findTerms(...pairs, ...rule.levels, SLAB_SAMPLES * this.#time.interval, leastCosine(dipLimit));
      const block = read(new Float32Array(count).map((_, row) => floats[row * PAIR.words + PAIR.delay]));
      kernel.merge(terms, block.data.byteOffset, count, block.stride);
    });
  }

  #describe(first: number, count: number): Float32Array {
    const { binSize, gamma, time } = this.#mapping;
    const { source, receiver } = this.#geometry.stations;
    const [centre, rule, traces] = [this.#centre, this.#rule, this.#traces.subarray(first, first + count)];
    const { along, across } = centresOf(this.#geometry, traces, gamma);
    const floats = allocate(Float32Array, count * PAIR.words);
    const words = new Int32Array(floats.buffer, floats.byteOffset, floats.length);
    const share = (2 * halfOffsetShare(gamma)) / binSize;
    for (let row = 0, at = 0; row < count; row++, at += PAIR.words) {
      const [from, to] = [source.ofTrace[traces[row]], receiver.ofTrace[traces[row]]];
      floats[at + PAIR.slopes + 3] = (along[row] - centre.along) / binSize;
      floats[at + PAIR.bends + 3] = (across[row] - centre.across) / binSize;
      if (rule.kind === 'fixed') {
        this.#fitQuadratic(rule, from, to, floats.subarray(at));
        continue;
      }
      // A step of one bin changes he^2 by its slope and by 1. The bends are those of -(2 x.h / VT)^2.
      const x = share * (receiver.along[to] - source.along[from]);
      const y = share * (receiver.across[to] - source.across[from]);
      floats[at + PAIR.slopes + 1] = floats[at + PAIR.slopes + 2] = -1;
      floats[at + PAIR.bends] = -x * x;
      floats[at + PAIR.bends + 1] = -y * y;
      floats[at + PAIR.bends + 2] = -2 * x * y;
      const { rowOf, delays } = rule.table;
      const down = (words[at + PAIR.source] = rowOf.source[first + row]);
      const up = (words[at + PAIR.receiver] = rowOf.receiver[first + row]);
      floats[at + PAIR.delay] = time.interval * shiftInSamples(delays[down] + delays[up], time.interval);
    }
    return floats;
  }

  /** A relation that does not change with time is a quadratic already, so six places give its terms. */
  #fitQuadratic(column: FixedColumn, from: number, to: number, pair: Float32Array): void {
    const { source, receiver } = this.#geometry.stations;
    const { binSize } = this.#mapping;
    const at = (x: number, y: number): number => {
      const [along, across] = [this.#centre.along + x * binSize, this.#centre.across + y * binSize];
      const down = (source.along[from] - along) ** 2 + (source.across[from] - across) ** 2;
      const up = (receiver.along[to] - along) ** 2 + (receiver.across[to] - across) ** 2;
      return column.squaredOffset(down, up) / binSize ** 2;
    };
    const [middle, east, west, north, south] = [at(0, 0), at(1, 0), at(-1, 0), at(0, 1), at(0, -1)];
    pair.set([middle, (east - west) / 2, (north - south) / 2], PAIR.slopes);
    const bends = [(east + west) / 2 - middle - 1, (north + south) / 2 - middle - 1, at(1, 1) - east - north + middle];
    pair.set(bends, PAIR.bends);
  }

  /** Maps what is still waiting. Call it once all traces have been added. */
  finish(): void {
    for (let slab = this.#slabs[0]; slab < this.#slabs[1]; slab++) mergingKernel().spread(slab);
  }

  /** Overwrites a gather, from the first slab on, with that of the patch's CSP number `place`. */
  collect(place: number, gather: TraceBlock): void {
    mergingKernel().collect(place, gather.data.byteOffset, gather.stride);
  }
}
