import { defineStep } from '../step.ts';

const FARTHEST = 1e6;

const isWithin = ({ least, largest }: Record<'least' | 'largest', number>, offset: number): boolean =>
  offset >= least && offset <= largest;

export const offsets = defineStep({
  name: 'offsets',
  title: 'Offset limits',
  summary: 'Leaves out the traces that are nearer or farther than two offsets.',
  fields: {
    least: {
      type: 'number',
      label: 'Least offset',
      description: 'The nearest that is kept.',
      unit: 'm',
      minimum: 0,
      maximum: FARTHEST,
      default: 0,
    },
    largest: {
      type: 'number',
      label: 'Largest offset',
      description: 'The farthest that is kept.',
      unit: 'm',
      minimum: 0,
      maximum: FARTHEST,
      default: FARTHEST,
    },
  },
  fault: (values, { live, offset }) =>
    live.some((trace) => isWithin(values, offset[trace]))
      ? undefined
      : ['least', `no trace has an offset from ${values.least} to ${values.largest} m, so widen the limits`],
  keeps: isWithin,
  create:
    (values, { survey }) =>
    ({ traces, block }) =>
      traces.forEach((trace, row) => {
        if (!isWithin(values, survey.offset[trace])) block.data.fill(0, row * block.stride, (row + 1) * block.stride);
      }),
});
