// A direct prestack Kirchhoff sum in AssemblyScript, as the yardstick for equivalent offset migration. It has the same
// weights, dip limit and anti-alias filter, and takes its traveltimes from tables made once per station and image trace.

@inline function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

@inline function valuesAt(values: usize, places: v128): v128 {
  const whole = f32x4.floor(places);
  const bytes = i32x4.shl(i32x4.relaxed_trunc_f32x4_s(whole), 2);
  const low = v128.load64_lane(values + i32x4.extract_lane(bytes, 1), v128.load64_zero(values + i32x4.extract_lane(bytes, 0)), 1);
  const high = v128.load64_lane(values + i32x4.extract_lane(bytes, 3), v128.load64_zero(values + i32x4.extract_lane(bytes, 2)), 1);
  const before = f32x4.shuffle(low, high, 0, 2, 4, 6), after = f32x4.shuffle(low, high, 1, 3, 5, 7);
  return madd(f32x4.sub(places, whole), f32x4.sub(after, before), before);
}

/** One station's `count` one-way times in samples, followed by their changes over `spacing` metres. */
export function fillLeg(leg: usize, count: i32, verticals: usize, slownesses: usize, distance: f32, spacing: f32): void {
  const bytes = <usize>count << 2, half = f32x4.splat(0.5);
  for (let k: usize = 0; k < bytes; k += 16) {
    const vertical = f32x4.mul(half, v128.load(verticals + k)), slowness = f32x4.mul(half, v128.load(slownesses + k));
    const lateral = f32x4.mul(f32x4.splat(distance), slowness);
    const time = f32x4.pmax(half, f32x4.sqrt(madd(vertical, vertical, f32x4.mul(lateral, lateral))));
    v128.store(leg + k, time);
    v128.store(leg + bytes + k, f32x4.div(f32x4.mul(f32x4.mul(f32x4.splat(spacing), slowness), lateral), time));
  }
}

/** Adds one trace to one image trace. With `antiAlias`, `values` holds its running sum, and otherwise its samples. */
export function addTrace(
  image: usize, count: i32, values: usize, length: i32, down: usize, up: usize, verticals: usize, gains: usize,
  gain: f32, lastCosine: f32, fullCosine: f32, antiAlias: bool,
): void {
  const bytes = <usize>count << 2;
  const zero = f32x4.splat(0), one = f32x4.splat(1), half = f32x4.splat(0.5), end = f32x4.splat(<f32>length);
  const steepness = f32x4.splat(1 / (fullCosine - lastCosine));
  let k: usize = 0;
  while (k < bytes && load<f32>(verticals + k, 12) < lastCosine * (load<f32>(down + k, 12) + load<f32>(up + k, 12))) k += 16;
  for (; k < bytes; k += 16) {
    const time = f32x4.add(v128.load(down + k), v128.load(up + k));
    if (f32x4.extract_lane(time, 0) >= <f32>length) break;
    const inverse = f32x4.div(one, time);
    const rise = f32x4.mul(f32x4.sub(f32x4.mul(v128.load(verticals + k), inverse), f32x4.splat(lastCosine)), steepness);
    const taper = f32x4.pmin(one, f32x4.pmax(zero, rise));
    const weight = f32x4.mul(f32x4.mul(f32x4.splat(gain), v128.load(gains + k)), f32x4.mul(inverse, taper));
    let value: v128;
    if (antiAlias) {
      const width = f32x4.pmax(one, f32x4.abs(f32x4.add(v128.load(down + bytes + k), v128.load(up + bytes + k))));
      const from = f32x4.pmax(zero, f32x4.sub(f32x4.add(time, half), f32x4.mul(half, width)));
      const late = valuesAt(values, f32x4.pmin(end, f32x4.add(from, width)));
      value = f32x4.div(f32x4.sub(late, valuesAt(values, f32x4.pmin(end, from))), width);
    } else value = valuesAt(values, f32x4.pmin(end, time));
    v128.store(image + k, madd(weight, value, v128.load(image + k)));
  }
}
