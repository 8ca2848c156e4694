import { kernelModule, type Pointer } from '../kernels/load.ts';

/** See assembly/signal.ts for what each asks of its arguments. */
interface SignalKernel {
  slide(out: Pointer, outputs: number, input: Pointer, taps: Pointer, tapCount: number, gain: number): void;
  interpolate(
    out: Pointer,
    outputs: number,
    input: Pointer,
    first: number,
    step: number,
    table: Pointer,
    tapCount: number,
    gain: number,
  ): void;
  copyPadded(out: Pointer, count: number, input: Pointer, start: number, end: number): void;
  narrow(values: Pointer, count: number): void;
  widen(values: Pointer, count: number): void;
  multiply(out: Pointer, a: Pointer, b: Pointer, count: number): number;
  sampleReaching(row: Pointer, count: number, energy: number): number;
  addScaled(out: Pointer, input: Pointer, gain: number, count: number): void;
  balance(trace: Pointer, count: number, half: number, floor: number, sums: Pointer, gains: Pointer): void;
}

export const signalKernel = kernelModule<SignalKernel>('signal');
