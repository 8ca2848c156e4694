import { dot } from '../../base/numbers.ts';
import { roughly } from '../../base/wording.ts';
import { rowOf } from '../../kernels/block.ts';
import { defineStep } from '../step.ts';

/** Cycles of the mains over which a trace's power is taken for the weights. */
const WEIGHT_CYCLES = 4;

/** One over the local power, so that the hum is measured where the trace is quiet, and first breaks do not leak into it. */
function quietWeights(samples: Float32Array, length: number, weights: Float64Array): void {
  for (let first = 0; first < samples.length; first += length) {
    const part = samples.subarray(Math.max(0, Math.min(first, samples.length - length)), first + length);
    const energy = dot(part, part);
    weights.fill(energy > 0 ? 1 / energy : 0, first, first + length);
  }
}

/** Subtracts the a cos + b sin that makes the weighted sum of squares least. */
function subtractTone(samples: Float32Array, weights: Float64Array, cos: Float64Array, sin: Float64Array): void {
  let [cc, cs, ss, cx, sx] = [0, 0, 0, 0, 0];
  for (let k = 0; k < samples.length; k++) {
    const c = weights[k] * cos[k];
    const s = weights[k] * sin[k];
    cc += c * cos[k];
    cs += c * sin[k];
    ss += s * sin[k];
    cx += c * samples[k];
    sx += s * samples[k];
  }
  const determinant = cc * ss - cs * cs;
  if (!(determinant > 1e-6 * cc * ss)) return;
  const [a, b] = [(cx * ss - sx * cs) / determinant, (sx * cc - cx * cs) / determinant];
  for (let k = 0; k < samples.length; k++) if (weights[k] > 0) samples[k] -= a * cos[k] + b * sin[k];
}

export const hum = defineStep({
  name: 'hum',
  title: 'Mains hum',
  summary:
    'Fits a steady tone and its harmonics to each trace and subtracts them, which leaves no notch in the reflections.',
  fields: {
    frequency: {
      type: 'number',
      label: 'Frequency',
      description: 'Of the mains.',
      unit: 'Hz',
      minimum: 5,
      maximum: 1000,
      default: 50,
    },
    harmonics: {
      type: 'integer',
      label: 'Harmonics',
      description: 'How many multiples of it, itself included.',
      minimum: 1,
      maximum: 20,
      default: 3,
    },
  },
  fault: ({ frequency }, { time }) =>
    frequency < 0.5 / time.interval
      ? undefined
      : ['frequency', `give less than the Nyquist frequency, ${roughly(0.5 / time.interval)} Hz`],
  undoesMutes: () => true,
  create({ frequency, harmonics }, { survey: { time } }) {
    const tones = Array.from({ length: harmonics }, (_, k) => 2 * Math.PI * (k + 1) * frequency * time.interval)
      .filter((radians) => radians < Math.PI)
      .map((radians) =>
        [Math.cos, Math.sin].map((wave) => new Float64Array(time.samples).map((_, k) => wave(radians * k))),
      );
    const weights = new Float64Array(time.samples);
    return ({ block }) => {
      for (let row = 0; row < block.count; row++) {
        const samples = rowOf(block, row);
        quietWeights(samples, Math.ceil(WEIGHT_CYCLES / frequency / time.interval), weights);
        for (const [cos, sin] of tones) subtractTone(samples, weights, cos, sin);
      }
    };
  },
});
