import type { Job } from '../../base/job.ts';
import { KirchhoffNmo, shapeWavelet } from '../../imaging/migration/kirchhoff.ts';
import { imageHyperbolas, migrate } from '../../imaging/migration/migrate.ts';
import type { Migration } from '../../imaging/migration/plan.ts';
import { readSectionTraces, type GridSection } from '../../imaging/section.ts';
import { allocateBlock, rowOf } from '../../kernels/block.ts';
import { mapBack } from '../../mapping/inverse.ts';
import type { CspGrid } from '../../mapping/places.ts';
import { readSource } from '../../survey/traces/trace-source.ts';
import { defineReference, planReference, type ReferencePlan, type ReferenceTile } from './reference.ts';
import { midpointPatches } from './eomap-tiles.ts';

interface DemigrationTile extends ReferenceTile {
  readonly migration: Migration;
  readonly grid: CspGrid;
  readonly image: GridSection;
}

/** The adjoint of migration: each image trace is spread into a model CSP gather, which is mapped back to the traces. */
export const demigrationReference = defineReference<DemigrationTile>({
  name: 'demigration',
  build(source, { traces, migration, grid, image }, emit) {
    const { mapping, summation, time } = migration;
    const imageTrace = allocateBlock(1, time.samples);
    const gather = allocateBlock(mapping.bins, mapping.time.samples);
    const nmo = new KirchhoffNmo(summation, time.samples);
    const hyperbolasAt = imageHyperbolas(migration);
    const reference = mapBack(source, traces, mapping, grid, (index, place) => {
      rowOf(imageTrace, 0).set(readSectionTraces(image, index, 1));
      nmo.aim(hyperbolasAt(place)).spread(imageTrace, 0, gather);
      return gather;
    });
    shapeWavelet(reference, time.interval, summation.areal, true);
    emit(traces, readSource(source, traces), reference);
  },
});

/** Migrates the traces, and plans their references as the de-migration of that image (Li 1999, figure 4-7). */
export async function planDemigration(job: Job, migration: Migration, grid: CspGrid): Promise<ReferencePlan> {
  const { source, mapping } = migration;
  const { image } = await migrate(job, migration, grid);
  const tiles = midpointPatches(source, mapping.gamma).map((traces) => ({ traces, migration, grid, image }));
  return planReference(demigrationReference, source, tiles);
}
