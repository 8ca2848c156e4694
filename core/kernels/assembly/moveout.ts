// Traces read along a traveltime surface. For the zero-offset time t0 of each output sample, a trace at `distance`
// from the output's midpoint is read at  t^2 = (t0 + slope distance)^2 + curvature distance^2 + slowness^2 offset^2.
// Rows are padded to whole vectors. A place is a time in samples from the first one.

/** The share of the allowed stretch over which the mute fades. */
const MUTE_TAPER: f32 = 0.2;

// @ts-ignore: decorator
@inline function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

// @ts-ignore: decorator
@inline function clamp(value: v128, low: v128, high: v128): v128 {
  return f32x4.pmin(high, f32x4.pmax(low, value));
}

// @ts-ignore: decorator
@inline function zeroOffsetSquared(t0: v128, slope: usize, curvature: usize, distance: v128): v128 {
  const plane = f32x4.pmax(f32x4.splat(0), multiplyAdd(v128.load(slope), distance, t0));
  return multiplyAdd(f32x4.mul(v128.load(curvature), distance), distance, f32x4.mul(plane, plane));
}

/** Where one trace is read for each output sample, and with what weight after the stretch mute. */
export function aim(
  places: usize,
  weights: usize,
  slope: usize,
  curvature: usize,
  slownessSquared: usize,
  distance: f32,
  offset: f32,
  start: f32,
  interval: f32,
  samples: i32,
  stretch: f32,
): void {
  const zero = f32x4.splat(0);
  const last = f32x4.splat(<f32>samples - 0.99);
  let index = f32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < <usize>samples * 4; at += 16) {
    const t0 = multiplyAdd(index, f32x4.splat(interval), f32x4.splat(start));
    let near = t0;
    if (distance != 0) near = f32x4.sqrt(f32x4.pmax(zero, zeroOffsetSquared(t0, slope + at, curvature + at, f32x4.splat(distance))));
    near = f32x4.pmax(f32x4.splat(1e-10), near);
    const time = f32x4.sqrt(multiplyAdd(v128.load(slownessSquared + at), f32x4.splat(offset * offset), f32x4.mul(near, near)));
    const place = f32x4.mul(f32x4.sub(time, f32x4.splat(start)), f32x4.splat(1 / interval));
    const room = f32x4.sub(f32x4.splat(1 + stretch), f32x4.div(time, near));
    const weight = clamp(f32x4.mul(room, f32x4.splat(1 / (MUTE_TAPER * stretch))), zero, f32x4.splat(1));
    const recorded = v128.and(f32x4.ge(place, f32x4.splat(-0.01)), f32x4.le(place, last));
    const wanted = v128.and(f32x4.ge(t0, zero), f32x4.le(index, last));
    v128.store(places + at, place);
    v128.store(weights + at, v128.and(weight, v128.and(recorded, wanted)));
    index = f32x4.add(index, f32x4.splat(4));
  }
}

// @ts-ignore: decorator
@inline function twoPairs(first: i32, second: i32): v128 {
  return v128.load64_lane(second, v128.load64_zero(first), 1);
}

/**
 * The places and weights of the inverse. Where hyperbolas cross, the deepest one is taken. `marks` has room for a row
 * and one more value.
 */
