// Brings out the strongest plane waves in patches of a grid of traces. A spectrum is a pair of vectors: the real and the
// imaginary parts of four frequencies, which are filtered side by side.

const PAIR: usize = 32;

// @ts-expect-error: an AssemblyScript decorator
@inline function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function msub(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_nmadd(a, b, c);
}

/**
 * out += input times matrix, for `rows` rows, an even number. The matrix has `inner` rows of 16 floats. Strides are in
 * bytes; a row of `out` is two pieces of 8 floats, `gap` bytes apart, and so is a row of `input` for each 16 of its own.
 */
export function transformRows(
  out: usize, outStride: usize, outGap: usize, input: usize, inputStride: usize, inputGap: usize,
  matrix: usize, inner: i32, rows: i32,
): void {
  for (let row = 0; row < rows; row += 2, out += 2 * outStride, input += 2 * inputStride) {
    const next = out + outStride;
    let a = v128.load(out), b = v128.load(out, 16), c = v128.load(out + outGap), d = v128.load(out + outGap, 16);
    let e = v128.load(next), f = v128.load(next, 16), g = v128.load(next + outGap), h = v128.load(next + outGap, 16);
    let line = matrix;
    for (let k = 0, piece = input; k < inner; k += 8, piece += inputGap) {
      for (let at = piece; at < piece + 32; at += 4, line += 64) {
        const x = v128.load32_splat(at), y = v128.load32_splat(at + inputStride);
        const m0 = v128.load(line), m1 = v128.load(line, 16), m2 = v128.load(line, 32), m3 = v128.load(line, 48);
        a = madd(x, m0, a);
        b = madd(x, m1, b);
        c = madd(x, m2, c);
        d = madd(x, m3, d);
        e = madd(y, m0, e);
        f = madd(y, m1, f);
        g = madd(y, m2, g);
        h = madd(y, m3, h);
      }
    }
    v128.store(out, a);
    v128.store(out, b, 16);
    v128.store(out + outGap, c);
    v128.store(out + outGap, d, 16);
    v128.store(next, e);
    v128.store(next, f, 16);
    v128.store(next + outGap, g);
    v128.store(next + outGap, h, 16);
  }
}

