import { rms } from '../../base/numbers.ts';
import { rowOf } from '../../kernels/block.ts';
import { scaleInSteps } from '../../signal/gain.ts';
import { defineStep } from '../step.ts';

const REACH = 2;

export const bursts = defineStep({
  name: 'bursts',
  title: 'Noise bursts',
  summary: 'Turns down stretches that are far stronger than the same stretch at the receivers beside them.',
  reach: REACH,
  fields: {
    window: {
      type: 'number',
      label: 'Window',
      description: 'Length of a stretch.',
      unit: 'ms',
      minimum: 0.1,
      maximum: 1e4,
      default: 100,
    },
    threshold: {
      type: 'number',
      label: 'Threshold',
      description: 'A burst has this many times the rms of its neighbours.',
      minimum: 1.5,
      maximum: 1000,
      default: 3,
    },
  },
  create({ window, threshold }, { survey: { time } }) {
    const length = Math.max(2, Math.round(window / 1000 / time.interval));
    return ({ block, around }) => {
      const levels = Array.from({ length: around!.block.count }, (_, row) => {
        const samples = rowOf(around!.block, row);
        return new Float64Array(Math.ceil(time.samples / length)).map((_, k) =>
          rms(samples.subarray(k * length, (k + 1) * length)),
        );
      });
      for (let row = 0; row < block.count; row++) {
        const others = [-REACH, -1, 1, REACH].flatMap((step) => levels[around!.rowAt(row, step)] ?? []);
        if (others.length < 2) continue;
        const gains = levels[around!.rowAt(row, 0)].map((own, k) => {
          // A wave reaches a neighbour a little earlier or later. The strongest neighbour may share the burst.
          const near = others.map((level) => Math.max(level[k - 1] ?? 0, level[k], level[k + 1] ?? 0));
          const usual = near.sort((a, b) => b - a)[others.length > 2 ? 1 : 0];
          return usual > 0 && own > threshold * usual ? usual / own : 1;
        });
        // The gain is down over the whole of a burst, and rises in the stretches beside it.
        const held = gains.map((gain, k) => Math.min(gains[k - 1] ?? 1, gain, gains[k + 1] ?? 1));
        scaleInSteps(rowOf(block, row), rowOf(block, row), held, length);
      }
    };
  },
});
