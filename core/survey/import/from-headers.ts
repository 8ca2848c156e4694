import { extent, median, METRES_PER_FOOT } from '../../base/numbers.ts';
import { scaled } from '../../formats/segy/words.ts';
import type { ImportOptions } from '../import-parameters.ts';
import { bySide, SIDES, type BySide, type Side } from '../survey.ts';
import { END, END_COLUMNS } from './ends.ts';
import type { Findings } from './findings.ts';
import { inDegrees, utmAround, type AngleKind } from './geographic.ts';
import { checkOffsets, offsetRatios, ratiosAre } from './offset-check.ts';
import type { Placement, Points } from './placement.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

const ANGLE_KINDS: Record<number, AngleKind | undefined> = { 2: 'arcseconds', 3: 'degrees', 4: 'dms' };

export function endColumn(scan: Scan, side: Side, column: keyof typeof END): Float64Array {
  const [ends, at] = [scan.ends[side], END[column]];
  const values = new Float64Array(ends.length / END_COLUMNS);
  for (let end = 0; end < values.length; end++) values[end] = ends[end * END_COLUMNS + at];
  return values;
}

function pointsOf(scan: Scan, side: Side, metresPerUnit: number): Points {
  const column = (name: keyof typeof END, factor = 1): Float64Array =>
    endColumn(scan, side, name).map((value) => value * factor);
  const scalars = column('scalar');
  return {
    x: column('x').map((word, end) => scaled(word, scalars[end])),
    y: column('y').map((word, end) => scaled(word, scalars[end])),
    elevation: column('elevation', metresPerUnit),
    depth: column('depth', metresPerUnit),
    uphole: column('uphole', 1e-3),
    fieldStatic: column('static', 1e-3),
    number: column('point'),
    ofTrace: scan.end[side].slice(),
  };
}

const isBlank = ({ x, y }: Points): boolean => x.every((value, k) => value === 0 && y[k] === 0);

export function hasCoordinates(scan: Scan): boolean {
  return SIDES.some((side) => endColumn(scan, side, 'x').some(Boolean) || endColumn(scan, side, 'y').some(Boolean));
}

/** Padding traces have neither samples nor coordinates, and must not make a station at the origin. */
function unplacePadding(scan: Scan, { source, receiver }: BySide<Points>): void {
  for (let trace = scan.state.indexOf(STATE.silent); trace >= 0; trace = scan.state.indexOf(STATE.silent, trace + 1)) {
    const [s, r] = [source.ofTrace[trace], receiver.ofTrace[trace]];
    if (!source.x[s] && !source.y[s] && !receiver.x[r] && !receiver.y[r]) source.ofTrace[trace] = -1;
  }
}

/** Stacks often give one side's coordinates only. A well or a lone shot at the origin has its other side around it. */
function fillBlankSide(scan: Scan, points: BySide<Points>, findings: Findings): BySide<Points> {
  const blank = SIDES.find((side) => isBlank(points[side]));
  if (!blank) return points;
  const other = points[blank === 'source' ? 'receiver' : 'source'];
  const [nearest, farthest] = extent(other.x.map((x, k) => Math.hypot(x, other.y[k])));
  if (nearest < 5 * (farthest - nearest) || ratiosAre(offsetRatios(scan, points), 1)) return points;
  findings.warn(`The trace headers have no ${blank} coordinates, so every trace is taken as having zero offset.`);
  return { source: other, receiver: other };
}

function angleKindOf(
  scan: Scan,
  points: BySide<Points>,
  options: ImportOptions,
  findings: Findings,
): AngleKind | undefined {
  if (options.coordinates) return options.coordinates === 'length' ? undefined : options.coordinates;
  const kind = ANGLE_KINDS[median(endColumn(scan, 'receiver', 'units'))];
  if (!kind) return undefined;
  const within = (values: Float64Array, limit: number): boolean => Math.abs(inDegrees(median(values), kind)) <= limit;
  const { x, y } = points.receiver;
  if (within(x, 360) && within(y, 90) && !ratiosAre(offsetRatios(scan, points), 1)) return kind;
  findings.warn(
    `Bytes 89-90 call the coordinates geographic (${kind}), but their size or the offsets show them to be lengths, and ` +
      `they are read as such. To insist, give --coordinates ${kind}.`,
  );
  return undefined;
}

/** Turns longitudes and latitudes into metres, in place, and gives the name of the projection. */
function projectInPlace(sides: readonly Points[], kind: AngleKind): string {
  const centre = (axis: 'x' | 'y'): number => inDegrees(median(sides[0][axis]), kind);
  const projection = utmAround(centre('x'), centre('y'));
  for (const { x, y } of sides) {
    for (let k = 0; k < x.length; k++) [x[k], y[k]] = projection.project(inDegrees(x[k], kind), inDegrees(y[k], kind));
  }
  return projection.name;
}

/** Geometry from the coordinates in the trace headers. */
export function placeFromHeaders(
  scan: Scan,
  namedUnit: 'm' | 'ft' | undefined,
  options: ImportOptions,
  findings: Findings,
): Placement {
  const unit = namedUnit ?? 'm';
  const metresPerUnit = unit === 'ft' ? METRES_PER_FOOT : 1;
  const given = bySide((side) => pointsOf(scan, side, metresPerUnit));
  if (!hasCoordinates(scan)) {
    given.source.ofTrace.fill(-1);
    return { points: given, unit };
  }
  unplacePadding(scan, given);
  const points = fillBlankSide(scan, given, findings);
  const sides = [...new Set([points.receiver, points.source])];
  const kind = angleKindOf(scan, points, options, findings);
  if (kind) {
    const projection = projectInPlace(sides, kind);
    findings.warn(`The coordinates are geographic (${kind}). They are projected to ${projection}.`);
    checkOffsets(scan, points, unit, findings);
    return { points, unit, projection };
  }
  for (const values of sides.flatMap(({ x, y }) => [x, y])) values.set(values.map((value) => value * metresPerUnit));
  const words = bySide((side) => ({
    x: endColumn(scan, side, 'x'),
    y: endColumn(scan, side, 'y'),
    ofTrace: scan.end[side],
  }));
  checkOffsets(scan, points, unit, findings, words);
  if (!namedUnit) {
    findings.warn('The file names no length unit (bytes 3255-3256), so metres are assumed. For feet, give --units ft.');
  }
  return { points, unit };
}
