import { defineTask, type Job } from '../../base/job.ts';
import { interpolate } from '../../base/numbers.ts';
import { allocateBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { offsetsOfBins } from '../../mapping/csp-gather.ts';
import { formGathers, tilesOfGrid } from '../../mapping/gathers.ts';
import { placesOf, type CspGrid } from '../../mapping/places.ts';
import type { Hyperbolas } from '../../mapping/relation.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { lagrangeWeights } from '../lagrange.ts';
import { KirchhoffNmo, shapeWavelet } from '../migration/kirchhoff.ts';
import { dipSampler, layoutOf, type Migration } from '../migration/plan.ts';
import { createSection, writeSectionTraces, type GridSection, type VerticalAxis } from '../section.ts';
import { tableRelation, type Tables } from './tables.ts';

interface DepthTile {
  readonly migration: Migration;
  readonly tables: Tables;
  readonly grid: CspGrid;
  readonly indices: Int32Array;
  readonly image: GridSection;
  readonly gathers?: GridSection;
}

/**
 * The wavelet is shaped before the mapping, and not on the image as in time migration: first arrivals have kinks in
 * depth, which a filter along the image would draw as faults. Kirchhoff NMO weights for a filter on the stretched
 * wavelet, so the traces are scaled by 1 / sqrt(T) here, and the image by sqrt(T0) in `depthStretch`.
 */
function shapeTraces({ samples, start, interval }: TimeAxis): (batch: TraceBlock) => void {
  const gains = Float32Array.from({ length: samples }, (_, k) => Math.max(interval, start + k * interval) ** -0.5);
  return (batch) => {
    shapeWavelet(batch, interval, false);
    for (let row = 0; row < batch.count; row++) {
      const trace = rowOf(batch, row);
      for (let k = 0; k < samples; k++) trace[k] *= gains[k];
    }
  };
}

/** Gives the stretch of traces from the hyperbolas' apex time to depth, as a list of traces end to end. */
function depthStretch(
  apexes: Hyperbolas['times'],
  levelStep: number,
  time: TimeAxis,
  depth: VerticalAxis,
): (block: TraceBlock) => Float32Array {
  const depths = apexes.map((_, level) => level * levelStep);
  const places = Array.from(
    { length: depth.samples },
    (_, k) => interpolate(depths, apexes, k * depth.interval) / time.interval,
  );
  const weights = places.map((place) =>
    lagrangeWeights(place % 1).map((weight) => weight * Math.sqrt(place * time.interval)),
  );
  return (block) => {
    const packed = new Float32Array(block.count * depth.samples);
    for (let row = 0; row < block.count; row++) {
      const trace = rowOf(block, row);
      for (let k = 0; k < depth.samples; k++) {
        const first = Math.floor(places[k]) - 1;
        if (first < 0 || first + 3 >= trace.length) continue;
        for (let tap = 0; tap < 4; tap++) packed[row * depth.samples + k] += weights[k][tap] * trace[first + tap];
      }
    }
    return packed;
  };
}

function migrateTile({ migration, tables, grid, indices, image, gathers }: DepthTile): void {
  const { source, mapping, summation, time } = migration;
  const places = placesOf(source.survey, grid, indices);
  const columns = new Map(
    places.map(tableRelation(source.survey, tables, places)).map((column, k) => [places[k], column]),
  );
  const times = Float32Array.from({ length: time.samples }, (_, k) => k * time.interval);
  const dipsAt = dipSampler(migration);
  const nmo = new KirchhoffNmo(summation, time.samples);
  formGathers(source, mapping, (place) => columns.get(place)!, places, shapeTraces(source.time)).forEach((gather, k) =>
    withHeap(() => {
      const levels = columns.get(places[k])!.hyperbolas;
      const toDepth = depthStretch(levels.times, tables.medium.depthStep, time, image.axis);
      const finish = (block: TraceBlock, section: GridSection): void =>
        writeSectionTraces(section, indices[k] * block.count, toDepth(block));
      nmo.aim({ times, velocities: times.map(() => levels.velocities[0]) }, dipsAt(places[k]));
      const trace = allocateBlock(1, time.samples);
      nmo.stack(gather, trace, 0);
      finish(trace, image);
      if (gathers) finish(nmo.correct(gather, time.samples), gathers);
    }),
  );
}

export const depthTask = defineTask('imaging/depth', (tile: DepthTile) => withHeap(() => migrateTile(tile)));

/**
 * Prestack depth migration by equivalent offset. The tables say where each sample goes in a CSP gather; there, each
 * depth has a hyperbola, so Kirchhoff NMO and a vertical stretch finish the work.
 */
export async function migrateInDepth(
  job: Job,
  migration: Migration,
  tables: Tables,
  grid: CspGrid,
  axis: VerticalAxis,
  keepGathers: boolean,
): Promise<{ image: GridSection; gathers?: GridSection }> {
  const { source, mapping } = migration;
  const { datum } = tables.medium;
  const layout = layoutOf(source.survey, grid);
  const image = createSection(job, { name: 'Depth migration', axis, layout, datum });
  const gatherLayout = { ...layout, offsets: offsetsOfBins(mapping) };
  const gathers = keepGathers
    ? createSection(job, { name: 'CSP gathers in depth', axis, layout: gatherLayout, datum })
    : undefined;
  const tiles = tilesOfGrid(grid, mapping).map((indices) => ({ migration, tables, grid, indices, image, gathers }));
  await job.each('Migrating in depth', depthTask, tiles);
  return { image, gathers };
}
