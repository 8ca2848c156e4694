// Gives the stations the elevations, and any map coordinates, of a surveyor's list.
import { InputError } from '../../base/errors.ts';
import { extent, interpolate, mean, median } from '../../base/numbers.ts';
import { counted, roughly } from '../../base/wording.ts';
import { decimal } from '../../formats/text/csv.ts';
import { readText } from '../../formats/text/decode.ts';
import { parseElevationList, type ElevationList } from '../../formats/text/elevation-list.ts';
import type { ImportOptions } from './parameters.ts';
import { bySide, SIDES, type BySide } from '../survey.ts';
import { tableOptions } from '../tables/parameters.ts';
import { PlaceFinder } from '../tables/station-finder.ts';
import type { Findings } from './findings.ts';
import { groundThrough, pointsInUse } from './heights.ts';
import type { Placement, Points } from './placement.ts';
import { extrapolate, nearestAmong, pathLengths, tapeDistances } from './tape.ts';

interface Line {
  readonly path: string;
  readonly points: BySide<Points>;
  readonly used: BySide<readonly number[]>;
  readonly findings: Findings;
}

/** Shares of the receivers that a list must span: to be taken as it is at once, and to be taken at all. */
const SPANNED = { plainly: 0.9, least: 0.5 };
/** A path on the map may be shorter than the tape on a slope, but not much, and never much longer. */
const MAP_PER_TAPE = { least: 0.7, most: 1.1 };
/** Of its length: how far receivers may lie to the side of a line. */
const WIDEST_LINE = 0.3;
/** Metres to which distances are written. */
const ROUNDING = 0.01;

const atReceivers = ({ used }: Line, values: Float64Array): Float64Array =>
  Float64Array.from(used.receiver, (point) => values[point]);

/** For stations that are on the list's map already. Undefined if they lie elsewhere. */
function byPosition(line: Line, { map, z }: ElevationList): BySide<Points> | undefined {
  if (!map) return undefined;
  const { points, used } = line;
  const finder = new PlaceFinder({ count: z.length, ...map, z }, true);
  const { x, y } = points.receiver;
  const gaps = used.receiver.map((k) => finder.nearest({ x: x[k], y: y[k], z: NaN })!.distance);
  if (!(median(gaps) <= (finder.spacing() ?? 0))) return undefined;
  const ground = groundThrough(map.x, map.y, z);
  return bySide((side) => {
    const own = points[side];
    return { ...own, elevation: own.x.map((east, k) => ground(east, own.y[k]) || 0) };
  });
}

/** The x or y of a line that runs along that axis, which is how recorders note the distance. */
function ownDistances(line: Line): BySide<Float64Array> | undefined {
  const { points } = line;
  const isFixed = (axis: 'x' | 'y'): boolean => new Set(atReceivers(line, points.receiver[axis])).size === 1;
  const axis = isFixed('y') ? 'x' : isFixed('x') ? 'y' : undefined;
  return axis && bySide((side) => points[side][axis]);
}

/** From the end of the receivers that the first trace is nearer to. Undefined if they are not on one line. */
function distancesFromStart(line: Line): BySide<Float64Array> | undefined {
  const { points, used } = line;
  const { x, y, ofTrace } = points.receiver;
  const between = (a: number, b: number): number => Math.hypot(x[a] - x[b], y[a] - y[b]);
  const farthestFrom = (from: number): number =>
    used.receiver.reduce((best, k) => (between(k, from) > between(best, from) ? k : best));
  const end = farthestFrom(ofTrace.find((point, trace) => point >= 0 && points.source.ofTrace[trace] >= 0)!);
  const start = farthestFrom(end);
  const length = between(start, end);
  const [east, north] = [(x[end] - x[start]) / length, (y[end] - y[start]) / length];
  const aside = (k: number): number => Math.abs((x[k] - x[start]) * north - (y[k] - y[start]) * east);
  const chord = bySide((side) =>
    points[side].x.map((own, k) => (own - x[start]) * east + (points[side].y[k] - y[start]) * north),
  );
  const order = used.receiver.toSorted((a, b) => chord.receiver[a] - chord.receiver[b]);
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (k) => values[k]);
  const [along, lengths] = [sorted(chord.receiver), pathLengths(sorted(x), sorted(y))];
  // Over an area, the path through the receivers in that order goes to and fro.
  const isLine = order.every((k) => aside(k) < WIDEST_LINE * length) && lengths.at(-1)! < 1.5 * length;
  return isLine ? bySide((side) => chord[side].map((own) => extrapolate(along, lengths, own))) : undefined;
}

