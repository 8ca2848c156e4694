// Equivalent offset mapping to a whole patch of CSPs at once. core/mapping/merging.ts explains it, and lays out the
// records. Lengths are in bins of equivalent offset. At (x, y) from the patch's centre, a slab of a trace has
//     he^2 = q + gx x + gy y + (1 + cxx) x^2 + (1 + cyy) y^2 + cxy x y.
// `slopes` is (q, gx, gy, mx) and `bends` is (cxx, cyy, cxy, my), where (mx, my) is the centre of the trace's aperture.

const SLAB_BYTES: usize = 64;
const TERM_BYTES: usize = 32;
/** A merged slab: its samples, the sums of its members' slopes and bends, its key, and the number of its members. */
const SLOPES = 64, BENDS = 80, KEY = 96, MEMBERS = 112;
const CELL_BYTES: usize = 128;
const MOST_CELLS = 1024;
const SLOT_BITS = 12;
/**
 * For one time: the scales from slopes and bends to keys, that time, a count of cells, their hash table, and the cells.
 */
const TIME = 32, COUNT = 36, SLOTS = 64;
const CELLS: usize = SLOTS + (2 << SLOT_BITS);
const POOL_BYTES: usize = CELLS + <usize>MOST_CELLS * CELL_BYTES;
const PAIR_BYTES: usize = 48;
const NO_PATH: f32 = 1e6;
/** The bins that this many CSPs are adding to stay in the first cache. */
const PLACES_AT_ONCE = 32;
/** Where T grows by less than this share of T0, rays are about to turn, and he would change without bound. */
const LEAST_PACE: f32 = 0.1;

const targets = memory.data(4 * PLACES_AT_ONCE, 16), weights = memory.data(4 * PLACES_AT_ONCE, 16);

let pools: usize, gathers: usize, xs: usize, ys: usize;
let slabs: i32, firstSlab: i32, places: i32, bins: i32;
let aperture: f32, taper: f32, reach: f32;

// @ts-expect-error: an AssemblyScript decorator
@inline function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

/** Adds to what is stored, or with a mask of zeros replaces it. */
// @ts-expect-error: an AssemblyScript decorator
@inline function addTo(to: usize, mask: v128, values: v128): void {
  v128.store(to, f32x4.add(v128.and(mask, v128.load(to)), values));
}

export function poolBytes(): usize {
  return POOL_BYTES;
}

/**
 * Turns to a patch of `placeCount` CSPs, a multiple of 4, none farther than `radius` from its centre. There is a pool
 * for each slab from `first` up to `end`, and for each of those slabs and each CSP, `binCount` + 1 rows of sums.
 */
export function aim(
  poolsAt: usize, sumsAt: usize, first: i32, end: i32, xsAt: usize, ysAt: usize, placeCount: i32, binCount: i32,
  radius: f32, apertureRadius: f32, taperWidth: f32,
): void {
  pools = poolsAt; gathers = sumsAt; firstSlab = first; slabs = end; xs = xsAt; ys = ysAt;
  places = placeCount; bins = binCount; reach = radius; aperture = apertureRadius; taper = taperWidth;
}

// @ts-expect-error: an AssemblyScript decorator
@inline function poolOf(slab: i32): usize {
  return pools + <usize>(slab - firstSlab) * POOL_BYTES;
}

