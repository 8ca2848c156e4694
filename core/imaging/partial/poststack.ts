import { defineTask, spans, type Job, type Span } from '../../base/job.ts';
import { allocateBlock, blockFrom, packBlock, rowPointer } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { velocitySampler, type VelocityField } from '../../moveout/velocity-field.ts';
import { smoothStep } from '../../signal/filter.ts';
import { signalKernel } from '../../signal/kernel.ts';
import { resampleInto } from '../../signal/resample.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import { widened } from '../line.ts';
import { KirchhoffNmo, shapeWavelet } from '../migration/kirchhoff.ts';
import { APERTURE_TAPER } from '../migration/plan.ts';
import { createSection, readSectionTraces, writeSectionTraces, type GridSection } from '../section.ts';

export interface PoststackSettings {
  readonly velocity: VelocityField;
  /** Metres either way. */
  readonly aperture: number;
  /** Degrees. */
  readonly dipLimit: number;
  /** The stack's axis, sampled finely enough for Kirchhoff NMO. */
  readonly fine: TimeAxis;
}

const TILE_COLUMNS = 64;

interface PoststackTile extends PoststackSettings {
  readonly stack: GridSection;
  readonly image: GridSection;
  readonly span: Span;
}

/** At zero offset, a trace's equivalent offset is its distance from the CSP, so a gather is the stack folded in two. */
function migrateTile({ stack, image, span, velocity, aperture, dipLimit, fine }: PoststackTile): void {
  const { axis, layout } = stack;
  const { spacing } = layout;
  const bins = Math.floor(aperture / spacing) + 1;
  const wide = widened(span, bins, layout.columns);
  const traces = allocateBlock(wide.count, fine.samples);
  resampleInto(traces, fine, blockFrom(readSectionTraces(stack, wide.first, wide.count), axis.samples), { from: axis });

  const summation = {
    time: fine,
    binSize: spacing,
    bins,
    dipLimit,
    areal: false,
    traceSpacing: spacing,
    traceShare: spacing,
  };
  const nmo = new KirchhoffNmo(summation, axis.samples);
  const times = Float32Array.from({ length: axis.samples }, (_, k) => axis.start + k * axis.interval);
  const velocitiesAt = velocitySampler(velocity, axis);
  const [gather, migrated] = [allocateBlock(bins, fine.samples), allocateBlock(span.count, axis.samples)];
  for (let row = 0; row < span.count; row++) {
    const column = span.first + row;
    const near = widened({ first: column, count: 1 }, bins - 1, layout.columns);
    gather.data.fill(0);
    for (let other = near.first; other < near.first + near.count; other++) {
      const bin = Math.abs(other - column);
      const weight = smoothStep((1 - bin / bins) / APERTURE_TAPER);
      signalKernel().addScaled(rowPointer(gather, bin), rowPointer(traces, other - wide.first), weight, gather.stride);
    }
    nmo.aim({ times, velocities: velocitiesAt(layout.x[column], layout.y[column]) }).stack(gather, migrated, row);
  }
  shapeWavelet(migrated, axis.interval, false);
  writeSectionTraces(image, span.first, packBlock(migrated));
}

export const poststackTask = defineTask('imaging/poststack', (tile: PoststackTile) =>
  withHeap(() => migrateTile(tile)),
);

/** Kirchhoff time migration of a stacked line. */
export async function migrateStack(job: Job, stack: GridSection, settings: PoststackSettings): Promise<GridSection> {
  const image = createSection(job, { ...stack, name: 'Migrated stack' });
  const tiles = spans(stack.layout.columns, TILE_COLUMNS).map((span) => ({ ...settings, stack, image, span }));
  await job.each('Migrating the stack', poststackTask, tiles);
  return image;
}
