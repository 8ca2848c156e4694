// The gathers of a tile of CSPs. In 3D their early samples are mapped trace by trace, and the rest from merged traces.
import { groupBy, indexRange } from '../base/arrays.ts';
import { spans } from '../base/job.ts';
import { allocateBlock, rowOf, type TraceBlock } from '../kernels/block.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { resampleInto } from '../signal/resample.ts';
import { endTime, type TimeAxis } from '../signal/time-axis.ts';
import { tracePolarity, traceStatic } from '../survey/corrections.ts';
import { is3d, type Geometry } from '../survey/survey.ts';
import { readSource, type TraceSource } from '../survey/traces/trace-source.ts';
import { formGathers, tilesOfGrid, tracesNear } from './gathers.ts';
import { patchOf, PatchMapper, SLAB_SAMPLES, type Merging, type Patch } from './merging.ts';
import { patchesOf, placeInGrid, type CspGrid, type Place } from './places.ts';
import { elevationRange, velocityRange } from './plan.ts';
import { hyperbolaVelocities, timeRelation, type TimeMapping } from './time-relations.ts';

/** Which gathers to form, and how. Plain data, fit for tasks. */
export interface Gathering {
  readonly source: TraceSource;
  readonly mapping: TimeMapping;
  /** Without it, every trace is mapped to every gather by itself. */
  readonly merge?: {
    /** Seconds by which the times of merged traces may differ. */
    readonly tolerance: number;
    readonly velocity: VelocityField;
    /** Seconds. Earlier samples are not needed, and may be left as zeros. */
    readonly from?: number;
  };
}

/** The quadratic holds for scatterpoints that are this many times the patch's radius from the stations. */
const LEAST_RADII = 2;
/** CSPs along a patch's side. Fewer do not repay the merging, and over more too few traces agree. */
const SIDE = { least: 3, most: 12 };
const PATCH_BYTES = 80 * 2 ** 20;
/** Samples on each side that count in an interpolation. */
const SINC_REACH = 3;
const BATCH_TRACES = 64;
/** Traces come in squares of this many bins a side, so that those which can merge come close together. */
const SQUARE_BINS = 8;

/**
 * How the traces are merged for a patch; undefined if they are not. The first `early` samples of its gathers are not.
 */
function planMerging(
  { source, mapping, merge }: Gathering,
  { centre, radius }: Pick<Patch, 'centre' | 'radius'>,
): (Merging & { readonly early: number }) | undefined {
  const { survey, store } = source;
  const { relation, time: fine } = mapping;
  if (!merge || !is3d(survey) || mapping.scaling !== 'none') return undefined;
  // Interpolated samples add nothing, so traces are merged at the interval of the recording.
  const factor = Math.max(1, Math.floor((store ?? survey).time.interval / fine.interval + 1e-6));
  const time = { ...fine, interval: factor * fine.interval, samples: Math.ceil((fine.samples - 1) / factor) + 1 };
  const velocities = hyperbolaVelocities(merge.velocity, mapping.gamma, time)(centre);
  const plan = { tolerance: merge.tolerance, time, velocities };
  const needed = Math.floor(Math.max(0, ((merge.from ?? 0) - time.start) / time.interval - SINC_REACH) / SLAB_SAMPLES);
  if (relation.form !== 'exact') return { ...plan, firstSlab: 0, early: 0 };
  const { datum } = relation;
  const below = datum ? Math.max(0, datum.elevation - elevationRange(survey)[0]) : 0;
  const delay = Math.max(
    (2 * below) / velocities[0],
    ((1 + mapping.gamma) * below) / (datum?.velocityAbove ?? Infinity),
  );
  const far = velocities.findIndex(
    (speed, k) => speed * (time.start + k * time.interval - delay) > 2 * LEAST_RADII * radius,
  );
  const firstSlab = Math.max(needed, Math.ceil(far / SLAB_SAMPLES));
  const known = firstSlab * SLAB_SAMPLES + SINC_REACH;
  if (far < 0 || known >= time.samples) return undefined;
  return { ...plan, firstSlab, early: firstSlab === needed ? 0 : factor * known };
}

/** Cuts a grid into the largest tiles whose gathers fit in memory. */
export function tilesFor(gathering: Gathering, grid: CspGrid): Int32Array[] {
  const { source, mapping } = gathering;
  const centre = placeInGrid(source.survey, grid, (grid.rows >> 1) * grid.columns + (grid.columns >> 1));
  for (let side = SIDE.most; side >= SIDE.least; side--) {
    const [columns, rows] = [Math.min(side, grid.columns), Math.min(side, grid.rows)];
    const radius = Math.hypot((columns - 1) * grid.columnSpacing, (rows - 1) * grid.rowSpacing) / 2;
    const plan = planMerging(gathering, { centre, radius });
    const samples = plan ? plan.early + plan.time.samples - plan.firstSlab * SLAB_SAMPLES : Infinity;
    if (4 * columns * rows * mapping.bins * samples <= PATCH_BYTES) return patchesOf(grid, side * side, side);
  }
  return tilesOfGrid(grid, mapping);
}

