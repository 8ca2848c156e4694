/** Along one axis of a grid, whose neighbours lie `stride` values apart in lines of `length`. */
function sumsAlong(values: Float64Array, length: number, stride: number, half: number): Float64Array {
  return values.map((_, at) => {
    const place = Math.floor(at / stride) % length;
    let total = 0;
    for (let shift = -Math.min(half, place); shift <= Math.min(half, length - 1 - place); shift++) {
      total += values[at + shift * stride];
    }
    return total;
  });
}

/** For a grid in rows of `length`: the sum within `along` cells of each one in its row, and `across` rows. */
export function boxSums(values: Float64Array, length: number, along: number, across: number): Float64Array {
  return sumsAlong(sumsAlong(values, length, 1, along), values.length / length, length, across);
}
