// Tells a 2D line from a 3D survey, and fits the line or the axes of the grid.
import { clamp, mean, quantile } from '../../base/numbers.ts';
import type { ImportOptions } from '../import/parameters.ts';
import { bySide, SIDES, type BySide } from '../survey.ts';
import { backboneOf, frameAlong } from './curve.ts';
import { forwardAngle, locateAll, principalFrame, straightFrame, type Frame, type Located } from './frame.ts';
import { diameterOf, extentOver, steppingOf, type Plan, type Stepping } from './plan.ts';

/** Stations, and the traces between them. */
export interface Spread {
  readonly stations: BySide<Plan & { readonly ofTrace: Int32Array }>;
  /** The traces that have both stations. */
  readonly placed: Int32Array;
  readonly offset: Float32Array;
}

export interface FittedFrame {
  readonly kind: 'line' | 'grid';
  readonly frame: Frame;
  readonly located: BySide<Located>;
  readonly stepping: BySide<Stepping>;
}

/** A line's stations lie within this share of the longest offset from it, and within this many station spacings. */
const WIDTH_PER_OFFSET = 0.1;
const WIDTH_IN_SPACINGS = { least: 0.75, most: 3 };
/** Shots are skidded off a line more often than receivers, and farther: up to this share of the longest offset. */
const SKID_PER_OFFSET = 0.15;
/** Midpoints cut the corners of a line, by more at longer offsets, so the bins' curve does too. */
const SMOOTHING_PER_OFFSET = 0.08;

function joined({ source, receiver }: BySide<Plan>): Plan {
  const join = (axis: 'x' | 'y'): Float64Array => {
    const values = new Float64Array(source.x.length + receiver.x.length);
    values.set(source[axis]);
    values.set(receiver[axis], source.x.length);
    return values;
  };
  return { x: join('x'), y: join('y') };
}

/** How far nine stations in ten lie from the frame's axis, at most. */
function halfWidth({ across }: Located): number {
  return quantile(across.map(Math.abs), 0.9);
}

/** Receivers keep to a line better than shots do, so they trace it, unless they cover little of it. */
function guideOf(stations: BySide<Plan>): Plan {
  const all = joined(stations);
  return diameterOf(stations.receiver) > 0.6 * diameterOf(all) ? stations.receiver : all;
}

/** A path can wind through every line of a 3D survey, but then traces join stations that are far apart along it. */
function tracesFollow(
  { stations, placed, offset }: Spread,
  { source, receiver }: BySide<Located>,
  slack: number,
): boolean {
  let shortCuts = 0;
  for (let k = 0; k < placed.length; k++) {
    const trace = placed[k];
    const apart = source.along[stations.source.ofTrace[trace]] - receiver.along[stations.receiver.ofTrace[trace]];
    if (Math.abs(apart) > 1.7 * offset[trace] + slack) shortCuts++;
  }
  return shortCuts <= 0.1 * placed.length;
}

/** The line of a 2D survey; nothing if the stations do not follow one, unless `forced`. */
function fitLine(spread: Spread, spacing: number, forced: boolean): Frame | undefined {
  const longest = extentOver(spread.offset, spread.placed)[1];
  const { least, most } = WIDTH_IN_SPACINGS;
  const tolerance = clamp(WIDTH_PER_OFFSET * longest, least * spacing, most * spacing);
  const cell = 2 * Math.max(tolerance, spacing);
  const guide = guideOf(spread.stations);
  /** The guide's distance from a frame; infinite if the survey does not fit it. */
  const misfitOf = (frame: Frame): number => {
    const width = halfWidth(locateAll(frame, guide));
    const located = width <= tolerance && bySide((side) => locateAll(frame, spread.stations[side]));
    const fits = located && halfWidth(located.source) <= Math.max(tolerance, SKID_PER_OFFSET * longest);
    return fits && (frame.isStraight || tracesFollow(spread, located, cell)) ? width : Infinity;
  };
  const straight = principalFrame(guide);
  const straightMisfit = misfitOf(straight);
  if (straightMisfit <= spacing / 2 || spacing === 0) return straight;

  const backbone = backboneOf(guide, cell);
  // The closer fit follows a line's sharp bends, and the smoother one the middle of a swath.
  const smoothings = backbone.x.length < 3 ? [] : [cell / 4, cell];
  const curveMisfit = Math.min(...smoothings.map((smoothing) => misfitOf(frameAlong(backbone, smoothing))));
  if (curveMisfit < straightMisfit / 2) return frameAlong(backbone, Math.max(SMOOTHING_PER_OFFSET * longest, cell / 2));
  return straightMisfit < Infinity || forced ? straight : undefined;
}

/** Inlines follow the receiver lines, or else the source lines. */
function fitAxes({ stations }: Spread, stepping: BySide<Stepping>, azimuth: number | undefined): Frame {
  const all = joined(stations);
  const lines = stepping.receiver.angle ?? stepping.source.angle;
  if (azimuth !== undefined) return straightFrame(mean(all.x), mean(all.y), ((90 - azimuth) * Math.PI) / 180);
  return lines === undefined ? principalFrame(all) : straightFrame(mean(all.x), mean(all.y), forwardAngle(lines));
}

/** Receivers that move with every shot have no spacing of their own, so the shots' stands for it. */
function steppingsOf({ stations, placed }: Spread): BySide<Stepping> {
  const source = steppingOf(stations.source);
  const receiver = steppingOf(stations.receiver);
  const areTowed = stations.receiver.x.length > 0.8 * placed.length && stations.source.x.length > 10;
  return { source, receiver: areTowed && receiver.spacing < source.spacing / 4 ? source : receiver };
}

export function fitFrame(spread: Spread, options: ImportOptions): FittedFrame {
  const stepping = steppingsOf(spread);
  const spacing = SIDES.map((side) => stepping[side].spacing).findLast(Boolean) ?? 0;
  const line = options.binning === 'grid' ? undefined : fitLine(spread, spacing, options.binning === 'line');
  const frame = line ?? fitAxes(spread, stepping, options.gridAzimuth);
  return {
    kind: line ? 'line' : 'grid',
    frame,
    stepping,
    located: bySide((side) => locateAll(frame, spread.stations[side])),
  };
}