function inSquares({ bins }: Geometry, traces: Int32Array): Int32Array {
  const [across, down] = [bins.columns, bins.rows].map((count) => Math.ceil(count / SQUARE_BINS));
  const keys = traces.map((trace) => {
    const [row, column] = [Math.floor(bins.ofTrace[trace] / bins.columns), bins.ofTrace[trace] % bins.columns];
    const square = Math.floor(row / SQUARE_BINS) * across + Math.floor(column / SQUARE_BINS);
    return (square * SQUARE_BINS + (row % SQUARE_BINS)) * SQUARE_BINS + (column % SQUARE_BINS);
  });
  const { members } = groupBy(indexRange(0, traces.length), keys, across * down * SQUARE_BINS ** 2);
  return members.map((row) => traces[row]);
}

/** The traces, and as much of each, as can reach a gather of the patch within its first `samples`. */
function sourceWithin({ source, mapping }: Gathering, { centre, half }: Patch, samples: number): TraceSource {
  const { stations } = source.survey;
  const { relation, time } = mapping;
  const datum = relation.form === 'exact' ? relation.datum : undefined;
  // Stations above the datum bring later samples forward.
  if (relation.form !== 'exact' || (datum && elevationRange(source.survey)[1] > datum.elevation)) return source;
  const end = endTime({ ...time, samples });
  const soFar = relation.velocity.map((one) => {
    const later = one.times.findIndex((knot) => knot >= end);
    return { ...one, velocities: one.velocities.slice(0, later < 0 ? undefined : later + 1) };
  });
  const path = end * Math.max(velocityRange(soFar)[1], datum?.velocityAbove ?? 0);
  const gap = (position: number, middle: number, reach: number): number =>
    Math.max(0, Math.abs(position - middle) - reach);
  const [down, up] = [stations.source, stations.receiver].map(({ along, across }) =>
    along.map((_, k) => Math.hypot(gap(along[k], centre.along, half[0]), gap(across[k], centre.across, half[1]))),
  );
  return {
    ...source,
    traces: source.traces.filter((k) => down[stations.source.ofTrace[k]] + up[stations.receiver.ofTrace[k]] < path),
    time: { ...source.time, samples: Math.min(samples, source.time.samples) },
  };
}

/** As `readSource`, but on another axis, and with each trace later by its delay. It interpolates only once. */
function readDelayed(source: TraceSource, traces: Int32Array, time: TimeAxis, delays: Float32Array): TraceBlock {
  const { survey, store, corrections, highCut } = source;
  const from = (store ?? survey).time;
  const block = allocateBlock(traces.length, time.samples);
  const shifts = delays.map((delay, k) => delay + (corrections ? traceStatic(survey, corrections, traces[k]) : 0));
  const gains = corrections && delays.map((_, k) => tracePolarity(survey, corrections, traces[k]));
  const stored = readSource({ ...source, corrections: undefined, highCut: undefined, time: from }, traces);
  resampleInto(block, time, stored, { from, highCut, shifts, gains });
  return block;
}

/** Shows `visit` the gather of each CSP of a tile, which is good only until it returns. Call it inside `withHeap`. */
export function visitGathers(
  gathering: Gathering,
  places: readonly Place[],
  visit: (gather: TraceBlock, place: number) => void,
): void {
  const { source, mapping } = gathering;
  const { survey } = source;
  const [relation, patch] = [timeRelation(survey, mapping), patchOf(survey, places)];
  const plan = places.length >= SIDE.least ** 2 - 1 && planMerging(gathering, patch);
  if (!plan) return formGathers(source, mapping, relation, places).forEach(visit);

  const near = { mapping, source: { ...source, traces: tracesNear(source, mapping, places) } };
  const short = { ...mapping, time: { ...mapping.time, samples: plan.early } };
  const early = plan.early > 0 && formGathers(sourceWithin(near, patch, plan.early), short, relation, places);
  const traces = inSquares(survey, sourceWithin(near, patch, mapping.time.samples).traces);
  const mapper = new PatchMapper(survey, traces, mapping, relation, patch, plan);
  for (const { first, count } of spans(traces.length, BATCH_TRACES))
    mapper.add(first, count, (delays) => readDelayed(source, traces.subarray(first, first + count), plan.time, delays));
  mapper.finish();
  const [merged, gather] = [plan.time, mapping.time].map(({ samples }) => allocateBlock(mapping.bins, samples));
  places.forEach((_, place) => {
    mapper.collect(place, merged);
    resampleInto(gather, mapping.time, merged, { from: plan.time });
    if (early) for (let bin = 0; bin < gather.count; bin++) rowOf(gather, bin).set(rowOf(early[place], bin));
    visit(gather, place);
  });
}