export function invert(
  inversePlaces: usize, inverseWeights: usize, places: usize, weights: usize, samples: i32, marks: usize,
): void {
  const bytes = <usize>samples * 4;
  const zero = i32x4.splat(0), end = i32x4.splat(samples);
  for (let at: usize = 0; at < bytes; at += 16) v128.store(marks + at, zero);
  // Each place but the last marks the next recorded sample with its own number, counted from 1.
  let numbers = i32x4(1, 2, 3, 4);
  for (let at: usize = 0; at < bytes; at += 16) {
    const next = i32x4.relaxed_trunc_f32x4_s(f32x4.ceil(clamp(v128.load(places + at), zero, f32x4.splat(<f32>samples))));
    const marked = v128.bitselect(i32x4.min_u(next, end), end, i32x4.lt_s(numbers, end));
    const to = i32x4.add(i32x4.shl(marked, 2), i32x4.splat(<i32>marks));
    v128.store32_lane(i32x4.extract_lane(to, 0), numbers, 0);
    v128.store32_lane(i32x4.extract_lane(to, 1), numbers, 1);
    v128.store32_lane(i32x4.extract_lane(to, 2), numbers, 2);
    v128.store32_lane(i32x4.extract_lane(to, 3), numbers, 3);
    numbers = i32x4.add(numbers, i32x4.splat(4));
  }
  // The highest mark so far is then the deepest place at or before each sample.
  let highest = zero, index = i32x4(0, 1, 2, 3);
  for (let at: usize = 0; at < bytes; at += 16) {
    let own = v128.load(marks + at);
    own = i32x4.max_s(own, v128.shuffle<i32>(own, own, 0, 0, 1, 2));
    own = i32x4.max_s(own, v128.shuffle<i32>(own, own, 0, 1, 0, 1));
    highest = i32x4.max_s(own, v128.shuffle<i32>(highest, highest, 3, 3, 3, 3));
    const above = i32x4.max_s(zero, i32x4.sub(highest, i32x4.splat(1)));
    const a = i32x4.extract_lane(above, 0) << 2, b = i32x4.extract_lane(above, 1) << 2;
    const c = i32x4.extract_lane(above, 2) << 2, d = i32x4.extract_lane(above, 3) << 2;
    let low = twoPairs(<i32>places + a, <i32>places + b), high = twoPairs(<i32>places + c, <i32>places + d);
    const early = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const gap = f32x4.sub(v128.shuffle<f32>(low, high, 1, 3, 5, 7), early);
    const share = f32x4.div(f32x4.sub(f32x4.convert_i32x4_s(index), early), gap);
    low = twoPairs(<i32>weights + a, <i32>weights + b);
    high = twoPairs(<i32>weights + c, <i32>weights + d);
    const weight = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const rise = f32x4.sub(v128.shuffle<f32>(low, high, 1, 3, 5, 7), weight);
    const between = v128.and(f32x4.ge(share, zero), f32x4.le(share, f32x4.splat(1.01)));
    const found = v128.and(between, v128.and(i32x4.gt_s(highest, zero), i32x4.lt_s(index, end)));
    v128.store(inversePlaces + at, v128.and(f32x4.add(f32x4.convert_i32x4_s(above), share), found));
    v128.store(inverseWeights + at, v128.and(multiplyAdd(share, rise, weight), found));
    index = i32x4.add(index, i32x4.splat(4));
  }
}

// @ts-ignore: decorator
@inline function taps(samples: usize, filter: usize): v128 {
  return multiplyAdd(v128.load(samples, 16), v128.load(filter, 16), f32x4.mul(v128.load(samples), v128.load(filter)));
}

// @ts-ignore: decorator
@inline function addPairs(a: v128, b: v128): v128 {
  return f32x4.add(v128.shuffle<f32>(a, b, 0, 2, 4, 6), v128.shuffle<f32>(a, b, 1, 3, 5, 7));
}

/** Eight-point interpolation, from a table of 256 filters. `padded` is zero, and 12 samples longer than a row. */
export function readAt(
  output: usize,
  trace: usize,
  places: usize,
  weights: usize,
  samples: i32,
  filters: usize,
  padded: usize,
): void {
  const bytes = <usize>samples * 4;
  const last = f32x4.splat(<f32>(samples - 1));
  for (let at: usize = 0; at < bytes; at += 16) v128.store(padded + at, v128.load(trace + at), 12);
  for (let at: usize = 0; at < bytes; at += 16) {
    const weight = v128.load(weights + at);
    if (!v128.any_true(weight)) {
      v128.store(output + at, weight);
      continue;
    }
    const place = clamp(v128.load(places + at), f32x4.splat(0), last);
    const phases = i32x4.relaxed_trunc_f32x4_s(multiplyAdd(place, f32x4.splat(256), f32x4.splat(0.5)));
    const from = i32x4.add(i32x4.shl(i32x4.shr_u(phases, 8), 2), i32x4.splat(<i32>padded));
    const filter = i32x4.add(i32x4.shl(v128.and(phases, i32x4.splat(255)), 5), i32x4.splat(<i32>filters));
    const a = taps(i32x4.extract_lane(from, 0), i32x4.extract_lane(filter, 0));
    const b = taps(i32x4.extract_lane(from, 1), i32x4.extract_lane(filter, 1));
    const c = taps(i32x4.extract_lane(from, 2), i32x4.extract_lane(filter, 2));
    const d = taps(i32x4.extract_lane(from, 3), i32x4.extract_lane(filter, 3));
    v128.store(output + at, f32x4.mul(weight, addPairs(addPairs(a, b), addPairs(c, d))));
  }
}

