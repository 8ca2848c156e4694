import { kernelModule, type Pointer } from '../kernels/load.ts';

/** See assembly/signal.ts for what each asks of its arguments. */
interface SignalKernel {
  slide(out: Pointer, outputs: number, input: Pointer, taps: Pointer, tapCount: number, gain: number): void;
  resampleRows(
    out: Pointer,
    outSamples: number,
    outStride: number,
    input: Pointer,
    samples: number,
    stride: number,
    rows: number,
    firsts: Pointer,
    gains: Pointer,
    step: number,
    table: Pointer,
    taps: number,
    padded: Pointer,
    room: number,
  ): void;
  correlateRows(
    out: Pointer,
    early: Pointer,
    reach: number,
    outStride: number,
    data: Pointer,
    references: Pointer,
    samples: number,
    stride: number,
    rows: number,
    window: Pointer,
    untapered: boolean,
    normalise: boolean,
    fade: Pointer,
    fadeReach: number,
    trace: Pointer,
    padded: Pointer,
  ): void;
  copyPadded(out: Pointer, count: number, input: Pointer, start: number, end: number): void;
  narrow(values: Pointer, count: number): void;
  widen(values: Pointer, count: number): void;
  multiply(out: Pointer, a: Pointer, b: Pointer, count: number): number;
  addScaled(out: Pointer, input: Pointer, gain: number, count: number): void;
  balance(trace: Pointer, count: number, half: number, floor: number, sums: Pointer, gains: Pointer): void;
}

export const signalKernel = kernelModule<SignalKernel>('signal');
