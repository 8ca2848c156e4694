import { clamp, median } from '../../base/numbers.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import { diameterOf, type Plan } from '../binning/plan.ts';
import { bySide, SIDES, type BySide } from '../survey.ts';
import type { Findings } from './findings.ts';
import { offsetRatios, ratiosAre } from './offset-check.ts';
import type { Points } from './placement.ts';
import type { Scan } from './scan.ts';

const ANGLE_KINDS = ['degrees', 'arcseconds', 'dms'] as const;
export type AngleKind = (typeof ANGLE_KINDS)[number];

export function inDegrees(value: number, kind: AngleKind): number {
  if (kind !== 'dms') return kind === 'degrees' ? value : value / 3600;
  const size = Math.abs(value);
  return Math.sign(value) * (Math.floor(size / 1e4) + (Math.floor(size / 100) % 100) / 60 + (size % 100) / 3600);
}

export interface Projection {
  readonly name: string;
  /** Easting and northing in metres. */
  project(longitude: number, latitude: number): [number, number];
}

// Krüger's series in the third flattening of WGS 84, good to a millimetre within a zone.
const N = 1 / (2 * 298.257223563 - 1);
const ECCENTRICITY = (2 * Math.sqrt(N)) / (1 + N);
const SCALED_RADIUS = ((0.9996 * 6378137) / (1 + N)) * (1 + N ** 2 / 4 + N ** 4 / 64);
const ALPHA = [
  N / 2 - (2 * N ** 2) / 3 + (5 * N ** 3) / 16,
  (13 * N ** 2) / 48 - (3 * N ** 3) / 5,
  (61 * N ** 3) / 240,
];
const RADIANS = Math.PI / 180;

/** The UTM zone that holds a place. All stations of a survey are projected in the one zone. */
export function utmAround(centreLongitude: number, centreLatitude: number): Projection {
  const zone = clamp(Math.floor(((centreLongitude + 540) % 360) / 6) + 1, 1, 60);
  const isSouth = centreLatitude < 0;
  return {
    name: `UTM zone ${zone}${isSouth ? 'S' : 'N'} (WGS 84)`,
    project(longitude, latitude) {
      const sine = Math.sin(latitude * RADIANS);
      const east = (longitude - (6 * zone - 183)) * RADIANS;
      const conformal = Math.sinh(Math.atanh(sine) - ECCENTRICITY * Math.atanh(ECCENTRICITY * sine));
      const xi = Math.atan2(conformal, Math.cos(east));
      const eta = Math.atanh(Math.sin(east) / Math.hypot(1, conformal));
      let [x, y] = [eta, xi];
      for (const [k, alpha] of ALPHA.entries()) {
        x += alpha * Math.cos(2 * (k + 1) * xi) * Math.sinh(2 * (k + 1) * eta);
        y += alpha * Math.sin(2 * (k + 1) * xi) * Math.cosh(2 * (k + 1) * eta);
      }
      return [500_000 + SCALED_RADIUS * x, (isSouth ? 10_000_000 : 0) + SCALED_RADIUS * y];
    },
  };
}

export function areOnGlobe({ x, y }: Plan, kind: AngleKind): boolean {
  return Math.abs(inDegrees(median(x), kind)) <= 360 && Math.abs(inDegrees(median(y), kind)) <= 90;
}

function projected(points: BySide<Points>, kind: AngleKind): { name: string; points: BySide<Points> } {
  const centre = (axis: 'x' | 'y'): number => inDegrees(median(points.receiver[axis]), kind);
  const projection = utmAround(centre('x'), centre('y'));
  const onMap = bySide((side) => {
    const [x, y] = [points[side].x.slice(), points[side].y.slice()];
    for (let k = 0; k < x.length; k++) [x[k], y[k]] = projection.project(inDegrees(x[k], kind), inDegrees(y[k], kind));
    return { ...points[side], x, y };
  });
  return { name: projection.name, points: onMap };
}

/** Angles that nothing calls so: they fit the offsets only as such, or as lengths the whole survey is a metre across. */
function evidentAngleKind(scan: Scan, points: BySide<Points>, unit: LengthUnit): AngleKind | undefined {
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
  return possible.find((kind) => ratiosAre(offsetRatios(scan, projected(points, kind).points), 1 / METRES_PER[unit]));
}

/** Turns longitudes and latitudes into metres, in place, and gives the name of the projection. `unit` is the offsets'. */
export function projectIfGeographic(
  scan: Scan,
  points: BySide<Points>,
  named: AngleKind | 'length' | undefined,
  unit: LengthUnit,
  findings: Findings,
): string | undefined {
  const kind = named ?? evidentAngleKind(scan, points, unit);
  if (!kind || kind === 'length') return undefined;
  const { name, points: onMap } = projected(points, kind);
  for (const side of SIDES) for (const axis of ['x', 'y'] as const) points[side][axis].set(onMap[side][axis]);
  findings.warn(
    named
      ? `The coordinates are geographic (${kind}). They are projected to ${name}.`
      : `The coordinates make sense only as longitude and latitude (${kind}), so they are projected to ${name}. If ` +
          'they are lengths, give --coordinates length.',
  );
  return name;
}
