import { indexRange, membersOf, sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { defineTask, type Job } from '../../base/job.ts';
import { clamp, extent, median } from '../../base/numbers.ts';
import { blockFrom } from '../../kernels/block.ts';
import { withHeap } from '../../kernels/heap.ts';
import { equalise } from '../../signal/gain.ts';
import type { TimeAxis } from '../../signal/time-axis.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import { binsOf, widen } from '../bin-gathers.ts';
import type { Gather } from '../coherence.ts';
import { allocateSurface, Moveout, setVelocities, SURFACE_TERMS, type Surface } from '../surface.ts';
import { velocitySampler, type VelocityField } from '../velocity-field.ts';
import { createAttributes, loadSurface, storeSurface, type CrsAttributes } from './attributes.ts';
import { apertureBins, flattenSupergather, stackSupergather, TileTraces, type CrsTile } from './supergathers.ts';
import { TermSearch } from './term-search.ts';

interface SearchTile extends CrsTile {
  readonly source: TraceSource;
  readonly velocity: VelocityField;
  readonly attributes: CrsAttributes;
  /** The automatic CMP stack, a row per bin, in which dip and curvature are sought. */
  readonly cmpStack: Float32Array;
}

/** A step of a scan, and of the refinement, moves the edge of the aperture by this many periods. */
const SCAN_STEP = 0.25;
const REFINING_STEP = 0.12;
const REFINING_ROUNDS = 2;
const MOST_STEPS = 20;
/** How far squared slowness may depart from that of the stacking velocities. */
const SLOWNESS_RANGE = 0.5;
/** Curvature ranges a little past that of a diffraction, which is 4 squared slownesses. */
const CURVATURE_RANGE = 5;
/** Dip is sought over this share of the aperture, where curvature matters little. */
const LINEAR_SHARE = 0.6;
/** A CMP gather with fewer traces borrows those of the next bins. */
const LEAST_FOLD = 16;
const MEMORY_SHARE = 0.4;

/** The change in a term, at each time, that moves the gather's farthest live trace by one period. */
function resolution(
  term: keyof Surface,
  surface: Surface,
  gather: Gather,
  { source, period, settings }: SearchTile,
): Float32Array {
  const { start, interval } = source.time;
  const far = extent(gather.offsets)[1];
  const reach = Math.max(...extent(gather.distances ?? [0]).map(Math.abs), source.survey.bins.columnSpacing);
  const liveRatio = (1 + settings.stretchMute / 100) ** 2 - 1;
  return surface.slownessSquared.map((slownessSquared, k) => {
    const t0 = Math.max(period, start + k * interval);
    if (term !== 'slownessSquared') return term === 'slope' ? period / reach : (2 * t0 * period) / reach ** 2;
    const offsetSquared = Math.max(1e-6, Math.min(far * far, (liveRatio * t0 * t0) / slownessSquared));
    return (2 * Math.sqrt(t0 * t0 + offsetSquared * slownessSquared) * period) / offsetSquared;
  });
}

/** How far a term is sought either way, at each time. */
function rangeOf(term: keyof Surface, surface: Surface, { settings }: SearchTile): Float32Array {
  const steepest = (2 * Math.sin((settings.crsMaxAngle * Math.PI) / 180)) / settings.surfaceVelocity;
  const multiple = term === 'curvature' ? CURVATURE_RANGE : SLOWNESS_RANGE;
  return surface.slownessSquared.map((slownessSquared) => (term === 'slope' ? steepest : multiple * slownessSquared));
}

function scan(search: TermSearch, term: keyof Surface, surface: Surface, gather: Gather, tile: SearchTile): void {
  const range = rangeOf(term, surface, tile);
  const periods = resolution(term, surface, gather, tile).map((change, k) => range[k] / change);
  const reach = clamp(Math.ceil((1.5 * median(periods)) / SCAN_STEP), 3, MOST_STEPS);
  const steps = range.map((whole) => whole / reach);
  search.improve(gather, surface, term, steps, reach);
}

/** Runs `work` on each of the tile's bins with that bin's surface, and keeps what it does to the surface. */
function updateBins(tile: SearchTile, work: (bin: number, surface: Surface, search: TermSearch) => void): void {
  const { time, survey } = tile.source;
  const search = new TermSearch(time, tile.period, tile.settings.stretchMute / 100);
  const surface = allocateSurface(time);
  for (const bin of binsOf(tile.patch, survey.bins)) {
    loadSurface(tile.attributes, bin, surface, time);
    withHeap(() => work(bin, surface, search));
    storeSurface(tile.attributes, bin, surface);
  }
}

/** The automatic CMP stack: the best velocity at every sample, which gives R_NIP once the angle is known. */
function searchCmpGathers(tile: SearchTile): void {
  const { source, gathers, settings } = tile;
  const { bins } = source.survey;
  const traces = new TileTraces(source, tile, true);
  const velocitiesAt = velocitySampler(tile.velocity, source.time);
  const moveout = new Moveout(source.time, settings.stretchMute / 100);
  updateBins(tile, (bin, surface, search) => {
    const own = membersOf(gathers, bin);
    const wider = membersOf(gathers, Math.max(0, bin - 1), Math.min(bins.columns - 1, bin + 1));
    setVelocities(surface, velocitiesAt(bins.x[bin], bins.y[bin]));
    if (wider.length > 1)
      scan(search, 'slownessSquared', surface, traces.gatherOf(own.length < LEAST_FOLD ? wider : own, bin), tile);
    const flat = flattenSupergather(traces.gatherOf(own, bin), surface, moveout);
    tile.cmpStack.set(stackSupergather(flat), bin * source.time.samples);
  });
}

/** Dip, and then curvature, of the events in the automatic CMP stack. */
function searchZeroOffset(tile: SearchTile): void {
  const { survey, time } = tile.source;
  const { bins } = survey;
  const reach = apertureBins(survey, tile.settings);
  const { column: first, columns } = widen(tile.patch, reach, bins);
  const block = blockFrom(tile.cmpStack.subarray(first * time.samples, (first + columns) * time.samples), time.samples);
  equalise(block);
  const gatherAt = (bin: number, within: number): Gather => {
    const rows = indexRange(0, columns).filter(
      (row) => Math.abs(first + row - bin) <= within && membersOf(tile.gathers, first + row).length > 0,
    );
    const distances = Float32Array.from(rows, (row) => (first + row - bin) * bins.columnSpacing);
    return { block, rows, distances, offsets: new Float32Array(rows.length) };
  };
  updateBins(tile, (bin, surface, search) => {
    const [narrow, wide] = [gatherAt(bin, Math.max(2, LINEAR_SHARE * reach)), gatherAt(bin, reach)];
    if (narrow.offsets.length > 1) scan(search, 'slope', surface, narrow, tile);
    if (wide.offsets.length > 2) scan(search, 'curvature', surface, wide, tile);
  });
}

/** Local optimisation of all three attributes on the prestack supergathers, one after the other. */
function optimise(tile: SearchTile): void {
  const traces = new TileTraces(tile.source, tile, true);
  updateBins(tile, (bin, surface, search) => {
    const gather = traces.supergather(bin);
    for (let round = 0; round < REFINING_ROUNDS && gather.traces.length > 2; round++) {
      for (const term of SURFACE_TERMS) {
        const range = rangeOf(term, surface, tile);
        const steps = resolution(term, surface, gather, tile).map((change, k) =>
          Math.min(REFINING_STEP * change, range[k] / 3),
        );
        search.improve(gather, surface, term, steps, 1);
      }
    }
  });
}

const STEPS = { cmp: searchCmpGathers, 'zero-offset': searchZeroOffset, optimise };

export const crsSearchTask = defineTask('moveout/crs-search', (tile: SearchTile & { step: keyof typeof STEPS }) =>
  withHeap(() => STEPS[tile.step](tile)),
);

function checkRoom(job: Job, bins: number, time: TimeAxis): void {
  const bytes = 4 * Float32Array.BYTES_PER_ELEMENT * bins * time.samples;
  if (bytes <= MEMORY_SHARE * job.memoryBytes) return;
  throw new InputError(
    `The CRS attributes of ${bins} bins do not fit in the memory bound. Raise --memory to ` +
      `${Math.ceil(bytes / MEMORY_SHARE / 2 ** 30)}GB.`,
  );
}

/** The three attributes at every sample of a line's zero-offset section, starting from stacking velocities. */
export async function searchAttributes(
  job: Job,
  source: TraceSource,
  tiles: readonly CrsTile[],
  velocity: VelocityField,
): Promise<CrsAttributes> {
  const { columns } = source.survey.bins;
  checkRoom(job, columns, source.time);
  const attributes = createAttributes(columns, source.time);
  const cmpStack = sharedArray(Float32Array, columns * source.time.samples);
  const run = (part: Job, label: string, step: keyof typeof STEPS): Promise<void> =>
    part.each(
      label,
      crsSearchTask,
      tiles.map((tile) => ({ ...tile, source, velocity, attributes, cmpStack, step })),
    );
  const optimised = tiles.some(({ settings }) => settings.crsSearch === 'optimised');
  const initial = job.part(0, optimised ? 0.25 : 1);
  await run(initial.part(0, 0.7), 'Searching CMP gathers', 'cmp');
  await run(initial.part(0.7, 1), 'Searching for dip and curvature', 'zero-offset');
  if (optimised) await run(job.part(0.25, 1), 'Optimising CRS attributes', 'optimise');
  return attributes;
}
