import { extent, mean } from '../../base/numbers.ts';
import { centresOf, placeAt, type Place } from '../../mapping/places.ts';
import { longestOffset } from '../../mapping/plan.ts';
import { is3d } from '../../survey/survey.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';

/** Where gathers are analysed: a few CSPs side by side, whose results are added. */
export interface Site {
  readonly x: number;
  readonly y: number;
  readonly places: readonly Place[];
}

const MOST_SITES = { line: 24, area: 16 };
const PLACES_PER_SITE = 3;
/** A cell with less than this share of the fullest one's traces sees too few offsets. */
const LEAST_FOLD_SHARE = 0.25;

/** Metres between sites that see different velocities: a quarter of the longest offset. */
export function usualSpacing({ survey, traces }: TraceSource): number {
  return longestOffset(survey, traces) / 4;
}

/** Sites over the well covered part of the survey. */
export function cspSites(source: TraceSource, gamma: number, wanted?: number): Site[] {
  const { survey, traces } = source;
  const kind = is3d(survey) ? 'area' : 'line';
  const { along, across } = centresOf(survey, traces, gamma);
  const [[left, right], [bottom, top]] = [extent(along), extent(across)];
  const [length, width] = [right - left, top - bottom];
  const closest = Math.max(length / MOST_SITES[kind], Math.sqrt((length * width) / MOST_SITES[kind]));
  const spacing = Math.max(wanted ?? Math.max(closest, usualSpacing(source)), survey.bins.columnSpacing);
  const [columns, rows] = [length, width].map((size) => Math.max(1, Math.round(size / spacing)));
  const cellOf = (distance: number, size: number, cells: number): number =>
    size > 0 ? Math.min(cells - 1, Math.floor((cells * distance) / size)) : 0;
  const fold = new Int32Array(columns * rows);
  for (let k = 0; k < traces.length; k++) {
    fold[cellOf(across[k] - bottom, width, rows) * columns + cellOf(along[k] - left, length, columns)]++;
  }
  const least = LEAST_FOLD_SHARE * extent(fold)[1];
  return Array.from(fold).flatMap((count, cell) => {
    if (count < least) return [];
    const places = Array.from({ length: PLACES_PER_SITE }, (_, k) => {
      const column = (cell % columns) + (k + 0.5) / PLACES_PER_SITE;
      const row = Math.floor(cell / columns) + 0.5;
      return placeAt(survey, left + (column * length) / columns, bottom + (row * width) / rows);
    });
    return [{ x: mean(places.map(({ x }) => x)), y: mean(places.map(({ y }) => y)), places }];
  });
}
