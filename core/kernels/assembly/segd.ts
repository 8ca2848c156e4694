// The usual codings of SEG-D, times a descaling factor, as big-endian floats. Each routine runs in whole vectors, so it
// reads and writes up to three samples past `count`.

// @ts-ignore: decorator
@inline function swapped(words: v128): v128 {
  return i8x16.relaxed_swizzle(words, i8x16(3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
}

export function descaleIeee(output: usize, input: usize, count: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  for (let k = 0; k < count; k += 4) {
    v128.store(output + 4 * k, swapped(f32x4.mul(swapped(v128.load(input + 4 * k)), factors)));
  }
}

export function descaleInt24(output: usize, input: usize, count: i32, factor: f32): void {
  const factors = f32x4.splat(factor);
  // Each sample goes to the top three bytes of a lane, and the shift down extends its sign.
  const order = i8x16(0, 2, 1, 0, 0, 5, 4, 3, 0, 8, 7, 6, 0, 11, 10, 9);
  for (let k = 0; k < count; k += 4) {
    const values = i32x4.shr_s(i8x16.relaxed_swizzle(v128.load(input + 3 * k), order), 8);
    v128.store(output + 4 * k, swapped(f32x4.mul(f32x4.convert_i32x4_s(values), factors)));
  }
}
