import { defineTask, type Job } from '../../base/job.ts';
import { allocateBlock, packBlock, rowOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { offsetsOfBins } from '../../mapping/csp-gather.ts';
import { tilesOfGrid } from '../../mapping/gathers.ts';
import { tilesFor, visitGathers } from '../../mapping/patch-gathers.ts';
import { placesOf, type CspGrid, type Place } from '../../mapping/places.ts';
import type { Hyperbolas } from '../../mapping/relation.ts';
import { hyperbolaVelocities, type TimeMapping } from '../../mapping/time-relations.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import type { Geometry } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import type { ImagingInput } from '../method.ts';
import { createSection, writeSectionTraces, type GridLayout, type GridSection, type SectionShape } from '../section.ts';
import { KirchhoffNmo, shapeWavelet } from './kirchhoff.ts';
import { forecaster, scattered, workShares } from './pace.ts';
import { dipSampler, layoutOf, type Migration } from './plan.ts';

/** Finished tiles are recorded this often, in seconds. */
const RECORDING = 5;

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

/** Gives the seconds that it took. */
export const migrateTask = defineTask('imaging/migrate', (tile: MigrationTile): number =>
  withHeap(() => {
    const started = performance.now();
    const { migration, indices, kept, gathers } = tile;
    const {
      source,
      mapping,
      summation,
      time,
      wanted: { first, count } = { first: 0, count: time.samples },
    } = migration;
    const image = allocateBlock(indices.length, time.samples);
    const nmo = new KirchhoffNmo(summation, time.samples);
    const [hyperbolasAt, dipsAt] = [imageHyperbolas(migration), dipSampler(migration)];
    const places = placesOf(source.survey, tile.grid, indices);
    visitGathers(migration, places, (gather, row) => {
      nmo.aim(hyperbolasAt(places[row]), dipsAt(places[row])).stack(gather, image, row);
      if (!gathers) return;
      withHeap(() => {
        const block = kept === 'flattened' ? nmo.correct(gather, time.samples) : gather;
        if (kept === 'flattened') shapeWavelet(block, time.interval, summation.areal);
        writeSectionTraces(gathers, indices[row] * mapping.bins, packBlock(block));
      });
    });
    shapeWavelet(image, time.interval, summation.areal);
    indices.forEach((index, row) =>
      writeSectionTraces(tile.image, index, rowOf(image, row).subarray(first, first + count)),
    );
    return (performance.now() - started) / 1000;
  }),
);

export const gathersTask = defineTask(
  'imaging/csp-gathers',
  (tile: GridTile & { source: TraceSource; mapping: TimeMapping; section: GridSection }): void =>
    withHeap(() => {
      const places = placesOf(tile.source.survey, tile.grid, tile.indices);
      visitGathers(tile, places, (gather, row) => {
        writeSectionTraces(tile.section, tile.indices[row] * gather.count, packBlock(gather));
      });
    }),
);

function datumOf({ relation }: TimeMapping): number | undefined {
  return relation.form === 'exact' ? relation.datum?.elevation : undefined;
}

function shapeOfGathers(
  geometry: Geometry,
  grid: CspGrid,
  mapping: TimeMapping,
  time: TimeAxis,
): SectionShape<GridLayout> {
  return {
    name: mapping.gamma === 1 ? 'CSP gathers' : 'P-S CSP gathers',
    axis: { ...time, domain: 'time' },
    layout: { ...layoutOf(geometry, grid), offsets: offsetsOfBins(mapping) },
    datum: datumOf(mapping),
  };
}

/** The CSP gathers of a whole grid (Li 1999, appendix B, first module). */
export async function formGatherSection(
  job: Job,
  source: TraceSource,
  mapping: TimeMapping,
  grid: CspGrid,
): Promise<GridSection> {
  const section = createSection(job, shapeOfGathers(source.survey, grid, mapping, mapping.time));
  const tiles = tilesOfGrid(grid, mapping).map((indices) => ({ source, mapping, grid, indices, section }));
  await job.each('Forming CSP gathers', gathersTask, tiles);
  return section;
}

/** The image, and any gathers that are kept. */
function shapesOf(migration: Migration, grid: CspGrid, kept: KeptGathers): SectionShape<GridLayout>[] {
  const { source, mapping, time, velocity, dips, wanted } = migration;
  const axis = wanted ? { ...time, start: wanted.first * time.interval, samples: wanted.count } : time;
  const image = {
    name: mapping.gamma === 1 ? 'Time migration' : 'P-S time migration',
    axis: { ...axis, domain: 'time' as const },
    layout: layoutOf(source.survey, grid),
    datum: datumOf(mapping),
  };
  if (kept === 'none') return [image];
  const flattened = kept === 'flattened';
  const moveout = { velocity, gamma: mapping.gamma, flattened, dips, dipLimit: mapping.dipLimit };
  return [image, { ...shapeOfGathers(source.survey, grid, mapping, flattened ? time : mapping.time), moveout }];
}

/**
 * Prestack time migration by equivalent offset: CSP gathers, Kirchhoff NMO and stack. With `resume`, it takes up the
 * tiles that an unfinished run of the same migration left.
 */
export async function migrate(
  job: Job,
  migration: Migration,
  grid: CspGrid,
  kept: KeptGathers = 'none',
  resume?: ImagingInput['resume'],
): Promise<{ image: GridSection; gathers?: GridSection }> {
  const [shapes, all] = [shapesOf(migration, grid, kept), scattered(tilesFor(migration, grid))];
  const checkpoint = resume?.([{ ...migration, source: migration.source.time }, grid, kept, all], shapes);
  const [image, gathers] = checkpoint?.sections ?? shapes.map((shape) => createSection(job, shape));
  const before = checkpoint?.tiles ?? 0;
  if (before > 0)
    job.warn(`The migration goes on from an unfinished run, which did ${before} of its ${all.length} tiles.`);
  const left = all.slice(before);
  const tiles = left.map((indices) => ({ migration, grid, indices, image, kept, gathers }));
  const forecast = resume && !job.isOnCluster ? forecaster(job, () => workShares(migration, grid, left)) : undefined;
  const started = performance.now() / 1000;
  let [done, recorded] = [0, started];
  try {
    await job.each('Migrating', migrateTask, tiles, (seconds) => {
      done++;
      forecast?.(seconds);
      const now = performance.now() / 1000;
      if (now - recorded < RECORDING) return;
      checkpoint?.record(before + done);
      recorded = now;
    });
  } catch (error) {
    if (done > 0) checkpoint?.record(before + done);
    throw error;
  }
  // The export may yet fail.
  if (recorded > started) checkpoint?.record(all.length);
  return { image, gathers };
}
