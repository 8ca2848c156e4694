// What any near-surface method is given: the stations, and the picks to fit.
import { sharedCopy } from '../../base/arrays.ts';
import { Grid } from '../../inversion/grid.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { bySide, is3d, type BySide, type Geometry } from '../../survey/survey.ts';
import { floatingDatum } from '../datum/floating-datum.ts';
import type { FirstBreaks } from '../first-breaks/first-breaks.ts';
import type { Weathering } from '../model.ts';
import type { ModelParameters } from '../parameters.ts';
import { networkOf, joinSides, splitSides, type StationNetwork } from './station-network.ts';
import { classOf } from './offset-classes.ts';

/** Cells of the coarse grid in the longest offset. */
const CELLS = { line: 5, area: 3 };

export interface FitOrder extends Partial<ModelParameters> {
  readonly geometry: Geometry;
  readonly details: BySide<Pick<OpenedSurvey['details']['source'], 'depth' | 'uphole'>>;
  /** Those whose picks count. */
  readonly traces: Int32Array;
  readonly picks: FirstBreaks;
  readonly weathering?: Weathering;
  readonly replacementVelocity?: number;
}

/** The stations as the waves see them, with an entry per place. */
export interface Site {
  readonly ground: StationNetwork;
  /** A coarse grid, for what varies slowly. */
  readonly coarseGrid: Grid;
  /** Of the surface, in metres. */
  readonly elevation: Float64Array;
  /** Metres below the surface. */
  readonly depth: Float64Array;
  /** Metres of the surface above its mean over a spread. */
  readonly relief: Float64Array;
  /** The middles of the classes of offset, in metres. */
  readonly classes: readonly number[];
}

export function siteOf({ geometry, details }: FitOrder, classes: number[]): Site {
  const ground = networkOf(geometry);
  const depth = joinSides(bySide((side) => details[side].depth.map((metres) => metres || 0)));
  const elevation = joinSides(bySide((side) => geometry.stations[side].z)).map((z, place) => z + depth[place]);
  const longest = Math.max(classes.at(-1)!, ground.spacing);
  const smooth = joinSides(floatingDatum(geometry, splitSides(ground, elevation), longest));
  const coarseGrid = new Grid(ground, longest / CELLS[is3d(geometry) ? 'area' : 'line']);
  return { ground, coarseGrid, depth, elevation, classes, relief: elevation.map((z, place) => z - smooth[place]) };
}

/** A copy in shared memory, for tasks. Its ground has no links. */
export function sharedSite({ ground, elevation, depth, relief, classes }: Site): Omit<Site, 'coarseGrid'> {
  const copy = (values: Float64Array): Float64Array => sharedCopy(Float64Array, values);
  const [x, y, along, across] = [ground.x, ground.y, ground.along, ground.across].map(copy);
  return {
    ground: { ...ground, x, y, along, across, links: [] },
    elevation: copy(elevation),
    depth: copy(depth),
    relief: copy(relief),
    classes,
  };
}

export interface Traces {
  readonly stations: Geometry['stations'];
  readonly traces: Int32Array;
}

/** The picks that are fitted, an entry for each. */
export interface Observations extends Traces {
  /** Among the joint stations. */
  readonly source: Int32Array;
  readonly receiver: Int32Array;
  readonly times: Float32Array;
  /** Zero while a pick is held out. */
  readonly quality: Float32Array;
  /** The picks of each class of offset, which share a scatter. */
  readonly classes: readonly (readonly number[])[];
  readonly period: number;
  /** False for picks of peaks, which may all lag the arrival by a good part of a period. */
  readonly areOnsets: boolean;
}

export function observationsOf({ geometry, picks }: FitOrder, traces: Int32Array, site: Site): Observations {
  const { source, receiver } = geometry.stations;
  const classes = site.classes.map((): number[] => []);
  traces.forEach((trace, pick) => classes[classOf(site.classes, geometry.offset[trace])].push(pick));
  return {
    stations: geometry.stations,
    traces: sharedCopy(Int32Array, traces),
    source: traces.map((trace) => source.ofTrace[trace]),
    receiver: traces.map((trace) => source.count + receiver.ofTrace[trace]),
    times: Float32Array.from(traces, (trace) => picks.times[trace]),
    quality: Float32Array.from(traces, (trace) => picks.quality[trace]),
    classes,
    period: picks.period,
    areOnsets: !picks.snap,
  };
}
