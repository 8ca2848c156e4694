import { indexRange, sharedCopy } from '../../base/arrays.ts';
import { median } from '../../base/numbers.ts';
import { halfOffsetShare } from '../../mapping/mapping.ts';
import { centresOf } from '../../mapping/places.ts';
import type { TimeMapping } from '../../mapping/time-relations.ts';
import { spreadOut } from '../../moveout/analysis-sites.ts';
import { binGathers, splitPatch, tracesOf, wholeGrid } from '../../moveout/bin-gathers.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import type { ReferenceTile } from './reference.ts';

export interface Neighbourhood extends ReferenceTile {
  /** The other traces that share a bin of some CSP gather with the tile's own. */
  readonly neighbours: Int32Array;
}

/** A coordinate of the traces, and how far along it a trace at `value` can have neighbours. */
interface Axis {
  readonly values: Float32Array;
  reach(value: number): number;
}

/** Samples in a tile's traces and neighbours. Its references take at most half as many again. */
const TILE_SAMPLES = 14 * 2 ** 20;
/** A small survey is still cut into about this many tiles, so that threads share it. */
const LEAST_TILES = 6;
const SMALLEST_TILE = 2000;
/**
 * Once a tile's own traces are this small a share of what fits, its neighbours are thinned rather than it cut again.
 */
const LEAST_OWN_SHARE = 0.125;
const TRACES_SAMPLED = 255;

/** Traces meet in a gather only if their centres are within two apertures, and their offsets are alike. */
function axesOf({ survey, traces }: TraceSource, { aperture, binSize, gamma, relation }: TimeMapping): Axis[] {
  const { along, across } = centresOf(survey, traces, gamma);
  const axes = [along, across].map((values) => ({ values, reach: () => 2 * aperture }));
  // Elevation moves a trace to the bins of any other offset.
  if (relation.form === 'exact' && relation.datum) return axes;
  const halfOffsets = new Float32Array(traces.length);
  for (let row = 0; row < traces.length; row++) halfOffsets[row] = halfOffsetShare(gamma) * survey.offset[traces[row]];
  // A trace's equivalent offsets lie between its half offset h and hypot(h, aperture).
  const above = (half: number): number => Math.hypot(half, aperture) + binSize - half;
  const below = (half: number): number =>
    half - Math.sqrt(Math.max(0, Math.max(0, half - binSize) ** 2 - aperture ** 2));
  return [...axes, { values: halfOffsets, reach: (half) => Math.max(above(half), below(half)) }];
}

/** The cut that leaves the fewest traces as neighbours of the other half, judged on a sample of them. */
function bestCut(axes: readonly Axis[], own: Int32Array): { axis: Axis; at: number } | undefined {
  const sample = spreadOut(own, TRACES_SAMPLED);
  const cuts = axes.flatMap((axis) => {
    const values = sample.map((row) => axis.values[row]);
    const at = median(values);
    if (!values.some((value) => value < at)) return [];
    const spread = median(values.map((value) => Math.abs(value - at)));
    return [{ axis, at, gain: spread / axis.reach(at) }];
  });
  return cuts.sort((a, b) => b.gain - a.gain)[0];
}

function rowsBetween(values: Float32Array, lists: readonly Int32Array[], low: number, high: number): Int32Array {
  const kept = new Int32Array(lists.reduce((total, rows) => total + rows.length, 0));
  let count = 0;
  for (const rows of lists) {
    for (let k = 0; k < rows.length; k++) if (values[rows[k]] >= low && values[rows[k]] < high) kept[count++] = rows[k];
  }
  return kept.subarray(0, count);
}

/** Cuts the source's traces into tiles that fit in memory with their neighbours, by halving. */
export function neighbourhoods(source: TraceSource, mapping: TimeMapping): Neighbourhood[] {
  const axes = axesOf(source, mapping);
  const room = Math.floor(TILE_SAMPLES / source.time.samples);
  const mostOwn = Math.min(room / 2, Math.max(SMALLEST_TILE, source.traces.length / LEAST_TILES));
  const tracesAt = (rows: Int32Array): Int32Array =>
    sharedCopy(Int32Array, rows.map((row) => source.traces[row]).sort());

  const divide = (own: Int32Array, others: Int32Array): Neighbourhood[] => {
    const fits = own.length + others.length <= room || own.length <= LEAST_OWN_SHARE * room;
    if (fits && own.length <= mostOwn) {
      const kept = others.length <= room - own.length ? others : Int32Array.from(spreadOut(others, room - own.length));
      return [{ traces: tracesAt(own), neighbours: tracesAt(kept) }];
    }
    const cut = bestCut(axes, own);
    if (!cut) {
      const halves = [own.subarray(0, own.length >> 1), own.subarray(own.length >> 1)];
      return halves.flatMap((half, k) => divide(half, Int32Array.from([...others, ...halves[1 - k]])));
    }
    const { values } = cut.axis;
    const reach = cut.axis.reach(cut.at);
    const below = rowsBetween(values, [own], -Infinity, cut.at);
    const above = rowsBetween(values, [own], cut.at, Infinity);
    return [
      ...divide(below, rowsBetween(values, [others, above], -Infinity, cut.at + reach)),
      ...divide(above, rowsBetween(values, [others, below], cut.at - reach, Infinity)),
    ];
  };
  return source.traces.length ? divide(indexRange(0, source.traces.length), new Int32Array(0)) : [];
}

const PATCH_SAMPLES = 2 ** 21;

/** The source's traces by patches of midpoints, for references that are mapped back from gathers made beforehand. */
export function midpointPatches({ survey, traces, time }: TraceSource, gamma: number): Int32Array[] {
  const { bins } = survey;
  const gathers = binGathers(survey, traces, gamma);
  const most = Math.min(PATCH_SAMPLES / time.samples, Math.max(SMALLEST_TILE, traces.length / LEAST_TILES));
  const patches = splitPatch(gathers, wholeGrid(bins), bins, most);
  return patches.map((patch) => sharedCopy(Int32Array, tracesOf(gathers, patch, bins).sort()));
}
