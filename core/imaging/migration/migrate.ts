import { defineTask, type Job } from '../../base/job.ts';
import { allocateBlock, packBlock, rowOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { offsetsOfBins } from '../../mapping/csp-gather.ts';
import { formGathers, tilesOfGrid } from '../../mapping/gathers.ts';
import { placesOf, type CspGrid, type Place } from '../../mapping/places.ts';
import type { Hyperbolas } from '../../mapping/relation.ts';
import { hyperbolaVelocities, timeRelation, type TimeMapping } from '../../mapping/time-relations.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import type { Geometry } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/trace-source.ts';
import { createSection, writeSectionTraces, type GridSection } from '../section.ts';
import { KirchhoffNmo, shapeWavelet } from './kirchhoff.ts';
import { dipSampler, layoutOf, type Migration } from './plan.ts';

/** The hyperbola of each sample of the image trace at a place. */
export function imageHyperbolas({ velocity, mapping, time }: Migration): (place: Place) => Hyperbolas {
  const times = Float32Array.from({ length: time.samples }, (_, k) => time.start + k * time.interval);
  const velocitiesAt = hyperbolaVelocities(velocity, mapping.gamma, time);
  return (place) => ({ times, velocities: velocitiesAt(place) });
}

/** Which gathers to keep beside the image: those that the mapping forms, or those after Kirchhoff NMO. */
export type KeptGathers = 'none' | 'formed' | 'flattened';

interface GridTile {
  readonly grid: CspGrid;
  readonly indices: Int32Array;
}

interface MigrationTile extends GridTile {
  readonly migration: Migration;
  readonly image: GridSection;
  readonly kept: KeptGathers;
  readonly gathers?: GridSection;
}

function gathersOfTile(source: TraceSource, mapping: TimeMapping, tile: GridTile): [Place, TraceBlock][] {
  const places = placesOf(source.survey, tile.grid, tile.indices);
  const gathers = formGathers(source, mapping, timeRelation(source.survey, mapping), places);
  return places.map((place, k) => [place, gathers[k]]);
}

export const migrateTask = defineTask('imaging/migrate', (tile: MigrationTile): void =>
  withHeap(() => {
    const { migration, indices, kept, gathers } = tile;
    const { source, mapping, summation, time } = migration;
    const image = allocateBlock(indices.length, time.samples);
    const nmo = new KirchhoffNmo(summation, time.samples);
    const [hyperbolasAt, dipsAt] = [imageHyperbolas(migration), dipSampler(migration)];
    gathersOfTile(source, mapping, tile).forEach(([place, gather], row) => {
      nmo.aim(hyperbolasAt(place), dipsAt(place)).stack(gather, image, row);
      if (!gathers) return;
      withHeap(() => {
        const block = kept === 'flattened' ? nmo.correct(gather, time.samples) : gather;
        if (kept === 'flattened') shapeWavelet(block, time.interval, summation.areal);
        writeSectionTraces(gathers, indices[row] * mapping.bins, packBlock(block));
      });
    });
    shapeWavelet(image, time.interval, summation.areal);
    indices.forEach((index, row) => writeSectionTraces(tile.image, index, rowOf(image, row)));
  }),
);

export const gathersTask = defineTask(
  'imaging/csp-gathers',
  (tile: GridTile & { source: TraceSource; mapping: TimeMapping; section: GridSection }): void =>
    withHeap(() => {
      gathersOfTile(tile.source, tile.mapping, tile).forEach(([, gather], row) => {
        writeSectionTraces(tile.section, tile.indices[row] * gather.count, packBlock(gather));
      });
    }),
);

function datumOf({ relation }: TimeMapping): number | undefined {
  return relation.form === 'exact' ? relation.datum?.elevation : undefined;
}

function createGathers(job: Job, geometry: Geometry, grid: CspGrid, mapping: TimeMapping, time: TimeAxis): GridSection {
  return createSection(job, {
    name: mapping.gamma === 1 ? 'CSP gathers' : 'P-S CSP gathers',
    axis: { ...time, domain: 'time' },
    layout: { ...layoutOf(geometry, grid), offsets: offsetsOfBins(mapping) },
    datum: datumOf(mapping),
  });
}

/** The CSP gathers of a whole grid (Li 1999, appendix B, first module). */
export async function formGatherSection(
  job: Job,
  source: TraceSource,
  mapping: TimeMapping,
  grid: CspGrid,
): Promise<GridSection> {
  const section = createGathers(job, source.survey, grid, mapping, mapping.time);
  const tiles = tilesOfGrid(grid, mapping).map((indices) => ({ source, mapping, grid, indices, section }));
  await job.each('Forming CSP gathers', gathersTask, tiles);
  return section;
}

/** Prestack time migration by equivalent offset: CSP gathers, Kirchhoff NMO and stack. */
export async function migrate(
  job: Job,
  migration: Migration,
  grid: CspGrid,
  kept: KeptGathers = 'none',
): Promise<{ image: GridSection; gathers?: GridSection }> {
  const { source, mapping, time } = migration;
  const image = createSection(job, {
    name: mapping.gamma === 1 ? 'Time migration' : 'P-S time migration',
    axis: { ...time, domain: 'time' },
    layout: layoutOf(source.survey, grid),
    datum: datumOf(mapping),
  });
  const gatherTime = kept === 'flattened' ? time : mapping.time;
  const moveout = {
    velocity: migration.velocity,
    gamma: mapping.gamma,
    flattened: kept === 'flattened',
    dips: migration.dips,
    dipLimit: mapping.dipLimit,
  };
  const gathers =
    kept === 'none' ? undefined : { ...createGathers(job, source.survey, grid, mapping, gatherTime), moveout };
  const tiles = tilesOfGrid(grid, mapping).map((indices) => ({ migration, grid, indices, image, kept, gathers }));
  await job.each('Migrating', migrateTask, tiles);
  return { image, gathers };
}