/** Adds each of a slab's cells to every gather, at the mean equivalent offset of its members, and empties the pool. */
export function spread(slab: i32): void {
  const pool = poolOf(slab), end = pool + CELLS + <usize>load<i32>(pool, COUNT) * CELL_BYTES;
  const placeBytes = (bins + 1) * <i32>SLAB_BYTES;
  const zero = f32x4.splat(0), one = f32x4.splat(1);
  const inner = max<f32>(0, aperture - taper - reach);
  for (let first = 0; first < places; first += PLACES_AT_ONCE) {
    const bytes = <usize>min(PLACES_AT_ONCE, places - first) << 2;
    const x = xs + (<usize>first << 2), y = ys + (<usize>first << 2);
    const sums = <i32>gathers + ((slab - firstSlab) * places + first) * placeBytes;
    for (let cell = pool + CELLS; cell < end; cell += CELL_BYTES) {
      const share = f32x4.div(one, v128.load(cell, MEMBERS));
      const slopes = f32x4.mul(share, v128.load(cell, SLOPES));
      const bends = madd(share, v128.load(cell, BENDS), f32x4(1, 1, 0, 0));
      const q = f32x4.shuffle(slopes, slopes, 0, 0, 0, 0), gx = f32x4.shuffle(slopes, slopes, 1, 1, 1, 1);
      const gy = f32x4.shuffle(slopes, slopes, 2, 2, 2, 2), cxx = f32x4.shuffle(bends, bends, 0, 0, 0, 0);
      const cyy = f32x4.shuffle(bends, bends, 1, 1, 1, 1), cxy = f32x4.shuffle(bends, bends, 2, 2, 2, 2);
      let rows = i32x4.add(i32x4.splat(sums), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(placeBytes)));
      for (let k: usize = 0; k < bytes; k += 16) {
        const dx = v128.load(x + k), dy = v128.load(y + k);
        const squared = madd(dx, madd(cxx, dx, madd(cxy, dy, gx)), madd(dy, madd(cyy, dy, gy), q));
        const offset = f32x4.pmin(f32x4.splat(<f32>bins), f32x4.sqrt(f32x4.pmax(zero, squared)));
        // Adding 2^23 leaves the nearest whole number in the low bits, and the shift drops the others.
        v128.store(targets + k, i32x4.add(rows, i32x4.shr_u(i32x4.shl(f32x4.add(offset, f32x4.splat(8388608)), 12), 6)));
        rows = i32x4.add(rows, i32x4.splat(4 * placeBytes));
      }
      const a = v128.load(cell), b = v128.load(cell, 16), c = v128.load(cell, 32), d = v128.load(cell, 48);
      const mx = f32x4.extract_lane(slopes, 3), my = f32x4.extract_lane(bends, 3);
      if (mx * mx + my * my < inner * inner) {
        for (let k: usize = 0; k < bytes; k += 4) {
          const to = load<usize>(targets + k);
          v128.store(to, f32x4.add(a, v128.load(to)));
          v128.store(to, f32x4.add(b, v128.load(to, 16)), 16);
          v128.store(to, f32x4.add(c, v128.load(to, 32)), 32);
          v128.store(to, f32x4.add(d, v128.load(to, 48)), 48);
        }
        continue;
      }
      for (let k: usize = 0; k < bytes; k += 16) {
        const dx = f32x4.sub(v128.load(x + k), f32x4.splat(mx)), dy = f32x4.sub(v128.load(y + k), f32x4.splat(my));
        const inside = f32x4.sub(f32x4.splat(aperture), f32x4.sqrt(madd(dx, dx, f32x4.mul(dy, dy))));
        const rise = f32x4.pmin(one, f32x4.pmax(zero, f32x4.mul(inside, f32x4.splat(1 / taper))));
        v128.store(weights + k, f32x4.mul(f32x4.mul(rise, rise), madd(rise, f32x4.splat(-2), f32x4.splat(3))));
      }
      for (let k: usize = 0; k < bytes; k += 4) {
        const to = load<usize>(targets + k), weight = v128.load32_splat(weights + k);
        v128.store(to, madd(weight, a, v128.load(to)));
        v128.store(to, madd(weight, b, v128.load(to, 16)), 16);
        v128.store(to, madd(weight, c, v128.load(to, 32)), 32);
        v128.store(to, madd(weight, d, v128.load(to, 48)), 48);
      }
    }
  }
  store<i32>(pool, 0, COUNT);
}

