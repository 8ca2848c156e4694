import { applyAgc } from '../../signal/gain.ts';
import { defineStep } from '../step.ts';

const LEAST_SAMPLES = 4;

export const agc = defineStep({
  name: 'agc',
  title: 'AGC',
  summary: 'Divides each sample by the rms of a window around it.',
  reshapes: true,
  fields: {
    window: {
      type: 'number',
      label: 'Window',
      description: 'Length of the window.',
      unit: 'ms',
      minimum: 0.01,
      maximum: 1e5,
    },
    skipMuted: {
      type: 'boolean',
      label: 'Skip muted samples',
      description: 'Leaves muted samples out of the rms, so that the gain does not rise beside a mute.',
      default: true,
    },
  },
  fault({ window }, { time }) {
    const least = Number((1000 * LEAST_SAMPLES * time.interval).toPrecision(3));
    return window >= least ? undefined : ['window', `give it in ms, and at least ${least}`];
  },
  undoesMutes: ({ skipMuted }) => skipMuted,
  create:
    ({ window, skipMuted }, { survey }) =>
    ({ block, live }) =>
      applyAgc(block, window / 1000 / survey.time.interval, undefined, skipMuted ? live : undefined),
});
