import { kernelModule, type Pointer } from '../../../kernels/load.ts';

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
  filterPatch(
    out: Pointer,
    input: Pointer,
    lineBytes: number,
    work: Pointer,
    own: number,
    lines: number,
    lineSize: number,
    lineTaper: Pointer,
    lineTurns: Pointer,
    width: number,
    widthSize: number,
    widthTaper: Pointer,
    widthTurns: Pointer,
  ): void;
  addPieces(out: Pointer, outGap: number, input: Pointer, inputGap: number, gain: number, pieces: number): void;
}

export const planesKernel = kernelModule<PlanesKernel>('planes');

/** The samples of a cell that are stored together. A slab is one such piece of every cell. */
export const PIECE = 16;
export const PIECE_BYTES = 4 * PIECE;
