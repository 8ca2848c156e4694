// A round trip through CSP gathers that follows the dip of the events, which it finds without any velocity.
import { allocateBlock, rowOf, type TraceBlock } from '../kernels/block.ts';
import { allocate, copyToHeap, withHeap } from '../kernels/heap.ts';
import { kernelModule, type Pointer } from '../kernels/load.ts';
import { spreadOut } from '../moveout/analysis-sites.ts';
import { SEGMENT } from './kernel.ts';
import type { Centres, Place } from './places.ts';
import type { Segments } from './segments.ts';

/** See assembly/steering.ts. */
const kernel = kernelModule<{
  addCells(
    out: Pointer,
    outStarts: Pointer,
    input: Pointer,
    inputStarts: Pointer,
    cells: Pointer,
    count: number,
    weight: number,
  ): void;
  addEnergies(out: Pointer, input: Pointer, cells: number): void;
}>('steering');

/** At (x, y) apertures from a CSP, an event is  along x + across y - bend (x^2 + y^2)  samples later than at the CSP. */
export type Curve = readonly [along: number, across: number, bend: number];

/** Samples that share a gain: about one and a half periods. */
export const CELL = 8;
/** Smaller gains are left out, which saves most of the work. */
export const LEAST_GAIN = 0.2;
/** About this many traces of a gather, in whole bins from all its offsets, choose its dips. */
export const SCANNED_TRACES = 150;
/** High, so that only events of nearly equal strength share a cell. */
export const GAIN_POWER = 4;

export interface Steering {
  readonly curves: readonly Curve[];
  /** In metres. */
  readonly aperture: number;
  readonly centres: Centres;
  /** Whether a row is mapped forward. The others only get a reference. */
  isSeen(row: number): boolean;
  /** Whether row `other` is kept out of the reference of `row`. */
  isOwn(row: number, other: number): boolean;
}

/** A trace in one bin of a CSP gather. */
interface Member {
  readonly row: number;
  readonly weight: number;
  /** Where it starts in the padded blocks, on each curve. */
  readonly starts: Pointer;
}

/** A list of cells for the kernel. */
type Cells = readonly [list: Pointer, count: number];

/**
 * For a trace j with the mapping's weight w_j, which curve c makes s_cj samples later:
 *
 *     gather_c(he, t) = sum over the bin's traces of  w_j d_j(t + s_cj)
 *     gain_c(t) = (E_c / largest E_c)^4,  with E_c the energy of gather_c around t, at all he
 *     reference_j(t + s_cj) += w_j gain_c(t) (gather_c(he, t) - what its own stations put there)
 *
 * All offsets share the gains. A dip of each bin's own would follow the slope of its statics, and hide it.
 * Shifts are rounded to whole samples, and segments must be whole traces. Make it and use it in one `withHeap` scope.
 */
export class SteeredMapping {
  readonly #steering: Steering;
  readonly #data: TraceBlock;
  readonly #reference: TraceBlock;
  readonly #pad: number;
  /** One bin, with a row for each curve. */
  readonly #gather: TraceBlock;
  readonly #gatherStarts: Pointer;
  readonly #allCells: Cells;

  /** The first `wanted` rows of `data` get references. */
  constructor(data: TraceBlock, wanted: number, steering: Steering) {
    const { curves } = (this.#steering = steering);
    this.#pad = Math.ceil(
      Math.max(...curves.map(([along, across, bend]) => Math.hypot(along, across) + Math.abs(bend))),
    );
    this.#data = allocateBlock(data.count, data.stride + 2 * this.#pad);
    this.#reference = allocateBlock(wanted, this.#data.samples);
    for (let row = 0; row < data.count; row++) rowOf(this.#data, row).set(rowOf(data, row), this.#pad);
    this.#gather = allocateBlock(curves.length, data.samples);
    this.#gatherStarts = copyToHeap(
      Int32Array,
      curves.map((_, k) => k * data.stride),
    ).byteOffset;
    this.#allCells = this.#listed(new Float32Array(this.#gather.data.length / CELL).fill(1));
  }

