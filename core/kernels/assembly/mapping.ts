// Equivalent offset mapping: finding which samples of a trace go to which bin of a gather, and adding them there.
// The records are laid out in core/mapping/kernel.ts.

const SEGMENT_BYTES: usize = 24;
const PAIR_BYTES: usize = 20;
const NO_PATH: f32 = 1e6;

// @ts-expect-error: an AssemblyScript decorator
@inline function madd(a: v128, b: v128, c: v128): v128 {
  return f32x4.relaxed_madd(a, b, c);
}

/** Stores the first `lanes` values, and leaves the bits of the others as they were. */
// @ts-expect-error: an AssemblyScript decorator
@inline function storeLanes(to: usize, values: v128, lanes: i32): void {
  const mask = i32x4.lt_s(i32x4(0, 1, 2, 3), i32x4.splat(lanes));
  v128.store(to, i32x4.relaxed_laneselect(values, v128.load(to), mask));
}

// @ts-expect-error: an AssemblyScript decorator
@inline function addRun(to: usize, from: usize, length: i32, weight: v128): void {
  // One loop and a masked end: lengths vary at random, and each further loop would cost a mispredicted branch.
  for (; length > 8; length -= 8, to += 32, from += 32) {
    v128.store(to, madd(weight, v128.load(from), v128.load(to)));
    v128.store(to, madd(weight, v128.load(from, 16), v128.load(to, 16)), 16);
  }
  storeLanes(to, madd(weight, v128.load(from), v128.load(to)), length);
  storeLanes(to + 16, madd(weight, v128.load(from, 16), v128.load(to, 16)), length - 4);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function inGather(segment: usize, gather: usize, stride: i32): usize {
  return gather + (<usize>(load<i32>(segment, 4) * stride + load<i32>(segment, 8)) << 2);
}

// @ts-expect-error: an AssemblyScript decorator
@inline function inTraces(segment: usize, traces: usize, stride: i32): usize {
  return traces + (<usize>(load<i32>(segment) * stride + load<i32>(segment, 8) - load<i32>(segment, 16)) << 2);
}

/**
 * Adds each segment of the first `rows` traces to the gather, times its weight and the gain. The adjoint goes the other
 * way.
 */
export function addSegments(
  segments: usize, count: i32, traces: usize, rows: i32, traceStride: i32, gather: usize, gatherStride: i32,
  gain: f32, adjoint: bool,
): void {
  for (let at = segments, end = segments + <usize>count * SEGMENT_BYTES; at < end; at += SEGMENT_BYTES) {
    if (load<i32>(at) >= rows) continue;
    const trace = inTraces(at, traces, traceStride), bin = inGather(at, gather, gatherStride);
    const weight = f32x4.splat(gain * load<f32>(at, 20));
    addRun(select(trace, bin, adjoint), select(bin, trace, adjoint), load<i32>(at, 12), weight);
  }
}

/**
 * As `addSegments`, with each sample also scaled by sqrt((R - he^2) / (R - h^2)). `radii` holds R = (VT / 2)^2 for each
 * sample of the gather, and `halfOffsets` h^2 for each row of the traces.
 */
export function addObliqueSegments(
  segments: usize, count: i32, traces: usize, rows: i32, traceStride: i32, gather: usize, gatherStride: i32,
  gain: f32, adjoint: bool, radii: usize, halfOffsets: usize, binSize: f32,
): void {
  for (let at = segments, end = segments + <usize>count * SEGMENT_BYTES; at < end; at += SEGMENT_BYTES) {
    if (load<i32>(at) >= rows) continue;
    const trace = inTraces(at, traces, traceStride), bin = inGather(at, gather, gatherStride);
    let to = select(trace, bin, adjoint), from = select(bin, trace, adjoint);
    let radius = radii + (<usize>load<i32>(at, 8) << 2);
    const weight = f32x4.splat(gain * load<f32>(at, 20));
    const offset = binSize * <f32>load<i32>(at, 4);
    const equivalent = f32x4.splat(offset * offset);
    const half = f32x4.pmin(equivalent, v128.load32_splat(halfOffsets + (<usize>load<i32>(at) << 2)));
    for (let length = load<i32>(at, 12); length > 0; length -= 4, to += 16, from += 16, radius += 16) {
      const squared = v128.load(radius);
      const cosine = f32x4.sqrt(f32x4.div(f32x4.sub(squared, equivalent), f32x4.sub(squared, half)));
      const scale = v128.and(f32x4.mul(weight, cosine), f32x4.gt(squared, equivalent));
      storeLanes(to, madd(scale, v128.load(from), v128.load(to)), length);
    }
  }
}

/** Zeroes the gather under each segment, and perhaps a few samples after it. Needs a spare row after the last bin. */
export function clearSegments(segments: usize, count: i32, gather: usize, stride: i32): void {
  for (let at = segments, end = segments + <usize>count * SEGMENT_BYTES; at < end; at += SEGMENT_BYTES) {
    let to = inGather(at, gather, stride);
    for (let length = load<i32>(at, 12); length > 0; length -= 8, to += 32) {
      v128.store(to, f32x4.splat(0));
      v128.store(to, f32x4.splat(0), 16);
    }
  }
}

/**
 * One-way times from a station to the scatterpoints of a column. `times` holds their vertical one-way
 * times t from the datum and `moments` V^2 t; the station's own t and V^2 t are taken off both (Dix's formula).
 */
export function legTimes(
  out: usize, levels: i32, times: usize, moments: usize, time: f32, moment: f32, squaredDistance: f32,
): void {
  const zero = f32x4.splat(0);
  for (let k: usize = 0; k < <usize>levels << 2; k += 16) {
    const vertical = f32x4.sub(v128.load(times + k), f32x4.splat(time));
    const spread = f32x4.sub(v128.load(moments + k), f32x4.splat(moment));
    const squared = f32x4.mul(vertical, f32x4.add(vertical, f32x4.div(f32x4.splat(squaredDistance), spread)));
    const below = v128.and(f32x4.gt(vertical, zero), f32x4.gt(spread, zero));
    v128.store(out + k, v128.bitselect(f32x4.sqrt(squared), f32x4.splat(NO_PATH), below));
  }
}

/**
 * The bin-boundary algorithm. For each pair of trace and CSP it takes the traveltime T and the equivalent offset at
 * each level, from the deepest up, and interpolates the times at which the offset passes from one bin into the next.
 * `verticals` holds the levels' T0 and `scales` their V / 2 in bins per second; `work` has room for 2 * levels floats.
 * Returns the number of segments. If that is more than `capacity`, those beyond it were not written.
 */
export function findSegments(
  out: usize, capacity: i32, pairs: usize, pairCount: i32, legs: usize, levels: i32, verticals: usize, scales: usize,
  work: usize, start: f32, interval: f32, traceSamples: i32, gatherSamples: i32, bins: i32, leastCosine: f32,
): i32 {
  const rowBytes = <usize>levels << 2;
  const places = work, offsets = work + rowBytes;
  // T is never less than T0, so levels after the gather's end are not needed.
  let used = levels;
  while (used > 4 && load<f32>(verticals + (<usize>(used - 5) << 2)) > start + <f32>gatherSamples * interval) used -= 4;
  let count = 0;
  for (let pair = pairs, pairsEnd = pairs + <usize>pairCount * PAIR_BYTES; pair < pairsEnd; pair += PAIR_BYTES) {
    const down = legs + <usize>load<i32>(pair, 4) * rowBytes, up = legs + <usize>load<i32>(pair, 8) * rowBytes;
    const shift = load<i32>(pair, 12);
    const delay = f32x4.splat(<f32>shift * interval);

    // Upwards to the first level that has no path, or is past the dip limit. `top` is the last one to use.
    let top = 0;
    for (let level = used - 4; level >= 0; level -= 4) {
      const k = <usize>level << 2;
      const time = f32x4.add(f32x4.add(v128.load(down + k), v128.load(up + k)), delay);
      const vertical = v128.load(verticals + k);
      const squared = f32x4.pmax(f32x4.splat(0), f32x4.mul(f32x4.sub(time, vertical), f32x4.add(time, vertical)));
      v128.store(places + k, f32x4.mul(f32x4.sub(time, f32x4.splat(start)), f32x4.splat(1 / interval)));
      v128.store(offsets + k, madd(f32x4.sqrt(squared), v128.load(scales + k), f32x4.splat(0.5)));
      const lost = i32x4.bitmask(f32x4.ge(time, f32x4.splat(NO_PATH / 2)));
      const steep = i32x4.bitmask(f32x4.lt(vertical, f32x4.mul(time, f32x4.splat(leastCosine))));
      if (lost | steep) {
        top = level + 31 - clz((lost << 1) | steep);
        break;
      }
    }
    if (top >= used - 1) continue;

    const earliest = max(0, shift);
    let deepest = used - 1;
    while (deepest > top && load<f32>(places + (<usize>(deepest - 1) << 2)) > <f32>gatherSamples) deepest--;
    let place = load<f32>(places + (<usize>deepest << 2)), offset = load<f32>(offsets + (<usize>deepest << 2));
    let end = min(min(gatherSamples, traceSamples + shift), <i32>ceil(place));
    let bin = <i32>offset;
    for (let level = deepest - 1; level >= top; level--) {
      const nextPlace = load<f32>(places + (<usize>level << 2)), nextOffset = load<f32>(offsets + (<usize>level << 2));
      const nextBin = <i32>nextOffset;
      if (nextBin != bin) {
        const step = nextBin > bin ? 1 : -1;
        const perBin = (nextPlace - place) / (nextOffset - offset);
        let crossing = place + (<f32>(bin + ((step + 1) >> 1)) - offset) * perBin;
        do {
          const first = max(earliest, <i32>ceil(crossing));
          if (first < end) {
            if (bin < bins) count = emit(out, capacity, count, pair, bin, first, end);
            end = first;
          }
          crossing += <f32>step * perBin;
          bin += step;
        } while (bin != nextBin);
      }
      place = nextPlace;
      offset = nextOffset;
    }
    const first = max(earliest, <i32>ceil(place));
    if (first < end && bin < bins) count = emit(out, capacity, count, pair, bin, first, end);
  }
  return count;
}

// @ts-expect-error: an AssemblyScript decorator
@inline function emit(out: usize, capacity: i32, count: i32, pair: usize, bin: i32, first: i32, end: i32): i32 {
  if (count < capacity) {
    const at = out + <usize>count * SEGMENT_BYTES;
    store<i32>(at, load<i32>(pair));
    store<i32>(at, bin, 4);
    store<i32>(at, first, 8);
    store<i32>(at, end - first, 12);
    // The shift and the weight, in one move.
    store<u64>(at, load<u64>(pair, 12), 16);
  }
  return count + 1;
}
