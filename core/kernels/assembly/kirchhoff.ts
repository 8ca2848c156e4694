// Kirchhoff NMO of one bin of a CSP gather, and its adjoint. Times are in samples of the gather, counted from zero.
// A box filter against aliasing is the difference between two points of the bin's running sum.

// @ts-expect-error: an AssemblyScript decorator
@inline function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

/** sums[i] = the sum of trace[0] to trace[i - 1]. `count` is a multiple of 4, and `sums` has room for count + 2. */
export function integrate(sums: usize, trace: usize, count: i32): void {
  const zero = f32x4.splat(0);
  let total = zero;
  store<f32>(sums, 0);
  for (let k: usize = 0; k < <usize>count << 2; k += 16) {
    let part = v128.load(trace + k);
    part = f32x4.add(part, f32x4.shuffle(zero, part, 0, 4, 5, 6));
    part = f32x4.add(part, f32x4.shuffle(zero, part, 0, 1, 4, 5));
    v128.store(sums + k, f32x4.add(total, part), 4);
    total = f32x4.add(total, f32x4.shuffle(part, part, 3, 3, 3, 3));
  }
  v128.store32_lane(sums + (<usize>count << 2), total, 0, 4);
}

/** The adjoint of `integrate`. It writes `count` samples, which may be any number, and zeroes `length` + 2 sums. */
export function integrateBack(trace: usize, count: i32, sums: usize, length: i32): void {
  let total: f32 = load<f32>(sums + (<usize>length << 2), 4);
  for (let k = length - 1; k >= 0; k--) {
    total += load<f32>(sums + (<usize>k << 2), 4);
    if (k < count) store<f32>(trace + (<usize>k << 2), total);
  }
  memory.fill(sums, 0, <usize>(length + 2) << 2);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function valuesAt(sums: usize, places: v128): v128 {
  const whole = f32x4.floor(places);
  const bytes = i32x4.shl(i32x4.relaxed_trunc_f32x4_s(whole), 2);
  const low = v128.load64_lane(sums + i32x4.extract_lane(bytes, 1), v128.load64_zero(sums + i32x4.extract_lane(bytes, 0)), 1);
  const high = v128.load64_lane(sums + i32x4.extract_lane(bytes, 3), v128.load64_zero(sums + i32x4.extract_lane(bytes, 2)), 1);
  const before = f32x4.shuffle(low, high, 0, 2, 4, 6), after = f32x4.shuffle(low, high, 1, 3, 5, 7);
  return madd(f32x4.sub(places, whole), f32x4.sub(after, before), before);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function addAt(sums: usize, place: f32, value: f32): void {
  const whole = floor(place), at = sums + (<usize>(<i32>whole) << 2), share = value * (place - whole);
  store<f32>(at, load<f32>(at) + value - share);
  store<f32>(at, load<f32>(at, 4) + share, 4);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function addAll(sums: usize, places: v128, values: v128): void {
  addAt(sums, f32x4.extract_lane(places, 0), f32x4.extract_lane(values, 0));
  addAt(sums, f32x4.extract_lane(places, 1), f32x4.extract_lane(values, 1));
  addAt(sums, f32x4.extract_lane(places, 2), f32x4.extract_lane(values, 2));
  addAt(sums, f32x4.extract_lane(places, 3), f32x4.extract_lane(values, 3));
}

/**
 * Adds gain * taper * box(T) / T to each of the `outputs` samples of the image, a multiple of 4, where
 * T^2 = vertical^2 + (offset * slowness)^2. The box is as long as T changes over `spacing` metres, and at least one sample.
 * The taper rises from 0 to 1 as vertical / T passes each sample's last cosine, at its steepness. `sums` holds the running
 * sum of `length` samples from time `start`. The adjoint reads the image, and adds to the sums.
 */
export function moveOut(
  image: usize, outputs: i32, sums: usize, length: i32, start: f32, verticals: usize, slownesses: usize, gains: usize,
  offset: f32, spacing: f32, lastCosines: usize, steepnesses: usize, adjoint: bool,
): void {
  const zero = f32x4.splat(0), one = f32x4.splat(1), half = f32x4.splat(0.5), end = f32x4.splat(<f32>length);
  for (let k: usize = 0; k < <usize>outputs << 2; k += 16) {
    const vertical = v128.load(verticals + k), slowness = v128.load(slownesses + k);
    const lateral = f32x4.mul(f32x4.splat(offset), slowness);
    const time = f32x4.sqrt(madd(vertical, vertical, f32x4.mul(lateral, lateral)));
    const inverse = f32x4.div(one, f32x4.pmax(one, time));
    const rise = f32x4.mul(f32x4.sub(f32x4.mul(vertical, inverse), v128.load(lastCosines + k)), v128.load(steepnesses + k));
    const width = f32x4.pmax(one, f32x4.mul(f32x4.mul(f32x4.splat(spacing), slowness), f32x4.mul(lateral, inverse)));
    const from = f32x4.sub(f32x4.add(time, f32x4.splat(0.5 - start)), f32x4.mul(half, width));
    if (!v128.any_true(v128.and(f32x4.gt(rise, zero), f32x4.lt(from, end)))) continue;
    const taper = f32x4.pmin(one, f32x4.pmax(zero, rise));
    const weight = f32x4.div(f32x4.mul(f32x4.mul(v128.load(gains + k), inverse), taper), width);
    const early = f32x4.pmin(end, f32x4.pmax(zero, from));
    const late = f32x4.pmin(end, f32x4.pmax(zero, f32x4.add(from, width)));
    if (adjoint) {
      const values = f32x4.mul(weight, v128.load(image + k));
      addAll(sums, late, values);
      addAll(sums, early, f32x4.neg(values));
    } else {
      v128.store(image + k, madd(weight, f32x4.sub(valuesAt(sums, late), valuesAt(sums, early)), v128.load(image + k)));
    }
  }
}
