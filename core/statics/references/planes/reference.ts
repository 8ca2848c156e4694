import { membersOf } from '../../../base/arrays.ts';
import { createFloatBuffer, readingFrom, writingTo, type FloatBuffer, type Move } from '../../../base/float-buffer.ts';
import { defineTask, spans, type Job, type Span } from '../../../base/job.ts';
import { allocateBlock, rowPointer, strideFor, type TraceBlock } from '../../../kernels/block.ts';
import { allocate, withHeap } from '../../../kernels/heap.ts';
import { allocateSurface, Moveout, setVelocities } from '../../../moveout/surface.ts';
import { sampleFunction, type VelocityFunction } from '../../../moveout/velocity-field.ts';
import { narrow, widen } from '../../../signal/narrow.ts';
import { readSource, type TraceSource } from '../../../survey/traces/trace-source.ts';
import { defineReference, planReference, type ReferencePlan, type ReferenceTile } from '../reference.ts';
import { placesIn, type Cells } from './cells.ts';
import { PlaneWaveFilter, type PatchSize } from './filter.ts';
import { PIECE, PIECE_BYTES, planesKernel } from './kernel.ts';

export interface PlaneOptions {
  readonly cells: Cells;
  readonly patch: PatchSize;
  /** Takes out the bulk of the moveout, so that what is left is not aliased. It need not be right. */
  readonly velocity: VelocityFunction;
  /** 1 for each trace that gets a reference, but goes into no cell. */
  readonly unseen?: Uint8Array;
}

interface LinesTile extends ReferenceTile {
  readonly cells: Cells;
  readonly velocity: VelocityFunction;
  readonly lines: Span;
  /** The whole grid, slab after slab, in 16 bits. */
  readonly cube: FloatBuffer;
}

/** Data and reference are stretched alike, so more can be kept than for a stack. */
const STRETCH = 0.7;
const BATCH_TRACES = 64;
const TILE_SAMPLES = 2 ** 19;
const MEMORY_SHARE = 0.05;
/** The floats that a piece takes in a cube. */
const NARROW_PIECE = PIECE / 2;

const slabCount = (source: TraceSource): number => strideFor(source.time.samples) / PIECE;
type GridShape = Pick<Cells, 'lines' | 'sections' | 'width'>;

const lineCells = (shape: GridShape): number => shape.sections * shape.width;

/** Moves some lines of every slab between the cube and `part`, where they lie slab after slab. */
function moveLines(part: Float32Array, shape: GridShape, lines: Span, move: Move): void {
  const [line, length] = [lineCells(shape) * NARROW_PIECE, lines.count * lineCells(shape) * NARROW_PIECE];
  for (let slab = 0; slab * length < part.length; slab++) {
    move(part.subarray(slab * length, (slab + 1) * length), (slab * shape.lines + lines.first) * line);
  }
}

/** Reads a tile's traces in batches. `aim` turns the moveout to a trace's offset. */
function forEachBatch(
  source: TraceSource,
  tile: LinesTile,
  visit: (traces: Int32Array, block: TraceBlock, aim: (trace: number) => Moveout) => void,
): void {
  const moveout = new Moveout(source.time, STRETCH);
  const surface = allocateSurface(source.time);
  setVelocities(surface, sampleFunction(tile.velocity, source.time));
  const aim = (trace: number): Moveout => {
    moveout.aim(surface, source.survey.offset[trace]);
    return moveout;
  };
  for (const { first, count } of spans(tile.traces.length, BATCH_TRACES)) {
    const traces = tile.traces.subarray(first, first + count);
    withHeap(() => visit(traces, readSource(source, traces), aim));
  }
}

interface StackOrder {
  readonly source: TraceSource;
  readonly tile: LinesTile;
  readonly unseen?: Uint8Array;
}

export const stackCellsTask = defineTask('statics/planes-stack', (order: StackOrder) =>
  withHeap(() => {
    const { source, unseen } = order;
    const tile = { ...order.tile, traces: order.tile.traces.filter((trace) => !unseen?.[trace]) };
    const { cells, lines } = tile;
    const { line, across } = placesIn(source.survey, cells.layout);
    const kernel = planesKernel();
    const [slabs, perSlab] = [slabCount(source), lines.count * lineCells(cells)];
    const part = allocate(Float32Array, slabs * perSlab * PIECE);
    forEachBatch(source, tile, (traces, block, aim) =>
      traces.forEach((trace, row) => {
        const samples = rowPointer(block, row);
        aim(trace).flatten(samples, samples);
        const cell = (Math.round(line(trace)) - lines.first) * lineCells(cells) + Math.round(across(trace));
        kernel.addPieces(part.byteOffset + cell * PIECE_BYTES, perSlab * PIECE_BYTES, samples, PIECE_BYTES, 1, slabs);
      }),
    );
    writingTo(tile.cube, (write) => moveLines(narrow(part), cells, lines, write));
  }),
);

interface FilterOrder {
  readonly shape: GridShape;
  readonly section: number;
  readonly patch: PatchSize;
  readonly input: FloatBuffer;
  readonly output: FloatBuffer;
  readonly slabs: number;
  /** The first slab of each window. They do not overlap. */
  readonly starts: readonly number[];
  /** What the filtered windows are added to. A file is not also the output, so that a task can be run twice. */
  readonly earlier?: FloatBuffer;
}

