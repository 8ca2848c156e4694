// Samples in 16 bits, for working copies: half the memory and traffic. The rounding is noise 55 dB below the samples.
import { signalKernel } from './kernel.ts';

/** Packs floats in kernel memory, a multiple of 8, into the first half of their room. Gives that half. */
export function narrow(values: Float32Array): Float32Array {
  signalKernel().narrow(values.byteOffset, values.length);
  return values.subarray(0, values.length / 2);
}

/** Has `fill` put narrow samples in the first half of `values`, and unpacks them. */
export function widen(values: Float32Array, fill: (half: Float32Array) => void): void {
  fill(values.subarray(0, values.length / 2));
  signalKernel().widen(values.byteOffset, values.length);
}
