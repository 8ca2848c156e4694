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

// @ts-expect-error: an AssemblyScript decorator
@inline function storePair(at: usize, real: v128, imaginary: v128): void {
  v128.store(at, real);
  v128.store(at, imaginary, 16);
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

/** Transforms of two points, or of four: these need no turns. `sign` is 1 forwards, and -1 back. */
function smallTransforms(work: usize, bytes: usize, points: usize, step: usize, sign: i32): void {
  // Forwards the result is in bit-reversed order, and back the input is.
  const last = step * 3, second = sign > 0 ? step : step * 2, third = last - second;
  const plus = sign > 0 ? third : last, minus = sign > 0 ? last : third;
  for (let group = work; group < work + bytes; group += points * step) {
    for (let a = group; a < group + step; a += PAIR) {
      const ar = v128.load(a), ai = v128.load(a, 16);
      if (points == 2) {
        const br = v128.load(a + step), bi = v128.load(a + step, 16);
        storePair(a, f32x4.add(ar, br), f32x4.add(ai, bi));
        storePair(a + step, f32x4.sub(ar, br), f32x4.sub(ai, bi));
        continue;
      }
      const br = v128.load(a + second), bi = v128.load(a + second, 16), cr = v128.load(a + third), ci = v128.load(a + third, 16);
      const dr = v128.load(a + last), di = v128.load(a + last, 16);
      const pr = f32x4.add(ar, cr), pi = f32x4.add(ai, ci), qr = f32x4.add(br, dr), qi = f32x4.add(bi, di);
      const rr = f32x4.sub(ar, cr), ri = f32x4.sub(ai, ci), sr = f32x4.sub(bi, di), si = f32x4.sub(dr, br);
      storePair(a, f32x4.add(pr, qr), f32x4.add(pi, qi));
      storePair(a + second, f32x4.sub(pr, qr), f32x4.sub(pi, qi));
      storePair(a + plus, f32x4.add(rr, sr), f32x4.add(ri, si));
      storePair(a + minus, f32x4.sub(rr, sr), f32x4.sub(ri, si));
    }
  }
}

/**
 * Fourier transforms along an axis of `size` whose neighbours lie `step` bytes apart, for all of `bytes`, four points at a
 * time. The result is in bit-reversed order, which `inverse` expects. `turns` holds the cosine and sine of 2 pi k / size.
 */
function forward(work: usize, bytes: usize, size: usize, step: usize, turns: usize): void {
  for (let quarter = size >> 2, turnStep: usize = 8; quarter > 1; quarter >>= 2, turnStep <<= 2) {
    const apart = quarter * step;
    for (let group = work; group < work + bytes; group += 4 * apart) {
      for (let a = group, turn: usize = 0; a < group + apart; turn += turnStep) {
        for (const end = a + step; a < end; a += PAIR) {
          const b = a + apart, c = b + apart, d = c + apart;
          const ar = v128.load(a), ai = v128.load(a, 16), cr = v128.load(c), ci = v128.load(c, 16);
          const br = v128.load(b), bi = v128.load(b, 16), dr = v128.load(d), di = v128.load(d, 16);
          const pr = f32x4.add(ar, cr), pi = f32x4.add(ai, ci), qr = f32x4.add(br, dr), qi = f32x4.add(bi, di);
          const rr = f32x4.sub(ar, cr), ri = f32x4.sub(ai, ci), sr = f32x4.sub(bi, di), si = f32x4.sub(dr, br);
          storePair(a, f32x4.add(pr, qr), f32x4.add(pi, qi));
          storeTurned(b, f32x4.sub(pr, qr), f32x4.sub(pi, qi), turns + 2 * turn);
          storeTurned(c, f32x4.add(rr, sr), f32x4.add(ri, si), turns + turn);
          storeTurned(d, f32x4.sub(rr, sr), f32x4.sub(ri, si), turns + 3 * turn);
        }
      }
    }
  }
  if (size > 1) smallTransforms(work, bytes, ctz(size) & 1 ? 2 : 4, step, 1);
}

function inverse(work: usize, bytes: usize, size: usize, step: usize, turns: usize): void {
  const points: usize = ctz(size) & 1 ? 2 : 4;
  if (size > 1) smallTransforms(work, bytes, points, step, -1);
  for (let quarter = points; quarter < size; quarter <<= 2) {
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
          storePair(a, f32x4.add(pr, rr), f32x4.add(pi, ri));
          storePair(c, f32x4.sub(pr, rr), f32x4.sub(pi, ri));
          storePair(b, f32x4.add(qr, sr), f32x4.add(qi, si));
          storePair(d, f32x4.sub(qr, sr), f32x4.sub(qi, si));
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

// A patch is tapered and transformed along one axis and then the other. So a strip of patches that lie side by side can
// share the first of those steps, and the last step back.

/** Tapers `lines` lines of `lineBytes` into a strip of `size` lines, and transforms it along them. */
export function enterStrip(
  strip: usize, input: usize, lineBytes: usize, lines: usize, size: usize, taper: usize, turns: usize,
): void {
  for (let line: usize = 0; line < lines; line++) {
    const weight = v128.load32_splat(taper + line * 4);
    for (let at = line * lineBytes; at < (line + 1) * lineBytes; at += 16)
      v128.store(strip + at, f32x4.mul(v128.load(input + at), weight));
  }
  memory.fill(strip + lines * lineBytes, 0, (size - lines) * lineBytes);
  forward(strip, size * lineBytes, size, lineBytes, turns);
}

/** Transforms a strip back, tapers it again and adds it to `out`. It leaves the strip zero. */
export function leaveStrip(
  out: usize, strip: usize, lineBytes: usize, lines: usize, size: usize, taper: usize, turns: usize,
): void {
  inverse(strip, size * lineBytes, size, lineBytes, turns);
  for (let line: usize = 0; line < lines; line++) {
    const weight = v128.load32_splat(taper + line * 4);
    for (let at = line * lineBytes; at < (line + 1) * lineBytes; at += 16)
      v128.store(out + at, madd(v128.load(strip + at), weight, v128.load(out + at)));
  }
  memory.fill(strip, 0, size * lineBytes);
}

/**
 * Tapers `width` spectra of each of a strip's `lines`, filters them in a transform of `size` across, tapers them again
 * and adds them to the strip at `out`.
 */
export function filterPatch(
  out: usize, input: usize, lineBytes: usize, lines: usize, work: usize, own: f32,
  width: usize, size: usize, taper: usize, turns: usize,
): void {
  const workLine = size * PAIR, bytes = lines * workLine;
  if (width < size) memory.fill(work, 0, bytes);
  for (let line: usize = 0; line < lines; line++) {
    for (let k: usize = 0; k < width; k++) {
      const weight = v128.load32_splat(taper + k * 4);
      const from = input + line * lineBytes + k * PAIR, to = work + line * workLine + k * PAIR;
      v128.store(to, f32x4.mul(v128.load(from), weight));
      v128.store(to, f32x4.mul(v128.load(from, 16), weight), 16);
    }
  }
  forward(work, bytes, size, PAIR, turns);
  weigh(work, bytes, own);
  inverse(work, bytes, size, PAIR, turns);
  for (let line: usize = 0; line < lines; line++) {
    for (let k: usize = 0; k < width; k++) {
      const weight = v128.load32_splat(taper + k * 4);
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
