import FFT from 'fft.js';

const plans = new Map<number, FFT>();

function planFor(size: number): FFT {
  let plan = plans.get(size);
  if (!plan) {
    plan = new FFT(size);
    plans.set(size, plan);
  }
  return plan;
}

/** The smallest size that the transforms take and that holds `length` values: a power of two. */
export function fftSize(length: number): number {
  return 2 ** Math.max(2, Math.ceil(Math.log2(length)));
}

/** Transforms complex values, stored as real, imaginary, real, and so on. The exponent's sign is negative. */
export function fft(values: Float64Array, out = new Float64Array(values.length)): Float64Array {
  planFor(values.length / 2).transform(out, values);
  return out;
}

/** Undoes `fft`, scale included. */
function inverseFft(spectrum: Float64Array, out = new Float64Array(spectrum.length)): Float64Array {
  planFor(spectrum.length / 2).inverseTransform(out, spectrum);
  return out;
}

/** The `size / 2 + 1` complex values, from zero to Nyquist, of real samples padded with zeros to `size`. */
export function realFft(samples: ArrayLike<number>, size: number): Float64Array {
  const padded = new Float64Array(size);
  padded.set(samples);
  const spectrum = new Float64Array(2 * size);
  planFor(size).realTransform(spectrum, padded);
  return spectrum.subarray(0, size + 2);
}

/** Undoes `realFft`, giving all `size` samples. */
export function inverseRealFft(half: Float64Array): Float64Array {
  const size = half.length - 2;
  const spectrum = new Float64Array(2 * size);
  spectrum.set(half);
  planFor(size).completeSpectrum(spectrum);
  const values = inverseFft(spectrum);
  const samples = new Float64Array(size);
  for (let k = 0; k < size; k++) samples[k] = values[2 * k];
  return samples;
}
