import { defineTask, spans, type Job, type Span } from '../../base/job.ts';
import { packBlock, rowOf, rowPointer, rowsOf, type TraceBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { divideByFold } from '../../moveout/stack.ts';
import { allocateSurface, Moveout, setVelocities } from '../../moveout/surface.ts';
import { velocitySampler, type VelocityField } from '../../moveout/velocity-field.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { binLayout, widened } from '../line.ts';
import { createSection, writeSectionTraces, type GridSection } from '../section.ts';
import { migratePartially, reachOf, type PartialOperator } from './operator.ts';
import { offsetClasses, substack, type OffsetClass } from './substacks.ts';

export interface PartialSettings extends PartialOperator {
  readonly velocity: VelocityField;
  readonly afterNmo: boolean;
  /** Radians. */
  readonly regionalDip: number;
  /** Metres of offset in one substack. */
  readonly offsetStep: number;
  /** The largest (t - t0) / t0 that is kept. */
  readonly stretch: number;
  readonly keepGathers: boolean;
}

/** Samples of a section that one task puts out. The operator takes one velocity function for each such tile. */
const TILE_SAMPLES = 2 ** 19;

interface PartialTile {
  readonly source: TraceSource;
  readonly settings: PartialSettings;
  readonly offsets: OffsetClass;
  readonly span: Span;
  /** Where the result also goes, and the class's place in each gather. */
  readonly gathers?: { readonly section: GridSection; readonly index: number };
}

function changeMoveout(
  section: TraceBlock,
  direction: 'flatten' | 'bend',
  time: TimeAxis,
  offset: number,
  velocities: readonly Float32Array[],
): void {
  const moveout = new Moveout(time, Infinity);
  const surface = allocateSurface(time);
  for (let row = 0; row < section.count; row++) {
    setVelocities(surface, velocities[row]);
    moveout.aim(surface, offset);
    moveout[direction](rowPointer(section, row), rowPointer(section, row));
  }
}

function migrateTile({
  source,
  settings,
  offsets,
  span,
  gathers,
}: PartialTile): Record<'samples' | 'live', Float32Array> {
  const { time, survey } = source;
  const { columns, columnSpacing, x, y } = survey.bins;
  const halfOffset = offsets.offset / 2;
  const wide = widened(span, reachOf(halfOffset) / columnSpacing, columns);
  const velocitiesAt = velocitySampler(settings.velocity, time);
  const velocities = Array.from({ length: wide.count }, (_, row) =>
    velocitiesAt(x[wide.first + row], y[wide.first + row]),
  );
  const { section, live } = substack(source, offsets, wide, velocities, settings.stretch);
  const own = velocities.slice(span.first - wide.first, span.first - wide.first + span.count);
  const mean = own[0].map((_, sample) => own.reduce((total, column) => total + column[sample], 0) / own.length);

  if (!settings.afterNmo) changeMoveout(section, 'bend', time, offsets.offset, velocities);
  migratePartially(section, columnSpacing, { ...settings, time, halfOffset, velocities: mean }, settings);
  if (!settings.afterNmo) changeMoveout(section, 'flatten', time, offsets.offset, velocities);

  const [kept, keptLive] = [section, live].map((block) => rowsOf(block, span.first - wide.first, span.count));
  for (let row = 0; gathers && row < span.count; row++) {
    const trace = (span.first + row) * gathers.section.layout.offsets!.length + gathers.index;
    writeSectionTraces(gathers.section, trace, rowOf(kept, row));
  }
  return { samples: packBlock(kept), live: packBlock(keptLive) };
}

export const partialTask = defineTask('imaging/partial', (tile: PartialTile) => withHeap(() => migrateTile(tile)));

/** NMO, offset substacks, partial migration of each, and their stack. */
export async function partialStack(
  job: Job,
  source: TraceSource,
  settings: PartialSettings,
): Promise<{ stack: GridSection; gathers?: GridSection }> {
  const axis = { ...source.time, domain: 'time' } as const;
  const layout = binLayout(source.survey);
  const classes = offsetClasses(source, settings.offsetStep);
  const stack = createSection(job, { name: 'Stack after partial migration', axis, layout });
  const gatherLayout = { ...layout, offsets: Float64Array.from(classes, ({ offset }) => offset) };
  const gathers = settings.keepGathers
    ? createSection(job, { name: 'Partially migrated gathers', axis, layout: gatherLayout })
    : undefined;
  const tiles = spans(layout.columns, TILE_SAMPLES / axis.samples).flatMap((span) =>
    classes.map((offsets, index) => ({
      source,
      settings,
      offsets,
      span,
      gathers: gathers && { section: gathers, index },
    })),
  );
  let [sums, folds] = [new Float32Array(0), new Float32Array(0)];
  await job.each('Partial migration', partialTask, tiles, ({ samples, live }, tile) => {
    if (tile % classes.length === 0) [sums, folds] = [new Float32Array(live.length), new Float32Array(live.length)];
    for (let at = 0; at < sums.length; at++) {
      sums[at] += samples[at];
      folds[at] += live[at];
    }
    if ((tile + 1) % classes.length > 0) return;
    divideByFold(sums, folds);
    writeSectionTraces(stack, tiles[tile].span.first, sums);
  });
  return { stack, gathers };
}
