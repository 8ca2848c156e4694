// F-x prediction. The spectrum of a time window is a run of real parts and then a run of imaginary parts, so that one
// vector holds four frequencies.

// @ts-ignore: decorator
@inline function multiplyAdd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

/** Adds to `output` the product of a row vector and a matrix. `outputs` is a multiple of 16. */
export function addProduct(output: usize, input: usize, matrix: usize, inputs: i32, outputs: i32): void {
  const rowBytes = <usize>outputs * 4;
  for (let at: usize = 0; at < rowBytes; at += 64) {
    let a = v128.load(output + at);
    let b = v128.load(output + at, 16);
    let c = v128.load(output + at, 32);
    let d = v128.load(output + at, 48);
    let row = matrix + at;
    for (let k = 0; k < inputs; k++, row += rowBytes) {
      const value = v128.load32_splat(input + k * 4);
      a = multiplyAdd(value, v128.load(row), a);
      b = multiplyAdd(value, v128.load(row, 16), b);
      c = multiplyAdd(value, v128.load(row, 32), c);
      d = multiplyAdd(value, v128.load(row, 48), d);
    }
    v128.store(output + at, a);
    v128.store(output + at, b, 16);
    v128.store(output + at, c, 32);
    v128.store(output + at, d, 48);
  }
}

/** Bytes per trace in the work space: the forward error's real and imaginary parts, then the backward error's. */
const ERRORS: usize = 64;

/** One stage of Burg's lattice: from the prediction errors of length `stage - 1` to those of length `stage`. */
function lengthen(work: usize, traces: i32, stage: i32): void {
  const first = work + <usize>stage * ERRORS;
  const last = work + <usize>(traces - 1) * ERRORS;
  let real = f32x4.splat(0);
  let imaginary = real;
  let energy = f32x4.splat(1e-20);
  for (let at = first; at <= last; at += ERRORS) {
    const fr = v128.load(at), fi = v128.load(at, 16);
    const br = v128.load(at - ERRORS, 32), bi = v128.load(at - ERRORS, 48);
    real = f32x4.add(real, multiplyAdd(fr, br, f32x4.mul(fi, bi)));
    imaginary = f32x4.add(imaginary, f32x4.sub(f32x4.mul(fi, br), f32x4.mul(fr, bi)));
    energy = f32x4.add(energy, multiplyAdd(fr, fr, multiplyAdd(fi, fi, multiplyAdd(br, br, f32x4.mul(bi, bi)))));
  }
  const scale = f32x4.div(f32x4.splat(-2), energy);
  const kr = f32x4.mul(real, scale), ki = f32x4.mul(imaginary, scale);
  for (let at = last; at >= first; at -= ERRORS) {
    const fr = v128.load(at), fi = v128.load(at, 16);
    const br = v128.load(at - ERRORS, 32), bi = v128.load(at - ERRORS, 48);
    v128.store(at, f32x4.sub(multiplyAdd(kr, br, fr), f32x4.mul(ki, bi)));
    v128.store(at, multiplyAdd(ki, br, multiplyAdd(kr, bi, fi)), 16);
    v128.store(at, multiplyAdd(ki, fi, multiplyAdd(kr, fr, br)), 32);
    v128.store(at, f32x4.sub(multiplyAdd(kr, fi, bi), f32x4.mul(ki, fr)), 48);
  }
}

/**
 * Predicts one time window of `traces` spectra, `strideBytes` apart, from the `length` traces before and after each.
 * Adds the forward and the backward prediction to `output`, times the two values per trace in `weights`.
 */
export function predict(
  output: usize,
  input: usize,
  strideBytes: usize,
  frequencies: i32,
  traces: i32,
  length: i32,
  weights: usize,
  work: usize,
): void {
  const parts = <usize>frequencies * 4;
  for (let frequency: usize = 0; frequency < parts; frequency += 16) {
    for (let trace = 0; trace < traces; trace++) {
      const from = input + frequency + <usize>trace * strideBytes;
      const to = work + <usize>trace * ERRORS;
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from + parts), 16);
      v128.store(to, v128.load(from), 32);
      v128.store(to, v128.load(from + parts), 48);
    }
    for (let stage = 1; stage <= length; stage++) lengthen(work, traces, stage);
    for (let trace = 0; trace < traces; trace++) {
      const forward = v128.load32_splat(weights + trace * 8);
      const backward = v128.load32_splat(weights + trace * 8, 4);
      // The backward error of a trace ends up `length` places further on.
      const behind = work + <usize>min(trace + length, traces - 1) * ERRORS + 32;
      for (let part: usize = 0; part < 2; part++) {
        const at = frequency + <usize>trace * strideBytes + part * parts;
        const value = v128.load(input + at);
        let total = multiplyAdd(forward, f32x4.sub(value, v128.load(work + <usize>trace * ERRORS + part * 16)), v128.load(output + at));
        total = multiplyAdd(backward, f32x4.sub(value, v128.load(behind + part * 16)), total);
        v128.store(output + at, total);
      }
    }
  }
}
