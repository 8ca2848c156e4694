import { Vector3 } from 'three';
import { clamp, extent } from '../../core/base/numbers.ts';
import type { Cells } from '../../core/views/volume-layout.ts';
import type { BySide, Side } from '../../core/survey/survey.ts';
import { divergingScale, type ColourScale } from '../plots/colour-scale.ts';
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
  /** On a 3D survey, where the line that is shown crosses the map, as a share of the offset axis. */
  readonly lineAt?: number;
}

/** Where a zero static stands on the time axis, and how far the largest rises: sides of the cube. */
export const LEVELS: BySide<number> = { source: -0.42, receiver: -0.17 };
const BAR_HEIGHT = 0.11;
const RELIEF = 0.035;
/** A wild static rises no more than this many times the end of the colour scale. */
const TALLEST = 1.3;
export const MAP_LEVELS: BySide<number> = { source: -0.46, receiver: -0.19 };
/** The maps lie over the back of the cube, where they hide none of it from the home viewpoint. */
const MAP_DEPTH = 0.6;

/** `lineAcross` is given for a 3D survey, whose map is then spread over the top of the cube. */
export function placeStations(stations: BySide<StationValues>, midpoints: Cells, lineAcross?: number): StaticsDisplay {
  const { source, receiver } = stations;
  const scale = divergingScale(
    [source, receiver].flatMap(({ statics }) => Array.from(statics, (seconds) => 1000 * seconds)),
  );
  const [near, far] = extent([source, receiver].flatMap(({ across }) => extent(across)));
  const depthOf = (across: number): number => (MAP_DEPTH * (across - near)) / (far - near || 1);
  const marksOf = (side: Side): StationMark[] =>
    Array.from(stations[side].statics, (seconds, index) => {
      const level = clamp((1000 * seconds) / scale.range[1], -TALLEST, TALLEST);
      const mark = { side, index, seconds, colour: scale.colours[scale.levelOf(1000 * seconds)] };
      const x = shareAt(midpoints, stations[side].along[index]);
      if (lineAcross === undefined) {
        const foot = new Vector3(x, 0, LEVELS[side]);
        return { ...mark, foot, tip: foot.clone().setZ(foot.z - BAR_HEIGHT * level) };
      }
      const tip = new Vector3(x, depthOf(stations[side].across[index]), MAP_LEVELS[side] - RELIEF * level);
      return { ...mark, foot: tip, tip };
    });
  const lineAt = lineAcross === undefined ? undefined : depthOf(lineAcross);
  return { marks: { source: marksOf('source'), receiver: marksOf('receiver') }, scale, lineAt };
}
