import { clamp } from '../../base/numbers.ts';

export type AngleKind = 'arcseconds' | 'degrees' | 'dms';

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
