import { clamp } from '../../base/numbers.ts';
import { lagrangeWeights } from '../lagrange.ts';

export const INTERPOLATIONS = ['nearest', 'linear', 'lagrange', 'spline'] as const;
export type Interpolation = (typeof INTERPOLATIONS)[number];

/** Fills `output` from `input`. One resampler serves every wavenumber of a level. */
export type Resampler = (input: Float64Array, output: Float64Array) => void;

/** Resamples `inputs` values, four or more, at `outputs` places that lie `step` input samples apart from the first. */
export function resamplerFor(kind: Interpolation, inputs: number, outputs: number, step: number): Resampler {
  const places = Float64Array.from({ length: outputs }, (_, output) => Math.min(inputs - 1, output * step));
  if (kind === 'nearest') {
    const nearest = Int32Array.from(places, Math.round);
    return (input, output) => {
      for (let at = 0; at < outputs; at++) output[at] = input[nearest[at]];
    };
  }
  return kind === 'lagrange' ? lagrange(places, inputs) : piecewise(places, inputs, kind === 'spline');
}

function lagrange(places: Float64Array, inputs: number): Resampler {
  const bases = Int32Array.from(places, (place) => clamp(Math.floor(place), 1, inputs - 3));
  const weights = Float64Array.from([...places].flatMap((place, at) => lagrangeWeights(place - bases[at])));
  return (input, output) => {
    for (let at = 0; at < bases.length; at++) {
      const base = bases[at];
      output[at] =
        weights[4 * at] * input[base - 1] +
        weights[4 * at + 1] * input[base] +
        weights[4 * at + 2] * input[base + 1] +
        weights[4 * at + 3] * input[base + 2];
    }
  };
}

/** Straight lines between the samples, or with `curved` a cubic spline whose end pieces are parabolas. */
function piecewise(places: Float64Array, inputs: number, curved: boolean): Resampler {
  const last = inputs - 1;
  const bases = Int32Array.from(places, (place) => Math.min(Math.floor(place), last - 1));
  // Sixths of the second derivative, and the inverse pivots of the tridiagonal system that gives them.
  const bends = new Float64Array(inputs);
  const pivots = new Float64Array(inputs);
  for (let at = 1; at < last; at++) pivots[at] = 1 / ((at === 1 || at === last - 1 ? 5 : 4) - pivots[at - 1]);

  const solveBends = (input: Float64Array): void => {
    let carried = 0;
    for (let at = 1; at < last; at++) {
      carried = (input[at - 1] - 2 * input[at] + input[at + 1] - carried) * pivots[at];
      bends[at] = carried;
    }
    for (let at = last - 2; at >= 1; at--) {
      carried = bends[at] - pivots[at] * carried;
      bends[at] = carried;
    }
    bends[0] = bends[1];
    bends[last] = bends[last - 1];
  };
  return (input, output) => {
    if (curved) solveBends(input);
    for (let at = 0; at < bases.length; at++) {
      const base = bases[at];
      const past = places[at] - base;
      const short = 1 - past;
      output[at] =
        short * (input[base] + (short * short - 1) * bends[base]) +
        past * (input[base + 1] + (past * past - 1) * bends[base + 1]);
    }
  };
}
