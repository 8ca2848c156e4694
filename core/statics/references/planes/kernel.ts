import { kernelModule, type Pointer } from '../../../kernels/load.ts';

type Axis = [count: number, size: number, taper: Pointer, turns: Pointer];

/** See assembly/planes.ts for what each asks of its arguments. */
interface PlanesKernel {
  transformRows(
    out: Pointer,
    outStride: number,
    outGap: number,
    input: Pointer,
    inputStride: number,
    inputGap: number,
    matrix: Pointer,
    inner: number,
    rows: number,
  ): void;
  enterStrip(strip: Pointer, input: Pointer, lineBytes: number, ...axis: Axis): void;
  leaveStrip(out: Pointer, strip: Pointer, lineBytes: number, ...axis: Axis): void;
  filterPatch(
    out: Pointer,
    input: Pointer,
    lineBytes: number,
    lines: number,
    work: Pointer,
    own: number,
    ...axis: Axis
  ): void;
  addPieces(out: Pointer, outGap: number, input: Pointer, inputGap: number, gain: number, pieces: number): void;
}

export const planesKernel = kernelModule<PlanesKernel>('planes');

/** The samples of a cell that are stored together. A slab is one such piece of every cell. */
export const PIECE = 16;
export const PIECE_BYTES = 4 * PIECE;