  /** Adds the round trip through one CSP's gather. */
  add(place: Place, segments: Segments): void {
    withHeap(() => {
      const bins = this.#membersByBin(place, segments);
      const gains = this.#gains(spreadOut(bins, Math.ceil((bins.length * SCANNED_TRACES) / segments.count)));
      const [strong, unweighted] = [this.#listed(gains), this.#listed(gains.map(Math.sign))];
      const [data, reference, gather] = [this.#data, this.#reference, this.#gather].map(
        (block) => block.data.byteOffset,
      );
      for (const members of bins) {
        const wanted = members.filter(({ row }) => row < this.#reference.count);
        const seen = wanted.length > 0 ? this.#formBin(members, unweighted) : [];
        for (const { row, starts, weight } of wanted) {
          kernel().addCells(reference, starts, gather, this.#gatherStarts, ...strong, weight);
          for (const other of seen) {
            if (this.#steering.isOwn(row, other.row))
              kernel().addCells(reference, starts, data, other.starts, ...strong, -weight * other.weight);
          }
        }
      }
    });
  }

  /** Copies out the references so far. */
  readInto(block: TraceBlock): void {
    for (let row = 0; row < block.count; row++)
      rowOf(block, row).set(rowOf(this.#reference, row).subarray(this.#pad, this.#pad + block.samples));
  }

  /** Sums a bin into the gather, and gives the members that went in. */
  #formBin(members: readonly Member[], cells: Cells): Member[] {
    const seen = members.filter(({ row }) => this.#steering.isSeen(row));
    const gather = this.#gather.data.fill(0).byteOffset;
    for (const { starts, weight } of seen)
      kernel().addCells(gather, this.#gatherStarts, this.#data.data.byteOffset, starts, ...cells, weight);
    return seen;
  }

  /** A gain for each cell of the gather. */
  #gains(scanned: readonly Member[][]): Float32Array {
    const { data, stride, count: curves } = this.#gather;
    const cells = stride / CELL;
    const energies = allocate(Float32Array, curves * cells);
    for (const members of scanned) {
      this.#formBin(members, this.#allCells);
      kernel().addEnergies(energies.byteOffset, data.byteOffset, energies.length);
    }
    const largest = new Float32Array(cells);
    const smooth = energies.map((energy, at) => {
      const cell = at % cells;
      const around = 2 * energy + (cell > 0 ? energies[at - 1] : 0) + (cell + 1 < cells ? energies[at + 1] : 0);
      largest[cell] = Math.max(largest[cell], around);
      return around;
    });
    return smooth.map((energy, at) => {
      const gain = (energy / largest[at % cells]) ** GAIN_POWER;
      return gain >= LEAST_GAIN ? gain : 0;
    });
  }

  /** The cells whose gain is not 0. */
  #listed(gains: Float32Array): Cells {
    const cells = this.#gather.stride / CELL;
    const words = allocate(Int32Array, 3 * gains.length);
    const floats = new Float32Array(words.buffer, words.byteOffset, words.length);
    let at = 0;
    gains.forEach((gain, k) => {
      if (gain === 0) return;
      words[at++] = Math.floor(k / cells);
      words[at++] = CELL * (k % cells);
      floats[at++] = gain;
    });
    return [words.byteOffset, at / 3];
  }

  /** The bins that have traces, by rising equivalent offset. */
  #membersByBin(place: Place, { words, floats, count }: Segments): Member[][] {
    const { curves, centres, aperture } = this.#steering;
    const starts = allocate(Int32Array, count * curves.length);
    const bins: Member[][] = [];
    for (let k = 0, at = 0; k < count; k++, at += SEGMENT.words) {
      const row = words[at + SEGMENT.row];
      const [x, y] = [(centres.along[row] - place.along) / aperture, (centres.across[row] - place.across) / aperture];
      const [first, origin] = [k * curves.length, row * this.#data.stride + this.#pad];
      for (let c = 0; c < curves.length; c++)
        starts[first + c] = origin + Math.round(curves[c][0] * x + curves[c][1] * y - curves[c][2] * (x * x + y * y));
      (bins[words[at + SEGMENT.bin]] ??= []).push({
        row,
        weight: floats[at + SEGMENT.weight],
        starts: starts.byteOffset + 4 * first,
      });
    }
    return bins.filter(Boolean);
  }
}
