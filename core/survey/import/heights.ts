// Elevations, hole depths and uphole times that are missing or cannot be true. Each would go straight into a static.
import { extent, median } from '../../base/numbers.ts';
import { numbered, roughly } from '../../base/wording.ts';
import { nullMarkersIn } from '../../formats/null-markers.ts';
import { spreadTraces } from '../../formats/segy/choose-layout.ts';
import type { StationDetails } from '../opened-survey.ts';
import { bySide, SIDES, type BySide, type Geometry, type Side } from '../survey.ts';
import { PlaceFinder } from '../tables/station-finder.ts';
import type { Findings } from './findings.ts';
import type { Points } from './placement.ts';

/** Metres from sea level, beyond any ground and any well. */
const EXTREME_ELEVATION = 15_000;
/** Metres. Where no other station is lower than this, an elevation of exactly 0 is one that was never filled in. */
const CLEAR_OF_ZERO = 5;
/** A step between neighbours that is higher than this in metres, and steeper than this gradient, is suspect. */
const CLIFF = { height: 20, gradient: 1.5 };
/** Metres. */
const SAME_PLACE = 0.01;
const SAMPLED_SOURCES = 1000;
/** From a charge to the surface, in m/s. */
const UPHOLE_VELOCITIES = { least: 80, most: 8000 };

export function pointsInUse(points: BySide<Points>, side: Side): number[] {
  const [{ ofTrace, x }, others] = [points[side], points[side === 'source' ? 'receiver' : 'source'].ofTrace];
  const isUsed = new Uint8Array(x.length);
  for (let trace = 0; trace < ofTrace.length; trace++)
    if (ofTrace[trace] >= 0 && others[trace] >= 0) isUsed[ofTrace[trace]] = 1;
  return [...isUsed.keys()].filter((point) => isUsed[point]);
}

/** Gives the elevation at a place, from the nearest known one and the nearest on the other side of it. */
export function groundThrough(x: Float64Array, y: Float64Array, z: Float64Array): (x: number, y: number) => number {
  const finder = new PlaceFinder({ count: x.length, x, y, z }, true);
  return (east, north) => {
    const near = finder.nearest({ x: east, y: north, z: NaN });
    if (!near?.distance) return near ? z[near.station] : 0;
    const opposite = { x: 2 * east - x[near.station], y: 2 * north - y[near.station], z: NaN };
    const other = finder.nearest(opposite)!.station;
    const share = near.distance / (near.distance + Math.hypot(x[other] - east, y[other] - north));
    return z[near.station] + share * (z[other] - z[near.station]);
  };
}

function placesNamed(side: Side, { ids, x, y }: Points, points: readonly number[]): string {
  if (ids) return numbered(side, [...new Set(points.map((point) => ids[point]))]);
  const places = new Set(points.map((point) => `(${x[point].toFixed(1)}, ${y[point].toFixed(1)})`));
  return numbered(side, [...places]).replace(' ', ' at ');
}

/** Replaces elevations that are blank, null markers or impossible, in place, by those of the ground around them. */
export function fillElevations(points: BySide<Points>, findings: Findings): void {
  const used = bySide((side) => pointsInUse(points, side));
  const all = Float64Array.from(SIDES.flatMap((side) => used[side].map((point) => points[side].elevation[point])));
  const markers = nullMarkersIn(all);
  const isPossible = (z: number): boolean => Math.abs(z) < EXTREME_ELEVATION && !markers.has(z);
  const given = all.filter((z) => z !== 0 && isPossible(z));
  const [low, high] = extent(given);
  const lacksSide = SIDES.some((side) => used[side].every((point) => points[side].elevation[point] === 0));
  const zeroIsBlank = given.length > 2 && low > Math.max(CLEAR_OF_ZERO, lacksSide ? 0 : (high - low) / 4);
  const isKnown = (z: number): boolean => isPossible(z) && !(zeroIsBlank && z === 0);
  if (all.every(isKnown)) return;
  findings.isMended = true;
  const known = SIDES.flatMap((side) =>
    used[side].filter((k) => isKnown(points[side].elevation[k])).map((k) => [points[side], k] as const),
  );
  const column = (key: 'x' | 'y' | 'elevation'): Float64Array => Float64Array.from(known, ([of, k]) => of[key][k]);
  const ground = groundThrough(column('x'), column('y'), column('elevation'));
  for (const side of SIDES) {
    const { x, y, elevation } = points[side];
    const unknown = used[side].filter((point) => !isKnown(elevation[point]));
    if (unknown.length === 0) continue;
    const example = elevation[unknown[0]];
    findings.warn(
      `The elevation is missing or impossible${Number.isNaN(example) ? '' : ` (${Number(example.toPrecision(7))} m)`} for ` +
        `${unknown.length === used[side].length ? `every ${side}` : placesNamed(side, points[side], unknown)}. ` +
        (known.length ? 'That of the ground nearby is taken' : 'It is taken as 0; check --elevation-scalar') +
        '. For true datum statics, fill it in.',
    );
    for (const point of unknown) elevation[point] = ground(x[point], y[point]);
  }
}

