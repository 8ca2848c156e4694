// Filtering, resampling and correlation of single traces. All pointers are to 32-bit floats.

// @ts-expect-error: an AssemblyScript decorator
@inline function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function laneSum(a: v128): f32 {
  const pairs = f32x4.add(a, f32x4.shuffle(a, a, 2, 3, 0, 1));
  return f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1);
}

/** out[i] = gain * sum of taps[k] * input[i + k]. Writes whole groups of 16 outputs; `tapCount` is even. */
export function slide(out: usize, outputs: i32, input: usize, taps: usize, tapCount: i32, gain: f32): void {
  const scale = f32x4.splat(gain);
  const tapsEnd = taps + (<usize>tapCount << 2);
  for (let i: usize = 0; i < <usize>outputs << 2; i += 64) {
    // Eight independent sums hide the latency of the multiply-add.
    let a = f32x4.splat(0), b = a, c = a, d = a, e = a, f = a, g = a, h = a;
    for (let tap = taps, at = input + i; tap < tapsEnd; tap += 8, at += 8) {
      const even = v128.load32_splat(tap);
      const odd = v128.load32_splat(tap, 4);
      a = madd(even, v128.load(at), a);
      b = madd(even, v128.load(at, 16), b);
      c = madd(even, v128.load(at, 32), c);
      d = madd(even, v128.load(at, 48), d);
      e = madd(odd, v128.load(at, 4), e);
      f = madd(odd, v128.load(at, 20), f);
      g = madd(odd, v128.load(at, 36), g);
      h = madd(odd, v128.load(at, 52), h);
    }
    v128.store(out + i, f32x4.mul(scale, f32x4.add(a, e)));
    v128.store(out + i, f32x4.mul(scale, f32x4.add(b, f)), 16);
    v128.store(out + i, f32x4.mul(scale, f32x4.add(c, g)), 32);
    v128.store(out + i, f32x4.mul(scale, f32x4.add(d, h)), 48);
  }
}

/**
 * Interpolates at `first + i * step` samples, with a table of 256 rows of taps, one per fraction of a sample.
 * Writes whole groups of 4 outputs; `tapCount` is a multiple of 4.
 */
function interpolate(
  out: usize, outputs: i32, input: usize, first: f64, step: f64, table: usize, tapCount: i32, gain: f32,
): void {
  const rowBytes = <usize>tapCount << 2;
  // Places in fixed point: 32 bits of fraction, of which the top 8 choose the row.
  const stride = <u64>(step * 4294967296.0);
  let place = <u64>(first * 4294967296.0) + (1 << 23);
  for (let i: usize = 0; i < <usize>outputs << 2; i += 16) {
    const p1 = place + stride, p2 = p1 + stride, p3 = p2 + stride;
    const x0 = input + (<usize>(place >> 32) << 2), t0 = table + <usize>((place >> 24) & 255) * rowBytes;
    const x1 = input + (<usize>(p1 >> 32) << 2), t1 = table + <usize>((p1 >> 24) & 255) * rowBytes;
    const x2 = input + (<usize>(p2 >> 32) << 2), t2 = table + <usize>((p2 >> 24) & 255) * rowBytes;
    const x3 = input + (<usize>(p3 >> 32) << 2), t3 = table + <usize>((p3 >> 24) & 255) * rowBytes;
    let a = f32x4.splat(0), b = a, c = a, d = a;
    for (let k: usize = 0; k < rowBytes; k += 16) {
      a = madd(v128.load(x0 + k), v128.load(t0 + k), a);
      b = madd(v128.load(x1 + k), v128.load(t1 + k), b);
      c = madd(v128.load(x2 + k), v128.load(t2 + k), c);
      d = madd(v128.load(x3 + k), v128.load(t3 + k), d);
    }
    const ab = f32x4.add(f32x4.shuffle(a, b, 0, 4, 1, 5), f32x4.shuffle(a, b, 2, 6, 3, 7));
    const cd = f32x4.add(f32x4.shuffle(c, d, 0, 4, 1, 5), f32x4.shuffle(c, d, 2, 6, 3, 7));
    const sums = f32x4.add(f32x4.shuffle(ab, cd, 0, 1, 4, 5), f32x4.shuffle(ab, cd, 2, 3, 6, 7));
    v128.store(out + i, f32x4.mul(sums, f32x4.splat(gain)));
    place = p3 + stride;
  }
}

