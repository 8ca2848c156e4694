import { sharedArray } from '../../base/arrays.ts';
import { defineTask, spans, type Job, type Span } from '../../base/job.ts';
import { extent, interpolate } from '../../base/numbers.ts';
import { blockFrom, packBlock, rowsOf } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { noCorrections } from '../../survey/corrections.ts';
import type { Geometry } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { stackSection, widened } from '../line.ts';
import { createSection, readSectionTraces, writeSectionTraces, type GridSection } from '../section.ts';
import { moveToDatum } from './datum-operator.ts';
import { reachOf, type DatumSettings } from './datum-taps.ts';

const TILE_COLUMNS = 512;

interface SectionTile {
  readonly from: GridSection;
  readonly to: GridSection & { readonly datum: number };
  /** The elevation of each column of `from`. */
  readonly surface: Float64Array;
  readonly span: Span;
  readonly settings: DatumSettings;
}

export const datumSectionTask = defineTask('imaging/datum section', (tile: SectionTile) => {
  const { from, to, surface, span, settings } = tile;
  const { spacing, columns } = from.layout;
  const reach = Math.max(...extent(surface).map((elevation) => reachOf(to.datum - elevation, settings)));
  const { first, count } = widened(span, reach / spacing + 1, columns);
  const elevation = surface.subarray(first, first + count);
  const ground = { along: elevation.map((_, at) => at * spacing), elevation };
  withHeap(() => {
    const moved = moveToDatum(
      ground,
      to.datum,
      settings,
      blockFrom(readSectionTraces(from, first, count), from.axis.samples),
    );
    writeSectionTraces(to, span.first, packBlock(rowsOf(moved, span.first - first, span.count)));
  });
});

function binElevations({ stations: { receiver }, bins }: Geometry): Float64Array {
  const order = [...receiver.along.keys()].sort((a, b) => receiver.along[a] - receiver.along[b]);
  const [along, z] = [receiver.along, receiver.z].map((values) => order.map((station) => values[station]));
  return Float64Array.from({ length: bins.columns }, (_, bin) => interpolate(along, z, bin * bins.columnSpacing));
}

/** Shifts each trace as if both of its stations stood at the elevation of its midpoint. */
function atMidpoints(source: TraceSource, surface: Float64Array, velocity: number): TraceSource {
  const { stations, bins, traceCount } = source.survey;
  const corrections = source.corrections ?? noCorrections(source.survey);
  const trim = sharedArray(Float32Array, traceCount);
  for (const trace of source.traces) {
    const both =
      stations.source.z[stations.source.ofTrace[trace]] + stations.receiver.z[stations.receiver.ofTrace[trace]];
    trim[trace] = (corrections.trim?.[trace] ?? 0) + (2 * surface[bins.ofTrace[trace]] - both) / velocity;
  }
  return { ...source, corrections: { ...corrections, trim } };
}

/** Stacks at the surface, and moves the stack to a flat datum as the wavefield of exploding reflectors. */
export async function datumStack(
  job: Job,
  source: TraceSource,
  velocity: VelocityField,
  settings: DatumSettings,
  datum: number,
): Promise<GridSection> {
  const surface = binElevations(source.survey);
  const from = await stackSection(job.part(0, 0.6), atMidpoints(source, surface, settings.velocity), { velocity });
  const to = { ...createSection(job, { ...from, name: 'Datumed stack' }), datum };
  const halved = { ...settings, velocity: settings.velocity / 2 };
  const tiles = spans(surface.length, TILE_COLUMNS).map((span) => ({ from, to, surface, span, settings: halved }));
  await job.part(0.6, 1).each('Moving the stack', datumSectionTask, tiles);
  return to;
}