function distancesAlong(line: Line, listed: Float64Array): BySide<Float64Array> {
  const [first, last] = extent(listed);
  const slack = (last - first) / (listed.length - 1) / 2;
  const spanned = (distances?: BySide<Float64Array>): number =>
    distances ? mean(atReceivers(line, distances.receiver).map((d) => +(d >= first - slack && d <= last + slack))) : 0;
  const own = ownDistances(line);
  if (spanned(own) >= SPANNED.plainly) return own!;
  const fromStart = distancesFromStart(line);
  if (spanned(fromStart) >= SPANNED.plainly && spanned(own) < SPANNED.least) {
    line.findings.warn(
      `The distances in ${line.path} are counted from the end of the receivers at which the first record lies. If they ` +
        'start elsewhere, list x, y and elevation.',
    );
    return fromStart!;
  }
  if (spanned(own) >= SPANNED.least) return own!;
  const range = (values: ArrayLike<number>): string =>
    `${extent(values)
      .map((metres) => decimal(metres, 1))
      .join(' to ')} m`;
  const known = own ?? fromStart;
  throw new InputError(
    `${line.path} has distances of ${range(listed)}, ` +
      (known
        ? `and the receivers lie at ${range(atReceivers(line, known.receiver))}. Check its first column and its unit.`
        : 'but the receivers are not on one line. List x, y and elevation.'),
  );
}

/**
 * On a slope, stations that were laid by tape meet a list of level distances only when that is measured along the
 * ground.
 */
function tapeIfLevel(listed: Float64Array, z: Float64Array, stations: Float64Array): Float64Array | undefined {
  const tape = tapeDistances(listed, z, extent(stations)[0]);
  const [asListed, byTape] = [listed, tape].map((rising) => mean(stations.map((d) => nearestAmong(rising, d).gap)));
  return byTape + ROUNDING < asListed / 5 ? tape : undefined;
}

function byDistance(line: Line, { distance, map, z }: ElevationList): BySide<Points> {
  const { path, points, used, findings } = line;
  const length = distance ? distance.at(-1)! - distance[0] : 0;
  if (!distance || !length) {
    throw new InputError(
      `${path} lists places that the stations are not at, and no distances along the line to join them by. Give it the ` +
        'columns distance, x, y and elevation, or distance and elevation.',
    );
  }
  const onMap = map ? pathLengths(map.x, map.y).at(-1)! : length;
  if (onMap < MAP_PER_TAPE.least * length || onMap > MAP_PER_TAPE.most * length) {
    throw new InputError(
      `${path} runs ${roughly(length)} m by its distances, but ${roughly(onMap)} m by its x and y. Its columns should ` +
        'be distance, x, y and elevation, all as lengths.',
    );
  }
  const distances = distancesAlong(line, distance);
  const isOwn = distances.receiver === points.receiver.x;
  const tape = tapeIfLevel(distance, z, atReceivers(line, distances.receiver));
  const listed = tape ?? distance;
  if (tape && isOwn && !map)
    findings.warn(`The stations were laid by tape, and ${path} has level distances. They are moved to those.`);
  const step = length / (listed.length - 1);
  const all = new Set(SIDES.flatMap((side) => used[side].map((k) => distances[side][k])));
  const beyond = [...all]
    .map((d) => Math.max(listed[0] - d, d - listed.at(-1)!))
    .filter((gap) => gap > step / 2 + ROUNDING);
  if (beyond.length) {
    findings.warn(
      `${path} stops short of ${counted(beyond.length, 'station')}, by up to ${roughly(extent(beyond)[1])} m. There the ` +
        'ground is taken as level. For true datum statics, extend the list.',
    );
  }
  return bySide((side) => {
    const along = (values: Float64Array): Float64Array => distances[side].map((d) => extrapolate(listed, values, d));
    return {
      ...points[side],
      elevation: distances[side].map((d) => interpolate(listed, z, d)),
      ...(map ? { x: along(map.x), y: along(map.y) } : tape && isOwn && { x: along(distance) }),
    };
  });
}

/** The placement as it is, where the options name no list or nothing is placed. */
export function withElevations(placement: Placement, options: ImportOptions, findings: Findings): Placement {
  const { elevations: path } = options;
  if (!path) return placement;
  const reading = tableOptions(options);
  const list = parseElevationList(readText(path, reading), placement.unit, reading);
  const line = {
    path,
    points: placement.points,
    used: bySide((side) => pointsInUse(placement.points, side)),
    findings,
  };
  if (line.used.receiver.length === 0) return placement;
  for (const warning of list.warnings) findings.warn(warning);
  findings.isMended = true;
  const points = byPosition(line, list) ?? byDistance(line, list);
  // The offset words are of the positions as they were.
  return { ...placement, points, ...(points.receiver.x !== line.points.receiver.x && { offsetUnit: undefined }) };
}