/**
 * out[i] = input[i] from `start` to `end`, and 0 for the rest of `count`. The engine's own copy would go byte by byte,
 * as it does in shared memory whenever the two ends are not aligned alike.
 */
export function copyPadded(out: usize, count: i32, input: usize, start: i32, end: i32): void {
  const from = <usize>start << 2, to = <usize>end << 2;
  let i: usize = 0;
  for (; i < from; i += 4) store<f32>(out + i, 0);
  for (; i + 16 <= to; i += 16) v128.store(out + i, v128.load(input + i));
  for (; i < to; i += 4) store<f32>(out + i, load<f32>(input + i));
  for (; i < <usize>count << 2; i += 4) store<f32>(out + i, 0);
}

function clearPadding(row: usize, samples: i32, stride: i32): void {
  for (let k = samples; k < stride; k++) store<f32>(row + (<usize>k << 2), 0);
}

/**
 * Reads each row of `input` from the 64-bit place in `firsts` on, in steps of `step` samples, and scales it by its 64-bit
 * gain. `padded` has `room` floats.
 */
export function resampleRows(
  out: usize, outSamples: i32, outStride: i32, input: usize, samples: i32, stride: i32, rows: i32,
  firsts: usize, gains: usize, step: f64, table: usize, taps: i32, padded: usize, room: i32,
): void {
  for (let row = 0; row < rows; row++, out += outStride << 2, input += stride << 2) {
    const phases = <i64>floor(load<f64>(firsts + (row << 3)) * 256 + 0.5), phase = <i32>phases & 255;
    const from = <i32>max<i64>(-room, min<i64>(samples, (phases >> 8) - ((taps >> 1) - 1)));
    const start = max(0, -from), gain = <f32>load<f64>(gains + (row << 3));
    copyPadded(padded, room, input + (from << 2), start, max(start, min(room, samples - from)));
    if (step == 1) slide(out, outSamples, padded, table + ((phase * taps) << 2), taps, gain);
    else interpolate(out, outSamples, padded, <f64>phase / 256, step, table, taps, gain);
    clearPadding(out, outSamples, outStride);
  }
}

/** Rounds floats to their upper 16 bits, and packs those into the first half of their room. `count` is a multiple of 8. */
export function narrow(values: usize, count: i32): void {
  const half = i32x4.splat(0x8000);
  for (let i: usize = 0; i < <usize>count << 1; i += 16) {
    const low = i32x4.add(v128.load(values + (i << 1)), half), high = i32x4.add(v128.load(values + (i << 1), 16), half);
    v128.store(values + i, i16x8.narrow_i32x4_u(i32x4.shr_u(low, 16), i32x4.shr_u(high, 16)));
  }
}

export function widen(values: usize, count: i32): void {
  for (let i = <usize>count << 1; i > 0; i -= 16) {
    const packed = v128.load(values + i - 16);
    v128.store(values + (i << 1) - 32, i32x4.shl(i32x4.extend_low_i16x8_u(packed), 16));
    v128.store(values + (i << 1) - 16, i32x4.shl(i32x4.extend_high_i16x8_u(packed), 16));
  }
}

/** out = a * b, sample by sample, and gives the energy of the product. `count` is a multiple of 8. */
export function multiply(out: usize, a: usize, b: usize, count: i32): f32 {
  let low = f32x4.splat(0), high = low;
  for (let i: usize = 0; i < <usize>count << 2; i += 32) {
    const first = f32x4.mul(v128.load(a + i), v128.load(b + i));
    const second = f32x4.mul(v128.load(a + i, 16), v128.load(b + i, 16));
    v128.store(out + i, first);
    v128.store(out + i, second, 16);
    low = madd(first, first, low);
    high = madd(second, second, high);
  }
  return laneSum(f32x4.add(low, high));
}

/** About the sample by which a row has had so much energy. `count` is a multiple of 8. */
function sampleReaching(row: usize, count: i32, energy: f64): i32 {
  for (let at = 0; at < count; at += 8, row += 32) {
    const low = v128.load(row), high = v128.load(row, 16);
    const piece = <f64>laneSum(f32x4.add(f32x4.mul(low, low), f32x4.mul(high, high)));
    if (piece > energy) return at + <i32>((8 * energy) / piece + 0.5);
    energy -= piece;
  }
  return count;
}

