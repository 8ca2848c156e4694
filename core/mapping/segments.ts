import { allocate } from '../kernels/heap.ts';
import type { Geometry } from '../survey/survey.ts';
import { mappingKernel, PAIR, SEGMENT } from './kernel.ts';
import { LegTable } from './legs.ts';
import type { Mapping } from './mapping.ts';
import { centresOf, type Centres, type Place } from './places.ts';
import type { Column, FixedColumn, TraveltimeColumn } from './relation.ts';

/** Records in kernel memory, laid out as in kernel.ts, and seen both as integers and as floats. */
interface Records {
  readonly words: Int32Array;
  readonly floats: Float32Array;
}

export interface Segments extends Records {
  readonly count: number;
}

function allocateRecords(length: number): Records {
  const words = allocate(Int32Array, length);
  return { words, floats: new Float32Array(words.buffer, words.byteOffset, length) };
}

/** Keeps a delay that is a whole number of samples, but for rounding, from gaining one more. */
const SHIFT_TOLERANCE = 1e-3;

/** The shift to the datum is rounded up to whole samples, and the equivalent offset makes up the difference. */
export function shiftInSamples(delay: number, interval: number): number {
  return Math.ceil(delay / interval - SHIFT_TOLERANCE);
}

export function leastCosine(dipLimit: number): number {
  return dipLimit < 90 ? Math.cos((dipLimit * Math.PI) / 180) : 0;
}

/** Cuts traces into the segments that go to each bin of a CSP gather. */
export class SegmentFinder {
  readonly #geometry: Geometry;
  readonly #traces: Int32Array;
  readonly #traceSamples: number;
  readonly #mapping: Mapping;
  readonly #centres: Centres;
  readonly #pairs: Records;
  #segments: Records;
  #tables?: { legs: LegTable; verticals: Float32Array; scales: Float32Array; work: Float32Array };

  constructor(geometry: Geometry, traces: Int32Array, traceSamples: number, mapping: Mapping) {
    this.#geometry = geometry;
    this.#traces = traces;
    this.#traceSamples = traceSamples;
    this.#mapping = mapping;
    this.#centres = centresOf(geometry, traces, mapping.gamma);
    this.#pairs = allocateRecords(traces.length * PAIR.words);
    this.#segments = allocateRecords(traces.length * SEGMENT.words);
  }

  find(place: Place, column: Column, rows: Int32Array): Segments {
    const pairs = this.#selectPairs(place, rows);
    let count = 0;
    if (pairs > 0) count = column.kind === 'fixed' ? this.#whole(place, column, pairs) : this.#cut(column, pairs);
    const { scaling } = this.#mapping;
    if (scaling === 'linear' || scaling === 'quadratic') this.#scaleByDistance(place, count, scaling === 'linear');
    return { words: this.#segments.words, floats: this.#segments.floats, count };
  }

  /** Lists the rows within the aperture, each with the weight of the taper. */
  #selectPairs(place: Place, rows: Int32Array): number {
    const { aperture, taper } = this.#mapping;
    const { along, across } = this.#centres;
    const { words, floats } = this.#pairs;
    const [outer, inner] = [aperture ** 2, (aperture * (1 - taper)) ** 2];
    let at = 0;
    for (let k = 0; k < rows.length; k++) {
      const row = rows[k];
      const squared = (along[row] - place.along) ** 2 + (across[row] - place.across) ** 2;
      if (squared > outer) continue;
      const rise = squared <= inner ? 1 : (aperture - Math.sqrt(squared)) / (aperture * taper);
      words[at + PAIR.row] = row;
      floats[at + PAIR.weight] = rise * rise * (3 - 2 * rise);
      at += PAIR.words;
    }
    return at / PAIR.words;
  }

  #whole(place: Place, column: FixedColumn, pairs: number): number {
    const { source, receiver } = this.#geometry.stations;
    const { binSize, bins, time } = this.#mapping;
    const { words, floats } = this.#segments;
    let at = 0;
    for (let pair = 0; pair < pairs * PAIR.words; pair += PAIR.words) {
      const row = this.#pairs.words[pair + PAIR.row];
      const from = source.ofTrace[this.#traces[row]];
      const to = receiver.ofTrace[this.#traces[row]];
      const squared = column.squaredOffset(
        (source.x[from] - place.x) ** 2 + (source.y[from] - place.y) ** 2,
        (receiver.x[to] - place.x) ** 2 + (receiver.y[to] - place.y) ** 2,
      );
      const bin = Math.round(Math.sqrt(squared) / binSize);
      if (!(bin < bins)) continue;
      words[at + SEGMENT.row] = row;
      words[at + SEGMENT.bin] = bin;
      words[at + SEGMENT.first] = words[at + SEGMENT.shift] = 0;
      words[at + SEGMENT.length] = Math.min(this.#traceSamples, time.samples);
      floats[at + SEGMENT.weight] = this.#pairs.floats[pair + PAIR.weight];
      at += SEGMENT.words;
    }
    return at / SEGMENT.words;
  }

  #cut(column: TraveltimeColumn, pairs: number): number {
    const { binSize, bins, time, dipLimit } = this.#mapping;
    const { times, velocities } = column.hyperbolas;
    const levels = times.length;
    if (this.#tables?.legs.levels !== levels) {
      const [verticals, scales, work] = [levels, levels, 2 * levels].map((length) => allocate(Float32Array, length));
      this.#tables = { legs: new LegTable(this.#geometry, this.#traces, levels), verticals, scales, work };
    }
    const { legs, verticals, scales, work } = this.#tables;
    legs.fill(column);
    this.#attachLegs(legs, pairs);
    verticals.set(times);
    for (let level = 0; level < levels; level++) scales[level] = velocities[level] / (2 * binSize);
    for (;;) {
      const capacity = this.#segments.words.length / SEGMENT.words;
      const count = mappingKernel().findSegments(
        this.#segments.words.byteOffset,
        capacity,
        this.#pairs.words.byteOffset,
        pairs,
        legs.times.byteOffset,
        levels,
        verticals.byteOffset,
        scales.byteOffset,
        work.byteOffset,
        time.start,
        time.interval,
        this.#traceSamples,
        time.samples,
        bins,
        leastCosine(dipLimit),
      );
      if (count <= capacity) return count;
      this.#segments = allocateRecords(2 * count * SEGMENT.words);
    }
  }

  #attachLegs({ rowOf, delays }: LegTable, pairs: number): void {
    const { words } = this.#pairs;
    const { interval } = this.#mapping.time;
    for (let at = 0; at < pairs * PAIR.words; at += PAIR.words) {
      const source = rowOf.source[words[at + PAIR.row]];
      const receiver = rowOf.receiver[words[at + PAIR.row]];
      words[at + PAIR.source] = source;
      words[at + PAIR.receiver] = receiver;
      words[at + PAIR.shift] = shiftInSamples(delays[source] + delays[receiver], interval);
    }
  }

  #scaleByDistance(place: Place, count: number, linear: boolean): void {
    const { words, floats } = this.#segments;
    const { along, across } = this.#centres;
    const { binSize } = this.#mapping;
    for (let at = 0; at < count * SEGMENT.words; at += SEGMENT.words) {
      const row = words[at + SEGMENT.row];
      const distance = (along[row] - place.along) ** 2 + (across[row] - place.across) ** 2;
      const ratio = Math.min(1, distance / (Math.max(0.5, words[at + SEGMENT.bin]) * binSize) ** 2);
      floats[at + SEGMENT.weight] *= 1 - (linear ? Math.sqrt(ratio) : ratio);
    }
  }
}
