import { expect, it } from 'vitest';
import { dot, rms } from '../../../core/base/numbers.ts';
import { KirchhoffNmo } from '../../../core/imaging/migration/kirchhoff.ts';
import { allocateBlock, rowOf } from '../../../core/kernels/block.ts';
import { withHeap } from '../../../core/kernels/heap.ts';
import { randomBlock } from '../../mapping/fixtures.ts';
import { plainKirchhoffStack } from '../../plain/kirchhoff.ts';

const SAMPLES = 150;
const times = Float32Array.from({ length: SAMPLES }, (_, k) => 0.008 * k);
const hyperbolas = { times, velocities: times.map((time) => 1800 + 900 * time) };

const CASES = [
  { areal: false, dipLimit: 70, traceSpacing: 25, start: 0, samples: 301 },
  { areal: true, dipLimit: 90, traceSpacing: 0, start: 0.2, samples: 256 },
  { areal: false, dipLimit: 40, traceSpacing: 60, start: -0.1, samples: 290 },
].map(({ start, samples, ...rest }) => ({
  ...rest,
  time: { start, samples, interval: 0.004 },
  binSize: 12.5,
  bins: 60,
  traceShare: 3,
}));

it.each(CASES)('stacks as the plain loop does, and corrected bins add up to the stack (%#)', (summation) => {
  withHeap(() => {
    const gather = randomBlock(1, summation.bins, summation.time.samples);
    const image = allocateBlock(1, SAMPLES);
    const nmo = new KirchhoffNmo(summation, SAMPLES).aim(hyperbolas);
    nmo.stack(gather, image, 0);
    const plain = plainKirchhoffStack(gather, hyperbolas, summation);
    expect(rms(plain.map((value, k) => value - image.data[k]))).toBeLessThan(1e-3 * rms(plain));
    const corrected = nmo.correct(gather, SAMPLES);
    for (let bin = 0; bin < summation.bins; bin++)
      rowOf(corrected, bin).forEach((value, k) => (image.data[k] -= value));
    expect(rms(image.data)).toBeLessThan(1e-5 * rms(plain));
  });
});

it.each(CASES)('spreading is the adjoint of stacking (%#)', (summation) => {
  withHeap(() => {
    const [gather, image] = [randomBlock(2, summation.bins, summation.time.samples), randomBlock(3, 1, SAMPLES)];
    const [stacked, spread] = [allocateBlock(1, SAMPLES), randomBlock(4, gather.count, gather.samples)];
    const nmo = new KirchhoffNmo(summation, SAMPLES).aim(hyperbolas);
    nmo.stack(gather, stacked, 0);
    nmo.spread(image, 0, spread);
    const size = Math.sqrt(dot(stacked.data, stacked.data));
    expect(Math.abs(dot(stacked.data, image.data) - dot(gather.data, spread.data))).toBeLessThan(1e-4 * size);
  });
});