/**
 * Correlates rows of `data` with those of `references`, into rows of `2 * reach + 1` lags. `trace` has room for a row, and
 * `padded` is zero, with room for a row, a row of lags and `reach` more. Unless `early` is 0, it gets the same for the pair
 * faded out where half of the reference's energy has passed: `fade` falls at the end of its first row of two, and is zero
 * `fadeReach` samples later.
 */
export function correlateRows(
  out: usize, early: usize, reach: i32, outStride: i32, data: usize, references: usize, samples: i32, stride: i32, rows: i32,
  window: usize, untapered: bool, normalise: bool, fade: usize, fadeReach: i32, trace: usize, padded: usize,
): void {
  const centred = padded + (reach << 2), lags = 2 * reach + 1;
  for (let row = 0; row < rows; row++, data += stride << 2, references += stride << 2) {
    const at = <usize>(row * outStride) << 2;
    const dataEnergy = <f64>multiply(trace, data, window, stride);
    const referenceEnergy = <f64>multiply(centred, references, window, stride);
    if (!(dataEnergy > 0 && referenceEnergy > 0)) continue;
    if (untapered) {
      multiply(trace, trace, window, stride);
      copyPadded(centred, stride, references, 0, stride);
    }
    const gain = normalise ? <f32>(1 / sqrt(dataEnergy * referenceEnergy)) : <f32>1;
    slide(out + at, lags, padded, trace, samples + (samples & 1), gain);
    clearPadding(out + at, lags, outStride);
    if (!early) continue;
    // Both traces fade alike, since a taper on one alone would move the peak.
    const middle = sampleReaching(centred, stride, referenceEnergy / 2);
    multiply(trace, trace, fade + ((stride - middle) << 2), stride);
    multiply(centred, centred, fade + ((stride - middle) << 2), stride);
    const length = min(samples, middle + fadeReach);
    slide(early + at, lags, padded, trace, length + (length & 1), gain);
    clearPadding(early + at, lags, outStride);
  }
}

/** out += gain * input. `count` is a multiple of 4. */
export function addScaled(out: usize, input: usize, gain: f32, count: i32): void {
  const scale = f32x4.splat(gain);
  for (let i: usize = 0; i < <usize>count << 2; i += 16) {
    v128.store(out + i, madd(scale, v128.load(input + i), v128.load(out + i)));
  }
}

/**
 * Divides a trace by its rms within `half` samples either way, plus `floor` times its whole rms.
 * `sums` has room for `count + 1` 64-bit floats, and `gains` for `count` rounded up to 4.
 */
export function balance(trace: usize, count: i32, half: i32, floor: f64, sums: usize, gains: usize): void {
  let energy: f64 = 0;
  store<f64>(sums, 0);
  for (let i = 0; i < count; i++) {
    const value = <f64>load<f32>(trace + (<usize>i << 2));
    energy += value * value;
    store<f64>(sums + (<usize>i << 3), energy, 8);
  }
  if (!(energy > 0)) return;
  // Powers are taken relative to the trace's own, which keeps them inside the range of 32-bit floats.
  const inverse = <f64>count / energy;
  const whole = inverse / <f64>(2 * half + 1);
  for (let i = 0; i < count; i++) {
    const from = max(0, i - half), to = min(count, i + half + 1);
    const inside = load<f64>(sums + (<usize>to << 3)) - load<f64>(sums + (<usize>from << 3));
    const scale = to - from > 2 * half ? whole : inverse / <f64>(to - from);
    store<f32>(gains + (<usize>i << 2), <f32>(inside * scale + floor * floor));
  }
  const unit = f32x4.splat(<f32>sqrt(inverse));
  for (let i: usize = 0; i < <usize>count << 2; i += 16) {
    const level = f32x4.sqrt(f32x4.pmax(v128.load(gains + i), f32x4.splat(1e-20)));
    v128.store(trace + i, f32x4.div(f32x4.mul(v128.load(trace + i), unit), level));
  }
}
