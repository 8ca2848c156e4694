import { rowOf } from '../../kernels/block.ts';
import { defineStep } from '../step.ts';

/** Samples each way that a spike is compared with. The nearest is skipped, since a spike may be two samples wide. */
const REACH = 10;

function standsOut(samples: Float32Array, at: number, threshold: number): boolean {
  const level = Math.abs(samples[at]) / threshold;
  for (let step = 2; step <= REACH; step++) {
    if (Math.abs(samples[at - step] ?? 0) >= level || Math.abs(samples[at + step] ?? 0) >= level) return false;
  }
  return true;
}

export const spikes = defineStep({
  name: 'spikes',
  title: 'Spikes',
  summary: 'Replaces single samples, or pairs, that no wave could make.',
  fields: {
    threshold: {
      type: 'number',
      label: 'Threshold',
      description: 'A spike is this many times the largest sample around it.',
      minimum: 2,
      maximum: 1000,
      default: 5,
    },
  },
  create:
    ({ threshold }) =>
    ({ block }) => {
      for (let row = 0; row < block.count; row++) {
        const samples = rowOf(block, row);
        for (let first = 0; first < samples.length; first++) {
          if (!standsOut(samples, first, threshold)) continue;
          const end = first + (first + 1 < samples.length && standsOut(samples, first + 1, threshold) ? 2 : 1);
          const [before, after] = [samples[first - 1] ?? 0, samples[end] ?? 0];
          for (let k = first; k < end; k++)
            samples[k] = before + ((after - before) * (k - first + 1)) / (end - first + 1);
        }
      }
    },
});