/**
 * Adds each slab of each trace to the cell that has its key, or starts one. `terms` holds slopes and bends, slab by
 * slab; a slab whose q is 0 is left out. Two keys in one slot of the hash table only cost a cell more.
 */
export function merge(terms: usize, traces: usize, count: i32, stride: i32): void {
  const rounding = f32x4.splat(12582912);
  for (let slab = firstSlab; slab < slabs; slab++) {
    const pool = poolOf(slab), slopeScales = v128.load(pool), bendScales = v128.load(pool, 16);
    let cells = load<i32>(pool, COUNT), from = traces + <usize>slab * SLAB_BYTES;
    for (let row = 0; row < count; row++, terms += TERM_BYTES, from += <usize>stride << 2) {
      if (load<i32>(terms) == 0) continue;
      const slopes = v128.load(terms), bends = v128.load(terms, 16);
      // Adding 1.5 * 2^23 leaves the nearest whole number in the low bits.
      const key = v128.xor(madd(slopes, slopeScales, rounding), i32x4.shl(madd(bends, bendScales, rounding), 16));
      let hash = i32x4.mul(key, i32x4(0x1e3779b1, 0x2c1b3c6d, 0x297a2d39, 0x7feb352d));
      hash = i32x4.add(hash, i32x4.shuffle(hash, hash, 2, 3, 0, 1));
      const slot = pool + (<usize>((i32x4.extract_lane(hash, 0) + i32x4.extract_lane(hash, 1)) >>> (32 - SLOT_BITS)) << 1);
      const known = <i32>load<u16>(slot, SLOTS);
      // No branch: whether a slab finds its cell cannot be predicted.
      const found = <i32>(known < cells) & <i32>i32x4.all_true(i32x4.eq(key, v128.load(pool + <usize>known * CELL_BYTES, CELLS + KEY)));
      const index = cells + ((known - cells) & -found), mask = i32x4.splat(-found);
      const cell = pool + CELLS + <usize>index * CELL_BYTES;
      addTo(cell, mask, v128.load(from));
      addTo(cell + 16, mask, v128.load(from, 16));
      addTo(cell + 32, mask, v128.load(from, 32));
      addTo(cell + 48, mask, v128.load(from, 48));
      addTo(cell + SLOPES, mask, slopes);
      addTo(cell + BENDS, mask, bends);
      addTo(cell + MEMBERS, mask, f32x4.splat(1));
      v128.store(cell, key, KEY);
      store<u16>(slot, <u16>index, SLOTS);
      cells += 1 - found;
      if (cells < MOST_CELLS) continue;
      store<i32>(pool, cells, COUNT);
      spread(slab);
      cells = 0;
    }
    store<i32>(pool, cells, COUNT);
  }
}

/** Writes the terms of traces whose pairs give their slopes and bends for all times. */
export function repeatTerms(terms: usize, pairs: usize, count: i32): void {
  for (let slab = firstSlab; slab < slabs; slab++) {
    for (let pair = pairs; pair < pairs + <usize>count * PAIR_BYTES; pair += PAIR_BYTES, terms += TERM_BYTES) {
      v128.store(terms, v128.or(v128.load(pair), i32x4(1, 0, 0, 0)));
      v128.store(terms, v128.load(pair, 16), 16);
    }
  }
}

/**
 * Writes terms from traveltimes, into zeros. A level of `legs`, `verticals` (T0) and `scales` (V / 2) is a vector of
 * four places: the centre, one bin along, one bin across, and the centre again. Between levels he is linear in T, as in
 * the bin-boundary algorithm. A pair's bends are those for a path VT of one bin. A slab lasts `duration` seconds.
 */
