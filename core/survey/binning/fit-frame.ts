// Tells a 2D line from a 3D survey, and fits the line or the axes of the grid.
import { clamp, mean, quantile } from '../../base/numbers.ts';
import type { ImportOptions } from '../import-parameters.ts';
import { bySide, SIDES, type BySide } from '../survey.ts';
import { backboneOf, frameAlong } from './curve.ts';
import { forwardAngle, locateAll, principalFrame, straightFrame, type Frame, type Located } from './frame.ts';
import { steppingOf, type Plan, type Stepping } from './plan.ts';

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
const WIDTH_IN_SPACINGS = { least: 0.75, most: 4 };
/** Shots are skidded off a line more often, and farther, than receivers. */
const SOURCE_LEEWAY = 2;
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
function halfWidth({ source, receiver }: BySide<Located>): number {
  const distance = ({ across }: Located): number => quantile(across.map(Math.abs), 0.9);
  return Math.max(distance(receiver), distance(source) / SOURCE_LEEWAY);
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
  const locate = (frame: Frame): BySide<Located> => bySide((side) => locateAll(frame, spread.stations[side]));
  const all = joined(spread.stations);
  const straight = principalFrame(all);
  const straightWidth = halfWidth(locate(straight));
  if (straightWidth <= spacing / 2 + 1e-6) return straight;

  const longest = spread.offset.reduce((most, offset) => Math.max(most, offset), 0);
  const tolerance = clamp(
    WIDTH_PER_OFFSET * longest,
    WIDTH_IN_SPACINGS.least * spacing,
    WIDTH_IN_SPACINGS.most * spacing,
  );
  const cell = 2 * Math.max(tolerance, spacing);
  const backbone = backboneOf(all, cell);
  // The closer fit follows a line's sharp bends, and the smoother one the middle of a swath.
  const curveWidth = Math.min(
    ...(backbone.x.length < 3 ? [] : [cell / 4, cell]).map((smoothing) => {
      const located = locate(frameAlong(backbone, smoothing));
      const width = halfWidth(located);
      return width <= tolerance && tracesFollow(spread, located, cell) ? width : Infinity;
    }),
  );
  if (curveWidth > straightWidth / 2 && straightWidth <= tolerance) return straight;
  if (curveWidth === Infinity) return forced ? straight : undefined;
  return frameAlong(backbone, Math.max(SMOOTHING_PER_OFFSET * longest, cell / 2));
}

/** Inlines follow the receiver lines, or else the source lines. */
function fitAxes({ stations }: Spread, stepping: BySide<Stepping>, azimuth: number | undefined): Frame {
  const all = joined(stations);
  const lines = stepping.receiver.angle ?? stepping.source.angle;
  if (azimuth !== undefined) return straightFrame(mean(all.x), mean(all.y), ((90 - azimuth) * Math.PI) / 180);
  return lines === undefined ? principalFrame(all) : straightFrame(mean(all.x), mean(all.y), forwardAngle(lines));
}

export function fitFrame(spread: Spread, options: ImportOptions): FittedFrame {
  const stepping = bySide((side) => steppingOf(spread.stations[side]));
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
