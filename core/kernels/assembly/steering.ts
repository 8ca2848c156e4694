// Sums along curves, in cells of eight samples.

/**
 * out += weight * gain * input, for each of a list of cells: three words, which are a curve, a first sample and a gain.
 * The tables of starts give the float at which each curve's samples begin.
 */
export function addCells(
  out: usize, outStarts: usize, input: usize, inputStarts: usize, cells: usize, count: i32, weight: f32,
): void {
  for (const end = cells + <usize>count * 12; cells < end; cells += 12) {
    const curve = <usize>load<i32>(cells) << 2, first = load<i32>(cells, 4);
    const to = out + (<usize>(load<i32>(outStarts + curve) + first) << 2);
    const from = input + (<usize>(load<i32>(inputStarts + curve) + first) << 2);
    const scale = f32x4.splat(weight * load<f32>(cells, 8));
    v128.store(to, f32x4.relaxed_madd(scale, v128.load(from), v128.load(to)));
    v128.store(to, f32x4.relaxed_madd(scale, v128.load(from, 16), v128.load(to, 16)), 16);
  }
}

/** Adds the sum of squares of each cell. */
export function addEnergies(out: usize, input: usize, cells: i32): void {
  for (let cell = 0; cell < cells; cell++, out += 4, input += 32) {
    const low = v128.load(input), high = v128.load(input, 16);
    const squares = f32x4.add(f32x4.mul(low, low), f32x4.mul(high, high));
    const pairs = f32x4.add(squares, f32x4.shuffle(squares, squares, 2, 3, 0, 1));
    store<f32>(out, load<f32>(out) + f32x4.extract_lane(pairs, 0) + f32x4.extract_lane(pairs, 1));
  }
}
