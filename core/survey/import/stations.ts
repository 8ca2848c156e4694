// Turns the positions of traces into stations.
import { groupBy, indexRange, membersOf, sharedArray } from '../../base/arrays.ts';
import { extent, quantile } from '../../base/numbers.ts';
import { counted, numbered, roughly } from '../../base/wording.ts';
import type { UnbinnedStations } from '../binning/geometry.ts';
import { cellsOf, groupMeans, medianPlace, renumber, steppingOf } from '../binning/plan.ts';
import { bySide, SIDES, type BySide, type Side } from '../survey.ts';
import { distancesFromCentre, findScatter, linkWithin, type Cloud, type Clusters, type Veto } from './clusters.ts';
import type { Findings } from './findings.ts';
import type { Points } from './placement.ts';

export interface GatheredStations extends UnbinnedStations {
  /** Each point's station; -1 for a point that no trace uses. */
  readonly ofPoint: Int32Array;
}

/** The distinct positions in use, sorted, so that nothing after this depends on the order of the traces. */
interface Positions extends Cloud {
  readonly ofPoint: Int32Array;
}

/** Metres. Beyond this the ground differs, so positions are stations of their own. */
const WIDEST_SCATTER = 5;
const SOURCE_SCATTER_PER_SPACING = 0.15;
const SAME_POSITION = 1e-6;
/** Metres: more than any map of the Earth needs. */
const LARGEST_COORDINATE = 1e10;
/** A position this many times farther out than most is a blunder, such as a zero among UTM coordinates. */
const WILD_DISTANCE = 50;

/** A trace keeps its points only if both are `usable`. Gives the points that are then in use. */
function keepUsable(points: BySide<Points>, usable: BySide<Uint8Array>): BySide<Uint8Array> {
  const used = bySide((side) => new Uint8Array(points[side].x.length));
  const [sources, receivers] = [points.source.ofTrace, points.receiver.ofTrace];
  for (let trace = 0; trace < sources.length; trace++) {
    const s = sources[trace];
    const r = receivers[trace];
    if (s >= 0 && r >= 0 && usable.source[s] && usable.receiver[r]) used.source[s] = used.receiver[r] = 1;
    else sources[trace] = receivers[trace] = -1;
  }
  return used;
}

function positionsOf(points: Points, used: Uint8Array, side: Side): Positions {
  const inUse = indexRange(0, used.length).filter((point) => used[point]);
  const pick = (valueOf: (point: number) => number): Float64Array => Float64Array.from(inUse, valueOf);
  const [x, y] = [pick((point) => points.x[point]), pick((point) => points.y[point])];
  const z = pick((point) => points.elevation[point] - points.depth[point]);
  let cells = cellsOf([x, y, z], SAME_POSITION);
  if (side === 'source') {
    // Shots repeated at another depth share a station, unless depth is what tells the shots apart, as in a well.
    const inPlan = cellsOf([x, y], SAME_POSITION);
    if (cells.count <= 3 * inPlan.count) {
      cells = inPlan;
      z.fill(0);
    }
  }
  const [cellX, cellY, cellZ] = [x, y, z].map((values) => groupMeans(values, cells.ofPoint, cells.count));
  const order = indexRange(0, cells.count).sort(
    (a, b) => cellX[a] - cellX[b] || cellY[a] - cellY[b] || cellZ[a] - cellZ[b],
  );
  const rank = new Int32Array(cells.count);
  for (let k = 0; k < order.length; k++) rank[order[k]] = k;
  const ofPoint = new Int32Array(used.length).fill(-1);
  for (let k = 0; k < inUse.length; k++) ofPoint[inUse[k]] = rank[cells.ofPoint[k]];
  const sorted = (values: Float64Array): Float64Array => Float64Array.from(order, (cell) => values[cell]);
  return { x: sorted(cellX), y: sorted(cellY), z: sorted(cellZ), ofPoint };
}

/** Marks the positions that lie far outside the survey. */
function wildPositions(positions: BySide<Positions>): BySide<Uint8Array> {
  const centres = bySide((side) => medianPlace(positions[side]));
  const distances = bySide((side) =>
    positions[side].x.map((x, k) => Math.hypot(x - centres[side][0], positions[side].y[k] - centres[side][1])),
  );
  const between = Math.hypot(centres.source[0] - centres.receiver[0], centres.source[1] - centres.receiver[1]);
  const size = Math.max(between, quantile(distances.source, 0.75), quantile(distances.receiver, 0.75));
  return bySide((side) =>
    Uint8Array.from(distances[side], (distance) => Number(size > 0 && distance > WILD_DISTANCE * size)),
  );
}

