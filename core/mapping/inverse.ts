import { allocateBlock, type TraceBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { MappingOperator } from './operator.ts';
import { areaOfTraces, indicesWithin, placeInGrid, widen, type CspGrid, type Place } from './places.ts';
import { timeRelation, type TimeMapping } from './time-relations.ts';

/**
 * The inverse mapping of a grid's gathers onto some traces, as a new block on the source's axis. `gatherAt` is asked
 * only for the gathers in reach, one at a time, and what it allocates is freed. Call it inside `withHeap`.
 */
export function mapBack(
  { survey, time }: TraceSource,
  traces: Int32Array,
  mapping: TimeMapping,
  grid: CspGrid,
  gatherAt: (index: number, place: Place) => TraceBlock,
): TraceBlock {
  const block = allocateBlock(traces.length, time.samples);
  const operator = new MappingOperator(survey, traces, time.samples, mapping);
  const relation = timeRelation(survey, mapping);
  for (const index of indicesWithin(grid, widen(areaOfTraces(survey, traces, mapping.gamma), mapping.aperture))) {
    const place = placeInGrid(survey, grid, index);
    if (operator.aim(place, relation(place))) withHeap(() => operator.adjoint(gatherAt(index, place), block));
  }
  return block;
}
