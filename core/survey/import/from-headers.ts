import { extent, median, METRES_PER_FOOT } from '../../base/numbers.ts';
import { scaled } from '../../formats/segy/words.ts';
import type { ImportOptions } from './parameters.ts';
import { bySide, SIDES, type BySide, type Side } from '../survey.ts';
import { readColumn } from './columns.ts';
import { END, END_COLUMNS } from './ends.ts';
import type { Findings } from './findings.ts';
import { areOnGlobe, projectIfGeographic, type AngleKind } from './geographic.ts';
import { gpsFixIn } from './gps-fix.ts';
import { checkOffsets, offsetRatios } from './offset-check.ts';
import { ratiosAre } from './ratios.ts';
import type { Placement, Points } from './placement.ts';
import { STATE } from './scan-task.ts';
import type { Scan } from './scan.ts';

const ANGLE_KINDS: Record<number, AngleKind | undefined> = { 2: 'arcseconds', 3: 'degrees', 4: 'dms' };

const NEAR_WRAP = 0.75 * 2 ** 31;

export function endColumn(scan: Scan, side: Side, column: keyof typeof END): Float64Array {
  const [ends, at] = [scan.ends[side], END[column]];
  const values = new Float64Array(ends.length / END_COLUMNS);
  for (let end = 0; end < values.length; end++) values[end] = ends[end * END_COLUMNS + at];
  return values;
}

export function pointsInHeaders(scan: Scan, side: Side, metresPerUnit: number): Points {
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
    ofTrace: readColumn(scan, `${side}End`).slice(),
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

/** The kind of angle that the options or bytes 89-90 name, unless the values show them to be lengths. */
function namedAngleKind(scan: Scan, points: BySide<Points>, findings: Findings): AngleKind | undefined {
  const kind = ANGLE_KINDS[median(endColumn(scan, 'receiver', 'units'))];
  if (!kind) return undefined;
  if (areOnGlobe(points.receiver, kind) && !ratiosAre(offsetRatios(scan, points), 1)) return kind;
  findings.isMended = true;
  findings.warn(
    `Bytes 89-90 call the coordinates geographic (${kind}), but their size or the offsets show them to be lengths, and ` +
      `they are read as such. To insist, give --coordinates ${kind}.`,
  );
  return undefined;
}

/** Words that pass 2^31 come back negative. They are mended in the scan, on an axis that has both ends of the range. */
function unwrapCoordinates(scan: Scan, findings: Findings): void {
  for (const axis of ['x', 'y'] as const) {
    const [low, high] = extent(SIDES.flatMap((side) => extent(endColumn(scan, side, axis))));
    if (!(low < -NEAR_WRAP && low >= -(2 ** 31) && high > NEAR_WRAP && high < 2 ** 31)) continue;
    for (const ends of Object.values(scan.ends)) {
      for (let at = END[axis]; at < ends.length; at += END_COLUMNS) if (ends[at] < -(2 ** 30)) ends[at] += 2 ** 32;
    }
    findings.isMended = true;
    findings.warn(`The ${axis} coordinates outgrow their 32-bit words and wrap around. They are read as unsigned.`);
  }
}

/** Geometry from the coordinates in the trace headers. */
export async function placeFromHeaders(
  scan: Scan,
  namedUnit: 'm' | 'ft' | undefined,
  options: ImportOptions,
  findings: Findings,
): Promise<Placement> {
  const unit = namedUnit ?? 'm';
  const metresPerUnit = unit === 'ft' ? METRES_PER_FOOT : 1;
  unwrapCoordinates(scan, findings);
  const given = bySide((side) => pointsInHeaders(scan, side, metresPerUnit));
  const fix = hasCoordinates(scan) && gpsFixIn(scan, given);
  if (fix) {
    findings.problem ??=
      `${findings.name} has no usable geometry: it has ${fix}, as a recorder's GPS fix would be. Give --sps or ` +
      '--stations, or lay out a line with --receiver-spacing and --shot-positions.';
  }
  if (fix || !hasCoordinates(scan)) {
    given.source.ofTrace.fill(-1);
    return { points: given, unit };
  }
  unplacePadding(scan, given);
  const points = fillBlankSide(scan, given, findings);
  const sides = [...new Set([points.receiver, points.source])];
  const named = options.coordinates ?? namedAngleKind(scan, points, findings);
  const projection = await projectIfGeographic(scan, points, named, unit, findings);
  if (projection)
    return { points, unit, projection, offsetUnit: checkOffsets(scan, points, unit, findings) ? unit : undefined };
  for (const values of sides.flatMap(({ x, y }) => [x, y])) values.set(values.map((value) => value * metresPerUnit));
  const words = bySide((side) => ({
    x: endColumn(scan, side, 'x'),
    y: endColumn(scan, side, 'y'),
    ofTrace: readColumn(scan, `${side}End`),
  }));
  const offsetUnit = checkOffsets(scan, points, unit, findings, words) ? unit : undefined;
  if (!namedUnit) {
    findings.warn('The file names no length unit (bytes 3255-3256), so metres are assumed. For feet, give --units ft.');
  }
  return { points, unit, offsetUnit };
}