function usablePositions(points: BySide<Points>, record: Int32Array, findings: Findings): BySide<Positions> {
  const positionsWith = (isUsable: (side: Side, point: number) => boolean): BySide<Positions> => {
    const used = keepUsable(
      points,
      bySide((side) => Uint8Array.from(points[side].x, (_, k) => Number(isUsable(side, k)))),
    );
    return bySide((side) => positionsOf(points[side], used[side], side));
  };
  const positions = positionsWith((side, k) => {
    const { x, y, elevation, depth } = points[side];
    return Math.abs(x[k]) + Math.abs(y[k]) + Math.abs(elevation[k]) + Math.abs(depth[k]) < LARGEST_COORDINATE;
  });
  const wild = wildPositions(positions);
  const side = wild.source.includes(1) ? 'source' : 'receiver';
  const example = wild[side].indexOf(1);
  if (example < 0) return positions;
  const isWild = (trace: number): boolean =>
    SIDES.some((end) => wild[end][positions[end].ofPoint[points[end].ofTrace[trace]]] === 1);
  const records = Int32Array.from(new Set(record.filter((_, trace) => isWild(trace)))).sort();
  findings.warn(
    `Some positions lie far outside the survey, such as a ${side} at x = ${positions[side].x[example].toFixed(1)} m, ` +
      `y = ${positions[side].y[example].toFixed(1)} m. Their traces, in ${numbered('record', records)}, are left out.`,
  );
  return positionsWith((end, k) => wild[end][positions[end].ofPoint[k]] === 0);
}

/** Two positions that record the same shot are two receivers, however close. */
function sameShotVeto(points: BySide<Points>, receivers: Positions, record: Int32Array): Veto {
  return ({ count, ofPoint }, bad) => {
    const shots = groupBy(indexRange(0, record.length), points.source.ofTrace, points.source.x.length);
    const lastTrace = new Int32Array(count).fill(-1);
    const positionOf = (trace: number): number => receivers.ofPoint[points.receiver.ofTrace[trace]];
    for (const trace of membersOf(shots, 0, points.source.x.length - 1)) {
      const cluster = ofPoint[positionOf(trace)];
      const other = lastTrace[cluster];
      const isSameShot =
        other >= 0 && points.source.ofTrace[other] === points.source.ofTrace[trace] && record[other] === record[trace];
      if (isSameShot && positionOf(other) !== positionOf(trace)) bad[cluster] = 1;
      lastTrace[cluster] = trace;
    }
  };
}

function stationsFrom(
  points: Points,
  positions: Positions,
  { count, ofPoint: ofPosition }: Clusters,
): GatheredStations {
  const ofPoint = renumber(positions.ofPoint, ofPosition, new Int32Array(positions.ofPoint.length));
  const ofTrace = renumber(points.ofTrace, ofPoint, sharedArray(Int32Array, points.ofTrace.length));
  return {
    x: groupMeans(positions.x, ofPosition, count),
    y: groupMeans(positions.y, ofPosition, count),
    z: groupMeans(
      points.elevation.map((elevation, k) => elevation - points.depth[k]),
      ofPoint,
      count,
    ),
    ofPoint,
    ofTrace,
  };
}

/** Gathers points into stations. Traces without two usable points are unplaced, in `points` too. */
export function gatherStations(
  points: BySide<Points>,
  record: Int32Array,
  tolerance: number | undefined,
  findings: Findings,
): BySide<GatheredStations> {
  const positions = usablePositions(points, record, findings);
  const gather = (side: Side, widest: () => number, veto?: Veto): GatheredStations => {
    const cloud = positions[side];
    const clusters = tolerance === undefined ? findScatter(cloud, widest(), veto) : linkWithin(cloud, tolerance);
    if (clusters.count < cloud.x.length) {
      const farthest = extent(distancesFromCentre(cloud, clusters))[1];
      findings.warn(
        `${counted(cloud.x.length, `${side} position`)} are taken as ${counted(clusters.count, 'station')}, each within ` +
          `${roughly(farthest)} m of its own. To change that, give --station-tolerance.`,
      );
    }
    return stationsFrom(points[side], cloud, clusters);
  };
  const receiver = gather('receiver', () => WIDEST_SCATTER, sameShotVeto(points, positions.receiver, record));
  const source = gather('source', () =>
    Math.min(WIDEST_SCATTER, SOURCE_SCATTER_PER_SPACING * steppingOf(receiver).spacing || 1),
  );
  return { source, receiver };
}