const isCliff = (rise: number, run: number): boolean => Math.abs(rise) > Math.max(CLIFF.height, CLIFF.gradient * run);

/** Warns of steps in the ground that are likelier to be slips of the pen. A survey with a well has true ones. */
export function checkRelief({ stations }: Geometry, details: BySide<StationDetails>, findings: Findings): void {
  const surface = bySide((side) => stations[side].z.map((z, k) => z + details[side].depth[k]));
  const steps = bySide((side) => {
    const { x, y, z } = stations[side];
    const all = Array.from(z.subarray(1), (_, k) => ({
      k,
      rise: Math.abs(surface[side][k + 1] - surface[side][k]),
      run: Math.hypot(x[k + 1] - x[k], y[k + 1] - y[k]),
    }));
    return all.filter(({ rise, run }) => rise > CLIFF.gradient * run);
  });
  if (SIDES.some((side) => steps[side].length > 0.6 * stations[side].count)) return;
  const cure = 'The elevations are used as they are; check them and their unit.';
  const faulty = SIDES.filter((side) => {
    const cliffs = steps[side].filter(({ rise, run }) => isCliff(rise, run) || run < SAME_PLACE);
    if (cliffs.length === 0) return false;
    const ends = [...new Set(cliffs.flatMap(({ k }) => details[side].ids.slice(k, k + 2)))];
    findings.warn(
      `The ground steps by as much as ${roughly(extent(cliffs.map(({ rise }) => rise))[1])} m between ${numbered(side, ends)}. ${cure}`,
    );
    return true;
  });
  if (faulty.length) return;
  const { x, y, count } = stations.source;
  const finder = new PlaceFinder(stations.receiver, true);
  const rises = spreadTraces(count, SAMPLED_SOURCES).flatMap((source) => {
    const near = finder.nearest({ x: x[source], y: y[source], z: NaN })!;
    const rise = surface.source[source] - surface.receiver[near.station];
    return isCliff(rise, near.distance) ? { id: details.source.ids[source], rise } : [];
  });
  if (rises.length === 0) return;
  const usual = median(rises.map(({ rise }) => rise));
  findings.warn(
    `The surface at ${numbered(
      'source',
      rises.map(({ id }) => id),
    )} is about ${roughly(Math.abs(usual))} m ` + `${usual > 0 ? 'above' : 'below'} the receivers nearby. ${cure}`,
  );
}

/** Drops the uphole times that no depth bears out, in place: with a wrong depth they would count as weathering. */
export function checkHoles({ ids, depth, uphole }: StationDetails, findings: Findings): void {
  const report = (holds: (source: number) => boolean, message: (sources: string) => string): number[] => {
    const sources = [...ids.keys()].filter(holds);
    const names = sources.map((source) => ids[source]);
    if (sources.length)
      findings.warn(message(sources.length === ids.length ? 'every source' : numbered('source', names)));
    return sources;
  };
  const usualDepth = median(depth.filter((metres) => metres > 0));
  report(
    (source) => depth[source] < 0 || depth[source] > 50 + 10 * usualDepth,
    (sources) => `The depth is negative, or far beyond the others, for ${sources}. It is used as it is; check it.`,
  );
  const depthless = report(
    (source) => uphole[source] !== 0 && depth[source] === 0,
    (sources) => `There is an uphole time but no depth for ${sources}, so the time is not used. Give the depths.`,
  );
  const { least, most } = UPHOLE_VELOCITIES;
  // A time may be rounded by half a millisecond.
  const impossible = report(
    (source) =>
      uphole[source] !== 0 &&
      depth[source] !== 0 &&
      (depth[source] < least * (uphole[source] - 5e-4) || depth[source] > most * (uphole[source] + 5e-4)),
    (sources) =>
      `Depth and uphole time give a velocity outside ${least} to ${most} m/s for ${sources}, so the time is not ` +
      'used. Check both, and their units.',
  );
  for (const source of [...depthless, ...impossible]) uphole[source] = 0;
}
