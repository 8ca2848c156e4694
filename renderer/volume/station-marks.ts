import { Vector3 } from 'three';
import { clamp, extent, interpolate } from '../../core/base/numbers.ts';
import type { Cells } from '../../core/views/volume-layout.ts';
import type { BySide, Side } from '../../core/survey/survey.ts';
import { staticsScale, type ColourScale } from '../plots/colour-scale.ts';
import { formatValue } from '../seismic/axes.ts';
import { shareAt } from './space.ts';

/** The stations of one side, in metres along and across the line that is shown, with their statics in seconds. */
export interface StationValues {
  readonly along: ArrayLike<number>;
  readonly across: ArrayLike<number>;
  readonly statics: ArrayLike<number>;
}

/** A station above the cube: a bar from `foot` to `tip` on a 2D line, and a dot on a 3D survey. */
export interface StationMark {
  readonly side: Side;
  readonly index: number;
  readonly foot: Vector3;
  readonly tip: Vector3;
  /** Its static. */
  readonly seconds: number;
  readonly colour: string;
}

export interface StaticsDisplay {
  readonly marks: BySide<StationMark[]>;
  /** Of statics in milliseconds. */
  readonly scale: ColourScale;
  /** Where each side's statics stand, as a share of the time axis. */
  readonly levels: BySide<number>;
  /** Whether they make surfaces, and not bars. */
  readonly mapped: boolean;
  /** On a 3D survey, where the line that is shown crosses the map, as a share of the offset axis. */
  readonly lineAt?: number;
}

/** Where a zero static stands on the time axis, and how far the largest rises: sides of the cube. */
const LEVELS: BySide<number> = { source: -0.42, receiver: -0.17 };
const BAR_HEIGHT = 0.11;
const RELIEF = 0.035;
/** A wild static rises no more than this many times the end of the colour scale. */
const TALLEST = 1.3;
const MAP_LEVELS: BySide<number> = { source: -0.46, receiver: -0.19 };
/** The maps lie over the back of the cube, where they hide none of it from the home viewpoint. */
const MAP_DEPTH = 0.6;

/** Above a stacked cube, clear of the near-surface model. */
const CUBE_LEVELS: BySide<number> = { source: -0.76, receiver: -0.46 };

/**
 * `across` is given for a 3D survey: the metres at which the line that is shown lies, and its map is then spread over
 * the top of the volume; or the cells of a stacked cube, over which each station stands at its own place.
 */
export function placeStations(
  stations: BySide<StationValues>,
  midpoints: Cells,
  across?: number | Cells,
): StaticsDisplay {
  const { source, receiver } = stations;
  const scale = staticsScale(
    [source, receiver].flatMap(({ statics }) => Array.from(statics, (seconds) => 1000 * seconds)),
  );
  const [low, high] = scale.range;
  const [near, far] = extent([source, receiver].flatMap((side) => extent(side.across)));
  const depthOf = (place: number): number =>
    typeof across === 'object' ? shareAt(across, place) : (MAP_DEPTH * (place - near)) / (far - near || 1);
  const levels = across === undefined ? LEVELS : typeof across === 'object' ? CUBE_LEVELS : MAP_LEVELS;
  const marksOf = (side: Side): StationMark[] =>
    Array.from(stations[side].statics, (seconds, index) => {
      // Bars stand on zero, while a surface only needs its relief.
      const share =
        across === undefined ? (1000 * seconds) / Math.max(-low, high) : (2000 * seconds - low - high) / (high - low);
      const level = clamp(share, -TALLEST, TALLEST);
      const mark = { side, index, seconds, colour: scale.colours[scale.levelOf(1000 * seconds)] };
      const x = shareAt(midpoints, stations[side].along[index]);
      if (across === undefined) {
        const foot = new Vector3(x, 0, levels[side]);
        return { ...mark, foot, tip: foot.clone().setZ(foot.z - BAR_HEIGHT * level) };
      }
      const tip = new Vector3(x, depthOf(stations[side].across[index]), levels[side] - RELIEF * level);
      return { ...mark, foot: tip, tip };
    });
  const marks = { source: marksOf('source'), receiver: marksOf('receiver') };
  return {
    marks,
    scale,
    levels,
    mapped: across !== undefined,
    lineAt: typeof across === 'number' ? depthOf(across) : undefined,
  };
}

interface Sheet {
  readonly name: string;
  readonly colour: string;
  /** One for each point, in place of shades of `colour`. */
  readonly colours?: readonly string[];
  readonly points: readonly Vector3[];
}

/** A depth slice of a velocity grid, with each node's place in the unit cube, its elevation and its colour. */
export interface ModelSlice extends Required<Pick<Sheet, 'name' | 'colours'>> {
  readonly places: readonly (readonly [number, number])[];
  readonly elevations: ArrayLike<number>;
}

/** The surface, then the base of each layer, through the same places. */
export interface ModelDisplay {
  readonly sheets: readonly Sheet[];
  /** The lowest and the highest elevation, as it is to be shown. */
  readonly caption: string;
}

/** Where the lowest and the highest elevation of the model stand, as shares of the time axis. */
const MODEL_LEVELS = [-0.06, -0.28];
const SHEET_COLOURS = ['#7fb069', '#d9a05b', '#b5654a', '#8a7bb8'];

/** `elevations` has the surface first, and then each base. All are in the survey's unit, at places in the unit cube. */
export function placeModel(
  places: readonly (readonly [number, number])[],
  elevations: readonly ArrayLike<number>[],
  unit: string,
  slice?: ModelSlice,
): ModelDisplay {
  const [low, high] = extent([...elevations, slice?.elevations ?? elevations[0]].flatMap((sheet) => extent(sheet)));
  const levelOf = (elevation: number): number => interpolate([low, high], MODEL_LEVELS, elevation);
  const sheets = elevations.map((sheet, k) => ({
    name: k === 0 ? 'Surface' : `Base of layer ${k}`,
    colour: SHEET_COLOURS[k % SHEET_COLOURS.length],
    points: places.map(([x, y], station) => new Vector3(x, y, levelOf(sheet[station]))),
  }));
  const points = slice?.places.map(([x, y], node) => new Vector3(x, y, levelOf(slice.elevations[node])));
  return {
    // The slice takes the place of the surface, which would hide it.
    sheets: slice
      ? [{ ...slice, colour: slice.colours[slice.colours.length >> 1], points: points! }, ...sheets.slice(1)]
      : sheets,
    caption: `Near surface: ${formatValue(low)} to ${formatValue(high)} ${unit}, stretched; lighter is higher`,
  };
}