/** Stores a spectrum, turned back by the angle whose cosine and sine lie at `turn`. */
// @ts-expect-error: an AssemblyScript decorator
@inline function storeTurned(at: usize, real: v128, imaginary: v128, turn: usize): void {
  const cos = v128.load32_splat(turn), sin = v128.load32_splat(turn, 4);
  v128.store(at, madd(imaginary, sin, f32x4.mul(real, cos)));
  v128.store(at, msub(real, sin, f32x4.mul(imaginary, cos)), 16);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function turnedReal(at: usize, turn: usize): v128 {
  return msub(v128.load(at, 16), v128.load32_splat(turn, 4), f32x4.mul(v128.load(at), v128.load32_splat(turn)));
}

// @ts-expect-error: an AssemblyScript decorator
@inline function turnedImaginary(at: usize, turn: usize): v128 {
  return madd(v128.load(at), v128.load32_splat(turn, 4), f32x4.mul(v128.load(at, 16), v128.load32_splat(turn)));
}

/** Transforms of two points. */
function sumsAndDifferences(work: usize, bytes: usize, step: usize): void {
  for (let group = work; group < work + bytes; group += 2 * step) {
    for (let a = group; a < group + step; a += 16) {
      const first = v128.load(a), second = v128.load(a + step);
      v128.store(a, f32x4.add(first, second));
      v128.store(a + step, f32x4.sub(first, second));
    }
  }
}

/**
 * Fourier transforms along an axis of `size` whose neighbours lie `step` bytes apart, for all of `bytes`, four points at a
 * time. The result is in bit-reversed order, which `inverse` expects. `turns` holds the cosine and sine of 2 pi k / size.
 */
function forward(work: usize, bytes: usize, size: usize, step: usize, turns: usize): void {
  for (let quarter = size >> 2, turnStep: usize = 8; quarter > 0; quarter >>= 2, turnStep <<= 2) {
    const apart = quarter * step;
    for (let group = work; group < work + bytes; group += 4 * apart) {
      for (let a = group, turn: usize = 0; a < group + apart; turn += turnStep) {
        for (const end = a + step; a < end; a += PAIR) {
          const b = a + apart, c = b + apart, d = c + apart;
          const ar = v128.load(a), ai = v128.load(a, 16), cr = v128.load(c), ci = v128.load(c, 16);
          const br = v128.load(b), bi = v128.load(b, 16), dr = v128.load(d), di = v128.load(d, 16);
          const pr = f32x4.add(ar, cr), pi = f32x4.add(ai, ci), qr = f32x4.add(br, dr), qi = f32x4.add(bi, di);
          const rr = f32x4.sub(ar, cr), ri = f32x4.sub(ai, ci), sr = f32x4.sub(bi, di), si = f32x4.sub(dr, br);
          v128.store(a, f32x4.add(pr, qr));
          v128.store(a, f32x4.add(pi, qi), 16);
          storeTurned(b, f32x4.sub(pr, qr), f32x4.sub(pi, qi), turns + 2 * turn);
          storeTurned(c, f32x4.add(rr, sr), f32x4.add(ri, si), turns + turn);
          storeTurned(d, f32x4.sub(rr, sr), f32x4.sub(ri, si), turns + 3 * turn);
        }
      }
    }
  }
  if (ctz(size) & 1) sumsAndDifferences(work, bytes, step);
}

function inverse(work: usize, bytes: usize, size: usize, step: usize, turns: usize): void {
  const odd = ctz(size) & 1;
  if (odd) sumsAndDifferences(work, bytes, step);
  for (let quarter: usize = 1 + odd; quarter < size; quarter <<= 2) {
    const apart = quarter * step, turnStep = (size << 1) / quarter;
    for (let group = work; group < work + bytes; group += 4 * apart) {
      for (let a = group, turn: usize = 0; a < group + apart; turn += turnStep) {
        for (const end = a + step; a < end; a += PAIR) {
          const b = a + apart, c = b + apart, d = c + apart;
          const cr = turnedReal(c, turns + turn), ci = turnedImaginary(c, turns + turn);
          const dr = turnedReal(d, turns + 3 * turn), di = turnedImaginary(d, turns + 3 * turn);
          const rr = f32x4.add(cr, dr), ri = f32x4.add(ci, di), sr = f32x4.sub(di, ci), si = f32x4.sub(cr, dr);
          const br = turnedReal(b, turns + 2 * turn), bi = turnedImaginary(b, turns + 2 * turn);
          const ar = v128.load(a), ai = v128.load(a, 16);
          const pr = f32x4.add(ar, br), pi = f32x4.add(ai, bi), qr = f32x4.sub(ar, br), qi = f32x4.sub(ai, bi);
          v128.store(a, f32x4.add(pr, rr));
          v128.store(a, f32x4.add(pi, ri), 16);
          v128.store(c, f32x4.sub(pr, rr));
          v128.store(c, f32x4.sub(pi, ri), 16);
          v128.store(b, f32x4.add(qr, sr));
          v128.store(b, f32x4.add(qi, si), 16);
          v128.store(d, f32x4.sub(qr, sr));
          v128.store(d, f32x4.sub(qi, si), 16);
        }
      }
    }
  }
}

// @ts-expect-error: an AssemblyScript decorator
@inline function power(at: usize): v128 {
  const real = v128.load(at), imaginary = v128.load(at, 16);
  return madd(real, real, f32x4.mul(imaginary, imaginary));
}

/** Weighs each wave by its share of the patch's power, less `own` times the mean share. */
function weigh(work: usize, bytes: usize, own: f32): void {
  let total = f32x4.splat(1e-20);
  for (let at = work; at < work + bytes; at += PAIR) total = f32x4.add(total, power(at));
  const cells = <f32>(bytes / PAIR);
  const scale = f32x4.div(f32x4.splat(1 / cells), total), floor = f32x4.splat(-own / cells / cells);
  for (let at = work; at < work + bytes; at += PAIR) {
    const weight = madd(power(at), scale, floor);
    v128.store(at, f32x4.mul(v128.load(at), weight));
    v128.store(at, f32x4.mul(v128.load(at, 16), weight), 16);
  }
}

/**
 * Tapers a patch of `lines` by `width` spectra, filters it in a transform of `lineSize` by `widthSize`, tapers it again
 * and adds it to `out`. Lines of `input` and `out` are `lineBytes` apart.
 */
export function filterPatch(
  out: usize, input: usize, lineBytes: usize, work: usize, own: f32,
  lines: usize, lineSize: usize, lineTaper: usize, lineTurns: usize,
  width: usize, widthSize: usize, widthTaper: usize, widthTurns: usize,
): void {
  const workLine = widthSize * PAIR, bytes = lineSize * workLine;
  memory.fill(work, 0, bytes);
  for (let line: usize = 0; line < lines; line++) {
    const lineWeight = v128.load32_splat(lineTaper + line * 4);
    for (let k: usize = 0; k < width; k++) {
      const weight = f32x4.mul(lineWeight, v128.load32_splat(widthTaper + k * 4));
      const from = input + line * lineBytes + k * PAIR, to = work + line * workLine + k * PAIR;
      v128.store(to, f32x4.mul(v128.load(from), weight));
      v128.store(to, f32x4.mul(v128.load(from, 16), weight), 16);
    }
  }
  forward(work, lines * workLine, widthSize, PAIR, widthTurns);
  forward(work, bytes, lineSize, workLine, lineTurns);
  weigh(work, bytes, own);
  inverse(work, bytes, lineSize, workLine, lineTurns);
  inverse(work, lines * workLine, widthSize, PAIR, widthTurns);
  for (let line: usize = 0; line < lines; line++) {
    const lineWeight = v128.load32_splat(lineTaper + line * 4);
    for (let k: usize = 0; k < width; k++) {
      const weight = f32x4.mul(lineWeight, v128.load32_splat(widthTaper + k * 4));
      const from = work + line * workLine + k * PAIR, to = out + line * lineBytes + k * PAIR;
      v128.store(to, madd(v128.load(from), weight, v128.load(to)));
      v128.store(to, madd(v128.load(from, 16), weight, v128.load(to, 16)), 16);
    }
  }
}

/** out += gain * input over `pieces` pieces of 16 floats, which lie the given numbers of bytes apart. */
export function addPieces(out: usize, outGap: usize, input: usize, inputGap: usize, gain: f32, pieces: i32): void {
  const scale = f32x4.splat(gain);
  for (let piece = 0; piece < pieces; piece++, out += outGap, input += inputGap) {
    v128.store(out, madd(scale, v128.load(input), v128.load(out)));
    v128.store(out, madd(scale, v128.load(input, 16), v128.load(out, 16)), 16);
    v128.store(out, madd(scale, v128.load(input, 32), v128.load(out, 32)), 32);
    v128.store(out, madd(scale, v128.load(input, 48), v128.load(out, 48)), 48);
  }
}
