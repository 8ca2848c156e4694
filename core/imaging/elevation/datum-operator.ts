import { allocateBlock, clearPadding, rowOf, rowPointer, rowsOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { applyFilter } from '../../signal/filter.ts';
import { signalKernel } from '../../signal/kernel.ts';
import { continueToDatum } from './continuation.ts';
import { planDatuming, type DatumSettings, type DatumTrace, type Surface } from './datum-taps.ts';

/** Moves one gather or section to a flat datum. Returns a new block; call it inside `withHeap`. */
export function moveToDatum(surface: Surface, datum: number, settings: DatumSettings, input: TraceBlock): TraceBlock {
  if (settings.operator === 'continuation') return continueToDatum(surface, datum, settings, input);
  return datumForward(planDatuming(surface, datum, settings), input);
}

/**
 * Kirchhoff wave-equation datuming of one gather or section, as planned by `planDatuming`: each output trace is a sum
 * of delayed input traces, then filtered. Returns a new block; call it inside `withHeap`.
 */
export function datumForward(plan: readonly DatumTrace[], input: TraceBlock): TraceBlock {
  const kernel = signalKernel();
  const output = allocateBlock(plan.length, input.samples);
  withHeap(() => {
    const { padded, margin } = paddedLike(plan, input);
    for (let row = 0; row < input.count; row++) rowOf(padded, row).set(rowOf(input, row), margin);
    for (const [row, { taps, filter }] of plan.entries()) {
      for (const { trace, delay, weight } of taps) {
        const from = rowPointer(padded, trace) + 4 * (margin - delay);
        kernel.addScaled(rowPointer(output, row), from, weight, output.stride);
      }
      clearPadding(output, row);
      if (filter) applyFilter(rowsOf(output, row, 1), filter);
    }
  });
  return output;
}

/** The adjoint of `datumForward`. It carries traces from the datum back to the surface, within the dips that passed. */
export function datumAdjoint(plan: readonly DatumTrace[], atDatum: TraceBlock): TraceBlock {
  const kernel = signalKernel();
  const output = allocateBlock(plan.length, atDatum.samples);
  withHeap(() => {
    const { padded, margin } = paddedLike(plan, atDatum);
    const filtered = allocateBlock(1, atDatum.samples);
    for (const [row, { taps, filter }] of plan.entries()) {
      filtered.data.set(rowOf(atDatum, row));
      if (filter) applyFilter(filtered, filter.toReversed());
      for (const { trace, delay, weight } of taps) {
        const to = rowPointer(padded, trace) + 4 * (margin - delay);
        kernel.addScaled(to, rowPointer(filtered, 0), weight, filtered.stride);
      }
    }
    for (let row = 0; row < output.count; row++) {
      rowOf(output, row).set(rowOf(padded, row).subarray(margin, margin + output.samples));
    }
  });
  return output;
}

/** Rows with room for the longest delay on either side. */
function paddedLike(plan: readonly DatumTrace[], block: TraceBlock): { padded: TraceBlock; margin: number } {
  let margin = 0;
  for (const { taps } of plan) for (const { delay } of taps) margin = Math.max(margin, Math.abs(delay));
  return { padded: allocateBlock(block.count, block.stride + 2 * margin), margin };
}
