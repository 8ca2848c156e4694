/**
 * The filter that leaves what cannot be predicted `gap` samples ahead from `length` samples:  1, zeros, and from `gap` on
 * the negated prediction filter p, where  sum over j of r[|i - j|] p[j] = r[gap + i].  By Levinson's recursion.
 * The autocorrelation r needs `gap + length` lags.
 */
export function predictionErrorFilter(r: ArrayLike<number>, length: number, gap: number): Float64Array {
  const filter = new Float64Array(gap + length);
  // The spiking filter of each order in turn, and the power that it leaves.
  const spiking = new Float64Array(length + 1);
  let power = r[0];
  filter[0] = spiking[0] = 1;
  for (let order = 0; order < length && power > 0; order++) {
    if (gap > 1) {
      let miss = r[gap + order];
      for (let k = 0; k < order; k++) miss += filter[gap + k] * r[order - k];
      for (let k = 0; k <= order; k++) filter[gap + k] -= (miss / power) * spiking[order - k];
    }
    let next = 0;
    for (let k = 0; k <= order; k++) next += spiking[k] * r[order + 1 - k];
    const reflection = -next / power;
    for (let low = 0, high = order + 1; low <= high; low++, high--) {
      const early = spiking[low];
      const late = spiking[high];
      spiking[low] = early + reflection * late;
      spiking[high] = late + reflection * early;
    }
    power *= 1 - reflection * reflection;
  }
  return gap > 1 ? filter : spiking;
}
