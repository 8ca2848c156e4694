import { rms } from '../../base/numbers.ts';
import { rowOf } from '../../kernels/block.ts';
import { defineStep } from '../step.ts';
import { fitSurfaceTerms, type Rows } from '../surface-consistent.ts';

/** In traces. Amplitudes differ far more between stations than within one, so little is needed. */
const DAMPING = 0.1;

/** ln rms(trace) = common + source + receiver + offset. Each trace is divided by exp(source + receiver). */
export const amplitudes = defineStep({
  name: 'amplitudes',
  title: 'Surface-consistent amplitudes',
  summary: 'Gives each source and each receiver the gain that makes it as strong as the others.',
  reshapes: true,
  fields: {},
  learning: {
    sample: 'stations',
    dependsOn: () => undefined,
    observe: ({ traces, block, live }): Rows => ({
      width: 1,
      values: Float32Array.from(traces, (_, row) =>
        Math.log(rms(rowOf(block, row).subarray(live.first[row], live.end[row])) || NaN),
      ),
    }),
    fit: (observed, traces, survey) => fitSurfaceTerms(survey, traces, observed, DAMPING),
  },
  create:
    (_, { survey: { stations }, learnt: { source, receiver } }) =>
    ({ traces, block }) =>
      traces.forEach((trace, row) => {
        const gain = Math.exp(
          -(source[stations.source.ofTrace[trace]] + receiver[stations.receiver.ofTrace[trace]] || 0),
        );
        const samples = rowOf(block, row);
        for (let k = 0; k < samples.length; k++) samples[k] *= gain;
      }),
});
