import { sharedCopy } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { KirchhoffNmo, shapeWavelet } from '../../imaging/migration/kirchhoff.ts';
import { imageHyperbolas, migrate } from '../../imaging/migration/migrate.ts';
import type { Migration } from '../../imaging/migration/plan.ts';
import { readSectionTraces, type GridSection } from '../../imaging/section.ts';
import { allocateBlock, rowOf } from '../../kernels/block.ts';
import { MappingOperator } from '../../mapping/operator.ts';
import { areaOfTraces, indicesWithin, placeInGrid, widen, type CspGrid } from '../../mapping/places.ts';
import { timeRelation } from '../../mapping/time-relations.ts';
import { binGathers, splitPatch, tracesOf, wholeGrid } from '../../moveout/bin-gathers.ts';
import { readSource } from '../../survey/trace-source.ts';
import { planReference, type ReferenceBuilder, type ReferencePlan, type ReferenceTile } from '../reference.ts';

interface DemigrationTile extends ReferenceTile {
  readonly migration: Migration;
  readonly grid: CspGrid;
  readonly image: GridSection;
}

const TILE_SAMPLES = 2 ** 21;
const LEAST_TILES = 4;

/** The adjoint of migration: each image trace is spread into a model CSP gather, which is mapped back to the traces. */
export const demigrationReference: ReferenceBuilder<DemigrationTile> = {
  name: 'demigration',
  build(source, { traces, migration, grid, image }, emit) {
    const { survey } = source;
    const { mapping, summation, time } = migration;
    const reference = allocateBlock(traces.length, source.time.samples);
    const imageTrace = allocateBlock(1, time.samples);
    const gather = allocateBlock(mapping.bins, mapping.time.samples);
    const operator = new MappingOperator(survey, traces, reference.samples, mapping);
    const nmo = new KirchhoffNmo(summation, time.samples);
    const relation = timeRelation(survey, mapping);
    const hyperbolasAt = imageHyperbolas(migration);
    for (const index of indicesWithin(grid, widen(areaOfTraces(survey, traces, mapping.gamma), mapping.aperture))) {
      const place = placeInGrid(survey, grid, index);
      if (!operator.aim(place, relation(place))) continue;
      rowOf(imageTrace, 0).set(readSectionTraces(image, index, 1));
      nmo.aim(hyperbolasAt(place)).spread(imageTrace, 0, gather);
      operator.adjoint(gather, reference);
    }
    shapeWavelet(reference, time.interval, summation.areal, true);
    emit(traces, readSource(source, traces), reference);
  },
};

/** Migrates the traces, and plans their references as the de-migration of that image (Li 1999, figure 4-7). */
export async function planDemigration(job: Job, migration: Migration, grid: CspGrid): Promise<ReferencePlan> {
  const { source, mapping } = migration;
  const { bins } = source.survey;
  const { image } = await migrate(job, migration, grid);
  const gathers = binGathers(source.survey, source.traces, mapping.gamma);
  const most = Math.min(TILE_SAMPLES / source.time.samples, source.traces.length / LEAST_TILES);
  const tiles = splitPatch(gathers, wholeGrid(bins), bins, most).map((patch) => ({
    traces: sharedCopy(Int32Array, tracesOf(gathers, patch, bins).sort()),
    migration,
    grid,
    image,
  }));
  return planReference(demigrationReference, source, tiles);
}
