// Trace samples between their codings in files and 32-bit floats. Each routine runs in whole vectors, so it reads and
// writes up to three samples past `count`. The decoders give the number of samples that were not finite; those, and
// numbers too small for a normal float (which slow every later loop), become zero.

// @ts-ignore: decorator
@inline function wordOrder(swap: bool): v128 {
  return swap
    ? i8x16(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12)
    : i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
}

// @ts-ignore: decorator
@inline function lanesSet(mask: v128, remaining: i32): i32 {
  return popcnt<i32>(i32x4.bitmask(mask) & ((1 << min(remaining, 4)) - 1));
}

export function decodeIeee(output: usize, input: usize, count: i32, bigEndian: bool): i32 {
  const order = wordOrder(bigEndian);
  const exponentBits = i32x4.splat(0x7f800000);
  let lost = 0;
  for (let k = 0; k < count; k += 4) {
    const word = i8x16.relaxed_swizzle(v128.load(input + 4 * k), order);
    const exponent = v128.and(word, exponentBits);
    const infinite = i32x4.eq(exponent, exponentBits);
    if (v128.any_true(infinite)) lost += lanesSet(infinite, count - k);
    v128.store(output + 4 * k, v128.andnot(word, v128.or(infinite, i32x4.eq(exponent, i32x4.splat(0)))));
  }
  return lost;
}

// An IBM number is fraction * 2^(4 * exponent - 280). The 24-bit fraction converts exactly, and the power of two is
// then added to the float's own exponent.
export function decodeIbm(output: usize, input: usize, count: i32, bigEndian: bool): i32 {
  const order = wordOrder(bigEndian);
  const zero = i32x4.splat(0);
  let lost = 0;
  for (let k = 0; k < count; k += 4) {
    const word = i8x16.relaxed_swizzle(v128.load(input + 4 * k), order);
    const fraction = f32x4.convert_i32x4_s(v128.and(word, i32x4.splat(0xffffff)));
    const power = i32x4.sub(v128.and(i32x4.shr_u(word, 22), i32x4.splat(0x1fc)), i32x4.splat(280));
    const exponent = i32x4.add(i32x4.shr_u(fraction, 23), power);
    const present = v128.and(i32x4.gt_s(fraction, zero), i32x4.gt_s(exponent, zero));
    const infinite = v128.and(present, i32x4.gt_s(exponent, i32x4.splat(254)));
    if (v128.any_true(infinite)) lost += lanesSet(infinite, count - k);
    const value = v128.or(i32x4.add(fraction, i32x4.shl(power, 23)), v128.and(word, i32x4.splat(0x80000000)));
    v128.store(output + 4 * k, v128.and(value, v128.andnot(present, infinite)));
  }
  return lost;
}

export function decodeInt32(output: usize, input: usize, count: i32, bigEndian: bool): i32 {
  const order = wordOrder(bigEndian);
  for (let k = 0; k < count; k += 4) {
    v128.store(output + 4 * k, f32x4.convert_i32x4_s(i8x16.relaxed_swizzle(v128.load(input + 4 * k), order)));
  }
  return 0;
}

export function decodeInt16(output: usize, input: usize, count: i32, bigEndian: bool): i32 {
  // Each sample goes to the high half of a lane, and the shift down extends its sign.
  const order = bigEndian
    ? i8x16(0, 0, 1, 0, 0, 0, 3, 2, 0, 0, 5, 4, 0, 0, 7, 6)
    : i8x16(0, 0, 0, 1, 0, 0, 2, 3, 0, 0, 4, 5, 0, 0, 6, 7);
  for (let k = 0; k < count; k += 4) {
    const high = i8x16.relaxed_swizzle(v128.load64_zero(input + 2 * k), order);
    v128.store(output + 4 * k, f32x4.convert_i32x4_s(i32x4.shr_s(high, 16)));
  }
  return 0;
}

// The encoders write big-endian, and nothing past `count`: the next trace's header lies there.
export function encodeIeee(output: usize, input: usize, count: i32): void {
  const order = wordOrder(true);
  let k = 0;
  for (; k + 4 <= count; k += 4) v128.store(output + 4 * k, i8x16.relaxed_swizzle(v128.load(input + 4 * k), order));
  for (; k < count; k++) store<u32>(output + 4 * k, bswap<u32>(load<u32>(input + 4 * k)));
}

export function encodeIbm(output: usize, input: usize, count: i32): void {
  for (let k = 0; k < count; k++) {
    const bits = load<i32>(input + 4 * k);
    const power = ((bits >> 23) & 0xff) - 126;
    const exponent = (power + 3) >> 2;
    const shift = 4 * exponent - power;
    const fraction = (((bits & 0x7fffff) | 0x800000) + ((1 << shift) >> 1)) >> shift;
    const word = (bits & 0x80000000) | ((exponent + 64) << 24) | fraction;
    store<i32>(output + 4 * k, power == -126 ? 0 : bswap<i32>(word));
  }
}

// In double precision, since the squares of large samples overflow a float. The row is padded with zeros.
export function sumOfSquares(input: usize, count: i32): f64 {
  let low = f64x2.splat(0);
  let high = f64x2.splat(0);
  for (let k = 0; k < count; k += 4) {
    const first = f64x2.promote_low_f32x4(v128.load64_zero(input + 4 * k));
    const second = f64x2.promote_low_f32x4(v128.load64_zero(input + 4 * k, 8));
    low = f64x2.add(low, f64x2.mul(first, first));
    high = f64x2.add(high, f64x2.mul(second, second));
  }
  const total = f64x2.add(low, high);
  return f64x2.extract_lane(total, 0) + f64x2.extract_lane(total, 1);
}
