import { interpolate } from '../../base/numbers.ts';
import { allocateBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { fftSize, inverseRealFft, realFft } from '../../signal/fft.ts';
import { resampleInto } from '../../signal/resample.ts';
import { levelsOf, type DeviationForm, type OffsetSection } from './deviation.ts';
import { applyFiniteDifference, oversampling, type Scheme } from './finite-difference.ts';
import { applyTransferFunction } from './transfer-function.ts';

export interface PartialOperator extends Scheme {
  /** The finite-difference scheme, or the form of the operator to apply as a transfer function. */
  readonly operator: 'finite-difference' | DeviationForm;
}

/** Metres that the operator can move energy along the line. Exact dip moveout stops at one half offset. */
export function reachOf(halfOffset: number): number {
  return 2 * halfOffset;
}

/** Partially migrates a common-offset section whose traces lie `spacing` metres apart, in place. */
export function migratePartially(
  block: TraceBlock,
  spacing: number,
  section: OffsetSection,
  how: PartialOperator,
): void {
  if (section.halfOffset === 0) return;
  const { time, velocities } = section;
  const factor = how.operator === 'finite-difference' ? oversampling(time, how) : 1;
  if (factor === 1) return applyOperator(block, spacing, section, how);
  const fine = { ...time, interval: time.interval / factor, samples: (time.samples - 1) * factor + 1 };
  const places = Float64Array.from(velocities, (_, sample) => sample * factor);
  const fineVelocities = Float32Array.from({ length: fine.samples }, (_, k) => interpolate(places, velocities, k));
  withHeap(() => {
    const resampled = allocateBlock(block.count, fine.samples);
    resampleInto(resampled, fine, block, { from: time });
    applyOperator(resampled, spacing, { ...section, time: fine, velocities: fineVelocities }, how);
    for (let row = 0; row < block.count; row++) {
      const [from, to] = [rowOf(resampled, row), rowOf(block, row)];
      for (let sample = 0; sample < to.length; sample++) to[sample] = from[sample * factor];
    }
  });
}

function applyOperator(block: TraceBlock, spacing: number, section: OffsetSection, how: PartialOperator): void {
  const size = fftSize(block.count + reachOf(section.halfOffset) / spacing);
  const traces = Array.from({ length: block.count }, (_, row) => rowOf(block, row));
  const rows = Array.from({ length: size + 2 }, () => new Float32Array(block.samples));
  transformAcross(traces, rows, (slice) => realFft(slice, size));
  const transformed = { rows, step: (2 * Math.PI) / (size * spacing), time: section.time };
  if (how.operator === 'finite-difference') applyFiniteDifference(transformed, levelsOf(section), how);
  else applyTransferFunction(transformed, levelsOf(section), how.operator);
  transformAcross(rows, traces, inverseRealFft);
}

function transformAcross(
  from: readonly Float32Array[],
  to: readonly Float32Array[],
  transform: (slice: Float64Array) => Float64Array,
): void {
  const slice = new Float64Array(from.length);
  for (let sample = 0; sample < from[0].length; sample++) {
    for (let row = 0; row < from.length; row++) slice[row] = from[row][sample];
    const result = transform(slice);
    for (let row = 0; row < to.length; row++) to[row][sample] = result[row];
  }
}
