import { useMemo } from 'react';
import { extent } from '../../core/base/numbers.ts';
import type { StationTables } from '../state/store.ts';

/** A map is turned to lie along the stations when they spread sideways by less than this share of their length. */
const THINNEST_MAP = 0.2;

export interface LineStrip {
  /** Of its long side, in degrees clockwise from north. */
  readonly azimuth: number;
  /** From a map position to metres along the strip and to its left. */
  readonly turn: (x: number, y: number) => [number, number];
}

function stripOf({ source, receiver }: StationTables): LineStrip | undefined {
  const { x, y, along } = receiver;
  const [first, last] = extent(along).map((end) => along.indexOf(end));
  const angle = Math.atan2(y[last] - y[first], x[last] - x[first]);
  const turn: LineStrip['turn'] = (east, north) => [
    along[first] + (east - x[first]) * Math.cos(angle) + (north - y[first]) * Math.sin(angle),
    (north - y[first]) * Math.cos(angle) - (east - x[first]) * Math.sin(angle),
  ];
  const turned = [source, receiver].flatMap((side) => Array.from(side.x, (east, k) => turn(east, side.y[k])));
  const [length, width] = [0, 1]
    .map((axis) => extent(turned.map((place) => place[axis])))
    .map(([low, high]) => high - low);
  return width < THINNEST_MAP * length ? { azimuth: (450 - (angle * 180) / Math.PI) % 360, turn } : undefined;
}

/** Undefined unless the stations lie so near a straight line that a map with north up would be nearly empty. */
export function useStrip(stations: StationTables): LineStrip | undefined {
  return useMemo(() => stripOf(stations), [stations]);
}

/** Map positions as they are drawn: turned if there is a strip, and in the survey's own unit. */
export function drawnPlaces(
  places: Record<'x' | 'y', Float64Array>,
  strip: LineStrip | undefined,
  perMetre: number,
): Record<'x' | 'y', Float64Array> {
  const [x, y] = [0, 1].map((axis) =>
    places.x.map((east, k) => perMetre * (strip?.turn(east, places.y[k]) ?? [east, places.y[k]])[axis]),
  );
  return { x, y };
}