export function findTerms(
  terms: usize, pairs: usize, count: i32, legs: usize, levels: i32, verticals: usize, scales: usize, duration: f32,
  leastCosine: f32,
): void {
  const zero = f32x4.splat(0), rowBytes = <usize>levels << 4, slabBytes = <usize>count * TERM_BYTES;
  const lastTime = load<f32>(poolOf(slabs - 1), TIME);
  for (let row = 0; row < count; row++) {
    const pair = pairs + <usize>row * PAIR_BYTES;
    const down = legs + <usize>load<i32>(pair, 32) * rowBytes, up = legs + <usize>load<i32>(pair, 36) * rowBytes;
    const delay = v128.load32_splat(pair, 40);
    let left = slabs - firstSlab, now = lastTime;
    let out = terms + <usize>(left - 1) * slabBytes + <usize>row * TERM_BYTES;
    let time = zero, offset = zero, pace = zero;
    let scale: f32 = 0;
    // Upwards, to the first level that is past the dip limit.
    for (let level = levels - 1; left > 0; level--) {
      const k = <usize>max(0, level) << 4, vertical = v128.load(verticals + k);
      const nextTime = f32x4.add(f32x4.add(v128.load(down + k), v128.load(up + k)), delay);
      let earliest = f32x4.extract_lane(nextTime, 0);
      const isFirst = level == levels - 1, below = load<f32>(verticals + k, 16);
      const isLast = level < 0 || v128.any_true(f32x4.ge(nextTime, f32x4.splat(NO_PATH / 2))) ||
        (!isFirst && below < leastCosine * f32x4.extract_lane(time, 0));
      if (isLast) {
        if (level >= levels - 2) break;
        // The nearest CSPs still see the trace at times that the centre does not.
        earliest = f32x4.extract_lane(time, 0) - reach / scale - duration / 2;
      } else {
        const squared = f32x4.pmax(zero, f32x4.mul(f32x4.sub(nextTime, vertical), f32x4.add(nextTime, vertical)));
        const nextOffset = f32x4.mul(f32x4.sqrt(squared), v128.load(scales + k));
        const least = f32x4.splat(LEAST_PACE * (below - load<f32>(verticals + k)));
        pace = f32x4.div(f32x4.sub(offset, nextOffset), f32x4.pmax(least, f32x4.sub(time, nextTime)));
        time = nextTime;
        offset = nextOffset;
        scale = load<f32>(scales + k);
        if (isFirst) continue;
      }
      for (; left > 0 && now >= earliest; left--, now -= duration, out -= slabBytes) {
        const at = f32x4.splat(now), he = madd(pace, f32x4.sub(at, time), offset), q = f32x4.mul(he, he);
        const steps = f32x4.sub(q, v128.and(f32x4.shuffle(q, q, 0, 0, 0, 0), i32x4(0, -1, -1, -1)));
        v128.store(out, v128.or(f32x4.add(steps, v128.load(pair)), i32x4(1, 0, 0, 0)));
        // Stations below the datum are nearer to the scatterpoint, which bends he^2 by T / (T - delay).
        const nearness = v128.and(f32x4.div(delay, f32x4.sub(at, delay)), i32x4(-1, -1, 0, 0));
        const path = f32x4.replace_lane(f32x4.splat(scale * now * 2), 3, 1);
        v128.store(out, f32x4.add(nearness, f32x4.div(v128.load(pair, 16), f32x4.mul(path, path))), 16);
      }
      if (isLast) break;
    }
  }
}

/** Copies the sums of one CSP into a gather, from the first slab on. */
export function collect(place: i32, gather: usize, stride: i32): void {
  for (let slab = firstSlab; slab < slabs; slab++) {
    let from = gathers + <usize>(((slab - firstSlab) * places + place) * (bins + 1)) * SLAB_BYTES;
    let to = gather + <usize>slab * SLAB_BYTES;
    for (let bin = 0; bin < bins; bin++, from += SLAB_BYTES, to += <usize>stride << 2) {
      v128.store(to, v128.load(from));
      v128.store(to, v128.load(from, 16), 16);
      v128.store(to, v128.load(from, 32), 32);
      v128.store(to, v128.load(from, 48), 48);
    }
  }
}