/** Adds one trace to the sums that semblance is made of, with linear interpolation and an abrupt mute. */
export function addToSums(
  sum: usize,
  energy: usize,
  fold: usize,
  trace: usize,
  slope: usize,
  curvature: usize,
  slownessSquared: usize,
  distance: f32,
  offset: f32,
  start: f32,
  interval: f32,
  samples: i32,
  stretch: f32,
): void {
  const zero = f32x4.splat(0);
  const step = f32x4.splat(4 * interval);
  const distances = f32x4.splat(distance);
  const offsetSquared = f32x4.splat(offset * offset);
  const limit = f32x4.splat((1 + stretch) * (1 + stretch));
  const rate = f32x4.splat(1 / interval);
  const origin = f32x4.splat(-start / interval);
  const last = f32x4.splat(<f32>(samples - 1));
  const firstTimes = multiplyAdd(f32x4(0, 1, 2, 3), f32x4.splat(interval), f32x4.splat(start));
  let group = zero;
  for (let at: usize = 0; at < <usize>samples * 4; at += 16) {
    const t0 = multiplyAdd(group, step, firstTimes), after = f32x4.pmax(zero, t0);
    const near = distance == 0 ? f32x4.mul(after, after) : zeroOffsetSquared(t0, slope + at, curvature + at, distances);
    const squared = multiplyAdd(v128.load(slownessSquared + at), offsetSquared, near);
    group = f32x4.add(group, f32x4.splat(1));
    let live = f32x4.lt(squared, f32x4.mul(near, limit));
    if (!v128.any_true(live)) continue;
    const unbounded = multiplyAdd(f32x4.sqrt(squared), rate, origin);
    live = v128.and(live, v128.and(f32x4.ge(unbounded, zero), f32x4.lt(unbounded, last)));
    const place = v128.and(unbounded, live);
    const whole = f32x4.floor(place);
    const from = i32x4.add(i32x4.shl(i32x4.relaxed_trunc_f32x4_s(whole), 2), i32x4.splat(<i32>trace));
    const low = twoPairs(i32x4.extract_lane(from, 0), i32x4.extract_lane(from, 1));
    const high = twoPairs(i32x4.extract_lane(from, 2), i32x4.extract_lane(from, 3));
    const early = v128.shuffle<f32>(low, high, 0, 2, 4, 6);
    const late = v128.shuffle<f32>(low, high, 1, 3, 5, 7);
    const value = v128.and(multiplyAdd(f32x4.sub(late, early), f32x4.sub(place, whole), early), live);
    v128.store(sum + at, f32x4.add(v128.load(sum + at), value));
    v128.store(energy + at, multiplyAdd(value, value, v128.load(energy + at)));
    v128.store(fold + at, f32x4.add(v128.load(fold + at), v128.and(f32x4.splat(1), live)));
  }
}

/** Adds the products of all pairs of different traces, and what they would add up to were the traces alike. */
export function addProducts(
  cross: usize,
  ideal: usize,
  pairs: usize,
  sum: usize,
  energy: usize,
  fold: usize,
  samples: i32,
): void {
  const zero = f32x4.splat(0);
  for (let at: usize = 0; at < <usize>samples * 4; at += 16) {
    const total = v128.load(sum + at);
    const squares = v128.load(energy + at);
    const count = v128.load(fold + at);
    const others = f32x4.pmax(zero, f32x4.sub(count, f32x4.splat(1)));
    v128.store(cross + at, f32x4.add(v128.load(cross + at), f32x4.sub(f32x4.mul(total, total), squares)));
    v128.store(ideal + at, multiplyAdd(others, squares, v128.load(ideal + at)));
    v128.store(pairs + at, multiplyAdd(others, count, v128.load(pairs + at)));
  }
}

/** Smooths a row in place with a triangle that reaches `reach` samples each way. `padded` has room for both ends. */
export function smooth(row: usize, samples: i32, reach: i32, padded: usize): void {
  const bytes = <usize>samples * 4;
  const margin = <usize>reach * 4;
  for (let at: usize = 0; at < margin; at += 16) v128.store(padded + at, f32x4.splat(0));
  for (let at: usize = 0; at < bytes; at += 16) v128.store(padded + margin + at, v128.load(row + at));
  for (let at: usize = 0; at < margin + 16; at += 16) v128.store(padded + margin + bytes + at, f32x4.splat(0));
  const scale = f32x4.splat(1 / <f32>((reach + 1) * (reach + 1)));
  for (let at: usize = 0; at < bytes; at += 16) {
    const centre = padded + margin + at;
    let box = v128.load(centre);
    let triangle = box;
    for (let lag: usize = 4; lag <= margin; lag += 4) {
      box = f32x4.add(box, f32x4.add(v128.load(centre - lag), v128.load(centre + lag)));
      triangle = f32x4.add(triangle, box);
    }
    v128.store(row + at, f32x4.mul(triangle, scale));
  }
  for (let at = bytes; at & 15; at += 4) store<f32>(row + at, 0);
}
