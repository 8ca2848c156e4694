import { clamp, median } from '../../base/numbers.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import { diameterOf, type Plan } from '../binning/plan.ts';
import { bySide, SIDES, type BySide } from '../survey.ts';
import type { Findings } from './findings.ts';
import { offsetRatios } from './offset-check.ts';
import { ratiosAre } from './ratios.ts';
import type { Points } from './placement.ts';
import type { Scan } from './scan.ts';

const ANGLE_KINDS = ['degrees', 'arcseconds', 'dms'] as const;
export type AngleKind = (typeof ANGLE_KINDS)[number];

export function inDegrees(value: number, kind: AngleKind): number {
  if (kind !== 'dms') return kind === 'degrees' ? value : value / 3600;
  const size = Math.abs(value);
  return Math.sign(value) * (Math.floor(size / 1e4) + (Math.floor(size / 100) % 100) / 60 + (size % 100) / 3600);
}

export function areOnGlobe({ x, y }: Plan, kind: AngleKind): boolean {
  return Math.abs(inDegrees(median(x), kind)) <= 360 && Math.abs(inDegrees(median(y), kind)) <= 90;
}

/** All stations go into the UTM zone that holds the middle of the survey. Few surveys need the library, so it loads late. */
async function projected(points: BySide<Points>, kind: AngleKind): Promise<{ name: string; points: BySide<Points> }> {
  const { default: proj4 } = await import('proj4');
  const [longitude, latitude] = [points.receiver.x, points.receiver.y].map((values) => inDegrees(median(values), kind));
  const zone = clamp(Math.floor(((longitude + 540) % 360) / 6) + 1, 1, 60);
  const utm = proj4(`+proj=utm +zone=${zone} +datum=WGS84${latitude < 0 ? ' +south' : ''}`);
  const onMap = bySide((side) => {
    const [x, y] = [points[side].x, points[side].y].map((values) => values.map((value) => inDegrees(value, kind)));
    for (let k = 0; k < x.length; k++)
      [x[k], y[k]] = Math.abs(x[k]) <= 360 && Math.abs(y[k]) <= 90 ? utm.forward([x[k], y[k]]) : [NaN, NaN];
    return { ...points[side], x, y };
  });
  return { name: `UTM zone ${zone}${latitude < 0 ? 'S' : 'N'} (WGS 84)`, points: onMap };
}

/** Angles that nothing calls so: they fit the offsets only as such, or as lengths the whole survey is a metre across. */
async function evidentAngleKind(scan: Scan, points: BySide<Points>, unit: LengthUnit): Promise<AngleKind | undefined> {
  const asLengths = offsetRatios(scan, points);
  if (ratiosAre(asLengths, 1) || !points.receiver.y.some(Boolean)) return undefined;
  const possible = ANGLE_KINDS.filter((kind) => areOnGlobe(points.receiver, kind));
  if (asLengths.length === 0) {
    const size = diameterOf(points.receiver);
    const isSpeck = size > 0 && size < 1 && Math.abs(median(points.receiver.y)) > 5 * size;
    return isSpeck && possible.includes('degrees') ? 'degrees' : undefined;
  }
  // A wrong scalar is likelier than an angle that happens to give the same factor.
  if (ratiosAre(asLengths, 10 ** Math.round(Math.log10(median(asLengths))), 1.02)) return undefined;
  for (const kind of possible)
    if (ratiosAre(offsetRatios(scan, (await projected(points, kind)).points), 1 / METRES_PER[unit])) return kind;
  return undefined;
}

/** Turns longitudes and latitudes into metres, in place, and gives the name of the projection. `unit` is the offsets'. */
export async function projectIfGeographic(
  scan: Scan,
  points: BySide<Points>,
  named: AngleKind | 'length' | undefined,
  unit: LengthUnit,
  findings: Findings,
): Promise<string | undefined> {
  const kind = named ?? (await evidentAngleKind(scan, points, unit));
  if (!kind || kind === 'length') return undefined;
  const { name, points: onMap } = await projected(points, kind);
  for (const side of SIDES) for (const axis of ['x', 'y'] as const) points[side][axis].set(onMap[side][axis]);
  findings.warn(
    named
      ? `The coordinates are geographic (${kind}). They are projected to ${name}.`
      : `The coordinates make sense only as longitude and latitude (${kind}), so they are projected to ${name}. If ` +
          'they are lengths, give --coordinates length.',
  );
  return name;
}
