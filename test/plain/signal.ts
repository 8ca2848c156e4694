/** Normalised cross-correlation of two windowed traces; value `reach + k` is for the trace delayed by k samples. */
export function plainCorrelation(trace: Float32Array, reference: Float32Array, window: Float32Array, reach: number) {
  const a = trace.map((value, k) => value * window[k]);
  const b = reference.map((value, k) => value * window[k]);
  let [energyA, energyB] = [0, 0];
  for (let k = 0; k < a.length; k++) {
    energyA += a[k] * a[k];
    energyB += b[k] * b[k];
  }
  const result = new Float32Array(2 * reach + 1);
  for (let lag = -reach; lag <= reach; lag++) {
    let total = 0;
    for (let k = Math.max(0, -lag); k < Math.min(a.length, a.length - lag); k++) total += a[k] * b[k + lag];
    result[reach + lag] = total / Math.sqrt(energyA * energyB);
  }
  return result;
}

export function plainFilter(trace: Float32Array, taps: Float32Array) {
  const half = (taps.length - 1) / 2;
  const result = new Float32Array(trace.length);
  for (let k = 0; k < trace.length; k++) {
    let total = 0;
    const last = Math.min(half, k);
    for (let lag = Math.max(-half, k + 1 - trace.length); lag <= last; lag++)
      total += taps[half + lag] * trace[k - lag];
    result[k] = total;
  }
  return result;
}

export function plainAgc(trace: Float32Array, half: number, floor: number) {
  const power = (part: Float32Array) => part.reduce((total, value) => total + value * value, 0) / part.length;
  const least = floor ** 2 * power(trace);
  return trace.map((value, k) => value / Math.sqrt(power(trace.subarray(Math.max(0, k - half), k + half + 1)) + least));
}