export const filterCellsTask = defineTask('statics/planes-filter', (order: FilterOrder) =>
  withHeap(() => {
    const { shape, section, patch, earlier } = order;
    const filter = new PlaneWaveFilter(shape, patch);
    const [input, output] = [0, 1].map(() => allocate(Float32Array, patch.slabs * filter.rows * PIECE));
    // A grid of one section is moved in one run.
    const [runs, length] =
      shape.sections > 1 ? [shape.lines, shape.width * NARROW_PIECE] : [1, shape.lines * shape.width * NARROW_PIECE];
    for (const start of order.starts) {
      const moving = (window: Float32Array) => (move: Move) => {
        for (let slab = Math.max(0, start); slab < Math.min(order.slabs, start + patch.slabs); slab++) {
          for (let run = 0; run < runs; run++) {
            const at = (slab - start) * filter.rows * NARROW_PIECE + run * length;
            move(window.subarray(at, at + length), ((slab * runs + run) * shape.sections + section) * length);
          }
        }
      };
      widen(input, (half) => readingFrom(order.input, moving(half.fill(0))));
      if (earlier) widen(output, (half) => readingFrom(earlier, moving(half.fill(0))));
      else output.fill(0);
      filter.apply(output, input);
      writingTo(order.output, moving(narrow(output)));
    }
  }),
);

/** Each trace's reference is the filtered grid at its own place, with its moveout put back. */
export const planesReference = defineReference<LinesTile>({
  name: 'planes',
  build(source, tile, emit) {
    const { cells } = tile;
    const places = placesIn(source.survey, cells.layout);
    const kernel = planesKernel();
    const first = Math.max(0, tile.lines.first - 1);
    const lines = { first, count: Math.min(cells.lines, tile.lines.first + tile.lines.count + 1) - first };
    const [slabs, perSlab] = [slabCount(source), lines.count * lineCells(cells)];
    const part = allocate(Float32Array, slabs * perSlab * PIECE);
    widen(part, (half) => readingFrom(tile.cube, (read) => moveLines(half, cells, lines, read)));
    forEachBatch(source, tile, (traces, block, aim) => {
      const references = allocateBlock(block.count, block.samples);
      traces.forEach((trace, row) => {
        const reference = rowPointer(references, row);
        const [line, across] = [places.line(trace) - first, places.across(trace)];
        for (let corner = 0; corner < 4; corner++) {
          const [a, b] = [Math.floor(line) + (corner >> 1), Math.floor(across) + (corner & 1)];
          const weight = (1 - Math.abs(line - a)) * (1 - Math.abs(across - b));
          const cell = part.byteOffset + (a * lineCells(cells) + b) * PIECE_BYTES;
          if (weight > 1e-3) kernel.addPieces(reference, PIECE_BYTES, cell, perSlab * PIECE_BYTES, weight, slabs);
        }
        const moveout = aim(trace);
        moveout.bend(reference, reference);
        moveout.muteRecorded(rowPointer(block, row));
      });
      emit(traces, block, references);
    });
  },
});

/**
 * A reference that is neutral to dip. Traces are stacked into a grid of cells, and in overlapping patches of the grid
 * each plane wave is weighted by its own power. Events of any dip pass; the jitter of statics, which spreads thinly
 * over all dips, does not. A plan lasts until the next one, which reuses its memory.
 */
export class PlanesPlanner {
  #buffers: FloatBuffer[] = [];
  #floats = 0;

  /** Makes room at once for the largest grid to come, since memory that is given up may linger in the workers. */
  reserve(job: Job, cells: Cells, samples: number): void {
    const floats = cells.lines * lineCells(cells) * (strideFor(samples) / 2);
    if (floats <= this.#floats) return;
    this.#floats = floats;
    const [stacked, filtered] = [0, 1].map(() => createFloatBuffer(job, floats, MEMORY_SHARE));
    this.#buffers = [stacked, typeof filtered === 'string' ? job.scratchFile(4 * floats) : filtered, filtered];
  }

  async plan(job: Job, source: TraceSource, { cells, patch, velocity, unseen }: PlaneOptions): Promise<ReferencePlan> {
    this.reserve(job, cells, source.time.samples);
    const [stacked, halfway, filtered] = this.#buffers;
    const perLine = source.time.samples * Math.max(lineCells(cells), source.traces.length / cells.lines);
    const tiles = spans(cells.lines, TILE_SAMPLES / perLine).map((lines) => ({
      traces: membersOf(cells.byLine, lines.first, lines.first + lines.count - 1),
      cells,
      velocity,
      lines,
      cube: filtered,
    }));
    const stacks = tiles.map((tile) => ({ source, tile: { ...tile, cube: stacked }, unseen }));
    await job.part(0, 0.6).each('Stacking cells', stackCellsTask, stacks);
    const shape = { lines: cells.lines, sections: cells.sections, width: cells.width };
    const slabs = slabCount(source);
    // Windows overlap by half, so every other one can be written at the same time.
    for (const half of [0, 1]) {
      const origin = (-half * patch.slabs) / 2;
      const starts = Array.from(
        { length: Math.ceil((slabs - origin) / patch.slabs) },
        (_, k) => origin + k * patch.slabs,
      );
      const perTask = Math.min(starts.length / 2, TILE_SAMPLES / (cells.lines * cells.width * patch.slabs * PIECE));
      const orders = spans(starts.length, perTask).flatMap(({ first, count }) =>
        Array.from({ length: cells.sections }, (_, section) => ({
          shape,
          section,
          patch,
          input: stacked,
          output: half ? filtered : halfway,
          slabs,
          starts: starts.slice(first, first + count),
          earlier: half ? halfway : undefined,
        })),
      );
      await job.part(0.6 + 0.2 * half, 0.8 + 0.2 * half).each('Finding plane waves', filterCellsTask, orders);
    }
    return planReference(planesReference, source, tiles);
  }
}
