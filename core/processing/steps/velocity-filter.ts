import { allocateBlock, rowPointer } from '../../kernels/block.ts';
import { applyFilter, designFilter, smoothStep } from '../../signal/filter.ts';
import { signalKernel } from '../../signal/kernel.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { defineStep } from '../step.ts';

const REACH = 6;

/**
 * At frequency f, waves faster than v have wavenumbers under f / v. With receivers d apart and c = 2 f d / v, the low-pass
 * along the line that keeps them gives the trace j receivers away the weight  g_j = sin(pi c j) / (pi j), tapered.
 * From c = 1 on, slow waves are aliased, and nothing is done.
 */
function neighbourFilters({ interval, samples }: TimeAxis, velocity: number, spacing: number): Float32Array[] {
  const half = Math.min(samples, Math.ceil((2 * REACH * spacing) / velocity / interval));
  const weightAt = (hertz: number, j: number): number => {
    const c = Math.min(1, (2 * hertz * spacing) / velocity);
    const sinc = j === 0 || c === 0 ? 1 : Math.sin(Math.PI * c * j) / (Math.PI * c * j);
    return sinc * smoothStep(1 - Math.abs(j) / (REACH + 1));
  };
  const totalAt = (hertz: number): number =>
    Array.from({ length: 2 * REACH + 1 }, (_, k) => weightAt(hertz, k - REACH)).reduce((a, b) => a + b);
  return Array.from({ length: REACH }, (_, k) =>
    designFilter((hertz) => weightAt(hertz, k + 1) / totalAt(hertz), interval, half),
  );
}

export const velocityFilter = defineStep({
  name: 'velocity-filter',
  title: 'Velocity filter',
  summary:
    'Removes waves that cross the receivers more slowly than a velocity, at frequencies where they are not aliased.',
  reach: REACH,
  fields: {
    velocity: {
      type: 'number',
      label: 'Velocity',
      description: 'Between that of the noise and the slowest apparent velocity of the reflections.',
      unit: 'm/s',
      minimum: 10,
      maximum: 20_000,
    },
  },
  undoesMutes: () => true,
  create({ velocity }, { survey: { time } }) {
    let filters: Float32Array[] | undefined;
    // y_0 = x_0 + sum over j of g_j * (x_j + x_-j - 2 x_0). Only whole pairs count, so no event moves in time.
    return ({ block, around }) => {
      const kernel = signalKernel();
      const bends = allocateBlock(block.count, block.samples);
      filters ??= neighbourFilters(time, velocity, around!.spacing);
      filters.forEach((taps, k) => {
        bends.data.fill(0);
        for (let row = 0; row < block.count; row++) {
          const steps = [-k - 1, 0, k + 1];
          if (steps.some((step) => around!.rowAt(row, step) < 0)) continue;
          for (const step of steps) {
            const weight = step === 0 ? -2 : around!.signAt(row, step);
            kernel.addScaled(
              rowPointer(bends, row),
              rowPointer(around!.block, around!.rowAt(row, step)),
              weight,
              block.stride,
            );
          }
        }
        applyFilter(bends, taps);
        kernel.addScaled(block.data.byteOffset, bends.data.byteOffset, 1, block.data.length);
      });
    };
  },
});
