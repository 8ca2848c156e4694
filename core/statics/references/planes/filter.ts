import { allocate, copyToHeap } from '../../../kernels/heap.ts';
import type { Pointer } from '../../../kernels/load.ts';
import { fftSize } from '../../../signal/fft.ts';
import { PIECE, PIECE_BYTES, planesKernel } from './kernel.ts';

/** In cells. */
export interface GridShape {
  readonly lines: number;
  readonly width: number;
}

/** The size of the patches over which waves are taken to be plane. */
export interface PatchSize {
  /** In cells, and even. A patch as large as the grid covers it whole, without a taper. */
  readonly lines: number;
  readonly width: number;
  /** In slabs, and even. */
  readonly slabs: number;
}

interface AxisPatch {
  readonly first: number;
  readonly count: number;
  readonly size: number;
  readonly taper: Pointer;
  readonly turns: Pointer;
}

/**
 * Noise correlates with its own weighted spectrum through two of the weighting's three factors. Taking twice the mean
 * weight off leaves each cell out of its own result, which would otherwise pin its lag to zero.
 */
const OWN_SHARE = 2;
/** Traces are sampled at twice the rate that their band needs, so the top quarter of the frequencies is empty. */
const FREQUENCY_SHARE = 3 / 4;
const SPECTRUM_BYTES = 32;

/** Half-overlapping windows of this shape, applied twice, add up to 1. */
export function sineWindow(index: number, length: number): number {
  return Math.sin((Math.PI * (index + 0.5)) / length);
}

function axisPatches(cells: number, length: number): AxisPatch[] {
  const whole = length >= cells;
  // Without a taper, padding keeps the two ends from meeting.
  const size = cells === 1 ? 1 : fftSize(whole ? 2 * cells - 1 : length);
  const angles = Array.from({ length: size }, (_, k) => (2 * Math.PI * k) / size);
  const turns = copyToHeap(
    Float32Array,
    angles.flatMap((angle) => [Math.cos(angle), Math.sin(angle)]),
  ).byteOffset;
  const window = whole
    ? new Float32Array(cells).fill(1)
    : Float32Array.from({ length }, (_, k) => sineWindow(k, length));
  const taper = copyToHeap(Float32Array, window).byteOffset;
  if (whole) return [{ first: 0, count: cells, size, taper, turns }];
  const hop = length / 2;
  const steps = Math.ceil(cells / hop);
  // Centred, so that both ends of the grid are treated alike.
  const origin = -hop - ((steps * hop - cells) >> 1);
  return Array.from({ length: steps + 1 }, (_, step) => {
    const start = origin + step * hop;
    const first = Math.max(0, start);
    return { first, count: Math.min(cells, start + length) - first, size, taper: taper + 4 * (first - start), turns };
  });
}

/** Filters windows in time of a whole grid. Make it inside `withHeap`. */
export class PlaneWaveFilter {
  readonly #shape: GridShape;
  readonly #slabs: number;
  /** Frequencies are handled in batches of eight: two vectors of four. */
  readonly #batches: { readonly frequencies: number; readonly analysis: Pointer; readonly synthesis: Pointer }[] = [];
  readonly #linePatches: AxisPatch[];
  readonly #widthPatches: AxisPatch[];
  readonly #spectra: Float32Array;
  readonly #filtered: Float32Array;
  readonly #strips: Pointer[];
  readonly #work: Pointer;
  /** The grid's cells, made even for the kernel. */
  readonly rows: number;

  constructor(shape: GridShape, patch: PatchSize) {
    const cells = shape.lines * shape.width;
    const samples = patch.slabs * PIECE;
    this.#shape = shape;
    this.#slabs = patch.slabs;
    this.rows = cells + (cells & 1);
    this.#linePatches = axisPatches(shape.lines, patch.lines);
    this.#widthPatches = axisPatches(shape.width, patch.width);
    this.#spectra = allocate(Float32Array, 16 * this.rows);
    this.#filtered = allocate(Float32Array, 16 * this.rows);
    this.#strips = [0, 1].map(() => allocate(Float32Array, 8 * this.#linePatches[0].size * shape.width).byteOffset);
    this.#work = allocate(Float32Array, 8 * this.#linePatches[0].size * this.#widthPatches[0].size).byteOffset;
    const wanted = (FREQUENCY_SHARE * samples) / 2;
    for (let first = 0; first < wanted; first += 8) {
      // Frequencies halfway between the usual ones need no special case at zero.
      const wave = (sample: number, term: number): number => {
        const angle = (2 * Math.PI * (first + (term & 3) + 4 * (term >> 3) + 0.5) * sample) / samples;
        return sineWindow(sample, samples) * (term & 4 ? -Math.sin(angle) : Math.cos(angle));
      };
      const matrix = (value: (k: number) => number): Pointer =>
        copyToHeap(
          Float32Array,
          Float32Array.from({ length: 16 * samples }, (_, k) => value(k)),
        ).byteOffset;
      this.#batches.push({
        frequencies: Math.min(8, wanted - first),
        analysis: matrix((k) => wave(k >> 4, k & 15)),
        synthesis: matrix((k) => (2 / samples) * wave(PIECE * (k >> 8) + (k & 15), (k >> 4) & 15)),
      });
    }
  }

  /** Adds the filtered window to `output`. Both hold the window's slabs, each of `rows` pieces. */
  apply(output: Float32Array, input: Float32Array): void {
    const kernel = planesKernel();
    const { rows } = this;
    const [spectra, filtered] = [this.#spectra.byteOffset, this.#filtered.byteOffset];
    const vectorBytes = rows * SPECTRUM_BYTES;
    for (const { frequencies, analysis, synthesis } of this.#batches) {
      this.#spectra.fill(0);
      this.#filtered.fill(0);
      for (let slab = 0; slab < this.#slabs; slab++) {
        const pieces = input.byteOffset + slab * rows * PIECE_BYTES;
        const matrix = analysis + slab * PIECE * 64;
        kernel.transformRows(spectra, SPECTRUM_BYTES, vectorBytes, pieces, PIECE_BYTES, 32, matrix, PIECE, rows);
      }
      for (let vector = 0; 4 * vector < frequencies; vector++) {
        this.#filterPatches(filtered + vector * vectorBytes, spectra + vector * vectorBytes);
      }
      for (let slab = 0; slab < this.#slabs; slab++) {
        const pieces = output.byteOffset + slab * rows * PIECE_BYTES;
        const matrix = synthesis + slab * 16 * 64;
        kernel.transformRows(
          pieces,
          PIECE_BYTES,
          32,
          filtered,
          SPECTRUM_BYTES,
          vectorBytes,
          matrix,
          2 * frequencies,
          rows,
        );
      }
    }
  }

  #filterPatches(output: Pointer, input: Pointer): void {
    const kernel = planesKernel();
    const lineBytes = this.#shape.width * SPECTRUM_BYTES;
    const [entered, filtered] = this.#strips;
    for (const a of this.#linePatches) {
      kernel.enterStrip(entered, input + a.first * lineBytes, lineBytes, a.count, a.size, a.taper, a.turns);
      for (const { first, count, size, taper, turns } of this.#widthPatches) {
        const at = first * SPECTRUM_BYTES;
        kernel.filterPatch(
          filtered + at,
          entered + at,
          lineBytes,
          a.size,
          this.#work,
          OWN_SHARE,
          count,
          size,
          taper,
          turns,
        );
      }
      kernel.leaveStrip(output + a.first * lineBytes, filtered, lineBytes, a.count, a.size, a.taper, a.turns);
    }
  }
}
