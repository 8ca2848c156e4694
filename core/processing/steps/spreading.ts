import { rowPointer } from '../../kernels/block.ts';
import { allocate } from '../../kernels/heap.ts';
import { signalKernel } from '../../signal/kernel.ts';
import { defineStep } from '../step.ts';

export const spreading = defineStep({
  name: 'spreading',
  title: 'Spreading',
  summary: 'Makes up for spreading and absorption, with a gain that grows as a power of time.',
  reshapes: true,
  fields: {
    power: {
      type: 'number',
      label: 'Power',
      description: 'Samples are multiplied by their time in seconds, to this power.',
      minimum: 0,
      maximum: 5,
      default: 2,
    },
  },
  create({ power }, { survey: { time } }) {
    const gains = new Float32Array(time.samples).map((_, k) => Math.max(0, time.start + k * time.interval) ** power);
    return ({ block }) => {
      const padded = allocate(Float32Array, block.stride);
      padded.set(gains);
      for (let row = 0; row < block.count; row++)
        signalKernel().multiply(rowPointer(block, row), rowPointer(block, row), padded.byteOffset, block.stride);
    };
  },
});
