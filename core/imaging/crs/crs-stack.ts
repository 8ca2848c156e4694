import { sharedArray } from '../../base/arrays.ts';
import { defineTask, type Job } from '../../base/job.ts';
import { packBlock } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { binsOf } from '../../moveout/bin-gathers.ts';
import { loadSurface, wavefieldAttributes, type CrsAttributes } from '../../moveout/crs/attributes.ts';
import { searchAttributes } from '../../moveout/crs/search.ts';
import type { CrsSettings } from '../../moveout/crs/settings.ts';
import {
  crsTiles,
  flattenSupergather,
  stackSupergather,
  TileTraces,
  tracesInAperture,
  type CrsTile,
} from '../../moveout/crs/supergathers.ts';
import { TermSearch } from '../../moveout/crs/term-search.ts';
import { analysisSource } from '../../moveout/pick-velocities.ts';
import { allocateRow, allocateSurface, Moveout } from '../../moveout/surface.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { bySide, type Survey } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { binLayout } from '../line.ts';
import { createSection, writeSectionTraces, type GridSection, type RecordLayout, type Section } from '../section.ts';

const NAMES = {
  stack: 'CRS stack',
  coherence: 'Coherence',
  angle: 'Emergence angle (degrees)',
  nipRadius: 'NIP radius (m)',
  normalCurvature: 'Normal curvature (per km)',
};
type SectionKey = keyof typeof NAMES;
const KEYS = Object.keys(NAMES) as SectionKey[];

interface KeptGathers {
  readonly section: Section<RecordLayout>;
  /** The bin of each record. */
  readonly bins: readonly number[];
}

export interface CrsStack {
  readonly sections: Readonly<Record<SectionKey, GridSection>>;
  /** Moveout-corrected supergathers, a record each. */
  readonly kept?: KeptGathers;
}

export interface CrsStackOptions {
  readonly settings: CrsSettings;
  readonly velocity: VelocityField;
  /** The dominant period, in seconds. */
  readonly period: number;
  /** Keeps the supergather of every so many bins. */
  readonly gatherStep?: number;
}

interface StackTile extends CrsTile, CrsStack {
  readonly source: TraceSource;
  readonly attributes: CrsAttributes;
}

function stackTile(tile: StackTile): void {
  const { source, settings, sections, kept } = tile;
  const { time, survey } = source;
  const balanced = new TileTraces(source, tile, true);
  const traces = new TileTraces(source, tile, false);
  const moveout = new Moveout(time, settings.stretchMute / 100);
  const search = new TermSearch(time, tile.period, settings.stretchMute / 100);
  const [surface, semblance] = [allocateSurface(time), allocateRow(time.samples)];
  for (const bin of binsOf(tile.patch, survey.bins)) {
    loadSurface(tile.attributes, bin, surface, time);
    search.measure(balanced.supergather(bin), surface, semblance);
    withHeap(() => {
      const corrected = flattenSupergather(traces.supergather(bin), surface, moveout);
      const rows = {
        stack: stackSupergather(corrected),
        coherence: semblance.map((value) => Math.max(0, value)),
        ...wavefieldAttributes(surface, time, settings.surfaceVelocity),
      };
      for (const key of KEYS) writeSectionTraces(sections[key], bin, rows[key]);
      const record = kept?.bins.indexOf(bin) ?? -1;
      if (kept && record >= 0) {
        writeSectionTraces(kept.section, kept.section.layout.starts[record], packBlock(corrected.flat));
      }
    });
  }
}

export const crsStackTask = defineTask('imaging/crs-stack', (tile: StackTile) => withHeap(() => stackTile(tile)));

function gatherLayout(survey: Survey, records: readonly Int32Array[]): RecordLayout {
  const starts = new Int32Array(records.length + 1);
  records.forEach((traces, record) => (starts[record + 1] = starts[record] + traces.length));
  const places = bySide((side) => {
    const stations = survey.stations[side];
    const [x, y, z] = [stations.x, stations.y, stations.z].map((values) => {
      const ofTraces = sharedArray(Float64Array, starts[records.length]);
      records.forEach((traces, record) =>
        traces.forEach((trace, k) => (ofTraces[starts[record] + k] = values[stations.ofTrace[trace]])),
      );
      return ofTraces;
    });
    return { x, y, z };
  });
  return { kind: 'records', starts, places };
}

function keepGathers(job: Job, { survey, time }: TraceSource, tiles: readonly CrsTile[], step: number): KeptGathers {
  const middle = survey.bins.columns >> 1;
  const records = tiles
    .flatMap((tile) =>
      binsOf(tile.patch, survey.bins)
        .filter((bin) => (bin - middle) % step === 0)
        .map((bin) => ({ bin, traces: tracesInAperture(survey, tile, bin) })),
    )
    .filter(({ traces }) => traces.length > 0);
  const layout = gatherLayout(
    survey,
    records.map(({ traces }) => traces),
  );
  const section = createSection(job, { name: 'Corrected CRS supergathers', axis: { ...time, domain: 'time' }, layout });
  return { section, bins: records.map(({ bin }) => bin) };
}

/** The common reflection surface stack of a line, with its coherence and its three attributes. */
export async function crsStack(job: Job, source: TraceSource, options: CrsStackOptions): Promise<CrsStack> {
  const { settings, velocity, period, gatherStep } = options;
  const tiles = crsTiles(source, settings, period);
  const attributes = await searchAttributes(job.part(0, 0.85), analysisSource(source, period), tiles, velocity);
  const shape = { axis: { ...source.time, domain: 'time' }, layout: binLayout(source.survey) } as const;
  const named = KEYS.map((key) => [key, createSection(job, { ...shape, name: NAMES[key] })]);
  const result = {
    sections: Object.fromEntries(named) as CrsStack['sections'],
    kept: gatherStep ? keepGathers(job, source, tiles, gatherStep) : undefined,
  };
  const inputs = tiles.map((tile) => ({ ...tile, ...result, source, attributes }));
  await job.part(0.85, 1).each('Stacking along CRS surfaces', crsStackTask, inputs);
  return result;
}
