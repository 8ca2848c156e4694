// A plain loop that does what core/kernels/assembly/prediction.ts does, for one frequency.

export type Complex = readonly [real: number, imaginary: number];

const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const conjugate = (a: Complex): Complex => [a[0], -a[1]];
const power = (a: Complex) => a[0] ** 2 + a[1] ** 2;

/** The prediction-error filter applied at `at`, looking back (`step` -1) or ahead (`step` 1), from tap `firstTap` on. */
function apply(filter: readonly Complex[], values: readonly Complex[], at: number, step: number, firstTap = 0) {
  let total: Complex = [0, 0];
  for (let tap = firstTap; tap < filter.length; tap++) {
    total = plus(total, times(step < 0 ? filter[tap] : conjugate(filter[tap]), values[at + step * tap]));
  }
  return total;
}

/** Burg's filter by Levinson's recursion on the coefficients, where the kernel keeps only the errors. */
function burgFilter(values: readonly Complex[], length: number) {
  let filter: Complex[] = [[1, 0]];
  for (let stage = 1; stage <= length; stage++) {
    let product: Complex = [0, 0];
    let energy = 0;
    for (let at = stage; at < values.length; at++) {
      const [forward, backward] = [apply(filter, values, at, -1), apply(filter, values, at - stage, 1)];
      product = plus(product, times(forward, conjugate(backward)));
      energy += power(forward) + power(backward);
    }
    const reflection = times(product, [-2 / energy, 0]);
    const longer: Complex[] = [...filter, [0, 0]];
    filter = longer.map((tap, k) => plus(tap, times(reflection, conjugate(longer[stage - k]))));
  }
  return filter;
}

/** The mean of the forward and the backward prediction of each value that has `length` others on both sides. */
export function plainPrediction(values: readonly Complex[], length: number) {
  const filter = burgFilter(values, length);
  return values
    .slice(length, -length)
    .map((_, k) =>
      times(plus(apply(filter, values, k + length, -1, 1), apply(filter, values, k + length, 1, 1)), [-0.5, 0]),
    );
}
