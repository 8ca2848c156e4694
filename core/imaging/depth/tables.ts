import { defineTask, spans, type Job, type Span } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { depthRelation } from '../../mapping/depth-relation.ts';
import type { Place } from '../../mapping/places.ts';
import type { TraveltimeColumn } from '../../mapping/relation.ts';
import { bySide, type BySide, type Geometry } from '../../survey/survey.ts';
import { createSection, readSectionTraces, writeSectionTraces, type Section } from '../section.ts';
import { relativeSlowness, slownessCurve } from './anisotropy.ts';
import { traveltimeSolver, type Medium, type Origin } from './traveltimes.ts';

/** A medium in its place under a line. */
export interface PlacedMedium extends Medium {
  /** Where its first column lies along the line, in metres. */
  readonly start: number;
  /** The elevation of its top. */
  readonly datum: number;
}

interface TableOrigin extends Origin {
  /** The medium's column at which its table starts. */
  readonly first: number;
  /** Vertical seconds up to the datum. */
  readonly delay: number;
}

/** One-way times from every station to the nodes within its reach. Plain data, fit for tasks. */
export interface Tables {
  readonly medium: PlacedMedium;
  /** Stations at one place share a table. */
  readonly origins: readonly TableOrigin[];
  readonly originOf: BySide<Int32Array>;
  /** Columns in each table. */
  readonly width: number;
  /** The tables one after another, a trace per column. */
  readonly store: Section;
}

const TABLES_PER_TASK = 32;
/**
 * Apex times rise with depth at no less than this share of the pace of vertical times. The least time from any station
 * can all but stand still, where a far station's ray runs along a fast layer. Many depths would then share a few samples
 * of the gather, and the image would tear along the edge of that ray's reach.
 */
const LEAST_PACE = 0.9;

/** One-way seconds straight down a column, to each level. */
export function verticalTimes(
  { depths, depthStep, velocity, epsilon, delta, tilt }: Medium,
  column: number,
): Float32Array {
  const slowness = (node: number): number =>
    relativeSlowness(slownessCurve(epsilon[node], delta[node]), tilt[node]) / velocity[node];
  const times = new Float32Array(depths);
  for (let level = 1, node = column * depths + 1; level < depths; level++, node++) {
    times[level] = times[level - 1] + (depthStep * (slowness(node - 1) + slowness(node))) / 2;
  }
  return times;
}

function originAt(medium: PlacedMedium, width: number, along: number, elevation: number): TableOrigin {
  const origin = { along: along - medium.start, depth: medium.datum - elevation };
  const column = clamp(Math.round(origin.along / medium.spacing), 0, medium.columns - 1);
  const times = verticalTimes(medium, column);
  const level = origin.depth / medium.depthStep;
  const above = clamp(Math.floor(level), 0, medium.depths - 2);
  const delay = times[above] + (level - above) * (times[above + 1] - times[above]);
  return { ...origin, delay, first: clamp(column - (width >> 1), 0, medium.columns - width) };
}

export const tablesTask = defineTask('imaging/traveltimes', ({ tables, span }: { tables: Tables; span: Span }) => {
  const solve = traveltimeSolver(tables.medium);
  for (let table = span.first; table < span.first + span.count; table++) {
    const origin = tables.origins[table];
    writeSectionTraces(tables.store, table * tables.width, solve(origin, origin.first, tables.width));
  }
});

/** Finds the times from each station to the columns within `reach` metres of it. */
export async function buildTables(
  job: Job,
  { stations }: Geometry,
  medium: PlacedMedium,
  reach: number,
): Promise<Tables> {
  const width = Math.min(medium.columns, 2 * Math.ceil(reach / medium.spacing) + 3);
  const origins: TableOrigin[] = [];
  const known = new Map<string, number>();
  const originOf = bySide((side) =>
    Int32Array.from(stations[side].along, (along, station) => {
      const key = `${along.toFixed(1)} ${stations[side].z[station].toFixed(1)}`;
      if (!known.has(key)) known.set(key, origins.push(originAt(medium, width, along, stations[side].z[station])) - 1);
      return known.get(key)!;
    }),
  );
  const nowhere = new Float64Array(0);
  const store = createSection(job, {
    name: 'Traveltimes',
    axis: { domain: 'depth', samples: medium.depths, interval: medium.depthStep, start: 0 },
    layout: { kind: 'grid', columns: width, rows: origins.length, spacing: medium.spacing, x: nowhere, y: nowhere },
  });
  const tables = { medium, origins, originOf, width, store };
  const tiles = spans(origins.length, TABLES_PER_TASK).map((span) => ({ tables, span }));
  await job.each('Finding traveltimes', tablesTask, tiles);
  return tables;
}

/** The part of one table that lies under some places. */
interface Strip {
  readonly first: number;
  readonly count: number;
  readonly times: Float32Array;
}

function columnOf({ start, spacing, columns }: PlacedMedium, { along }: Place): number {
  return clamp((along - start) / spacing, 0, columns - 1 - 1e-6);
}

/**
 * The equivalent offset relation for places in rising order along the line. Each station is also given its vertical
 * time up to the datum, as in time migration from topography.
 */
export function tableRelation(
  { stations }: Geometry,
  { medium, origins, originOf, width, store }: Tables,
  places: readonly Place[],
): (place: Place) => TraveltimeColumn {
  const { depths, depthStep } = medium;
  const [low, high] = [places[0], places.at(-1)!].map((place) => Math.floor(columnOf(medium, place)));
  const strips = origins.map((origin, table): Strip => {
    const first = Math.max(low, origin.first);
    const count = Math.max(0, Math.min(high + 2, origin.first + width) - first);
    return { first, count, times: readSectionTraces(store, table * width + first - origin.first, count) };
  });
  const read = (table: number, column: number, out: Float32Array): boolean => {
    const { first, count, times } = strips[table];
    const left = Math.floor(column) - first;
    if (left < 0 || left + 1 >= count) return false;
    const share = column - first - left;
    for (let level = 0, at = left * depths; level < depths; level++, at++) {
      out[level] = times[at] + share * (times[at + depths] - times[at]);
    }
    return true;
  };
  const leastTimes = (column: number): Float32Array => {
    const vertical = verticalTimes(medium, Math.round(column));
    const least = vertical.slice();
    const times = new Float32Array(depths);
    origins.forEach(({ delay }, table) => {
      if (!read(table, column, times)) return;
      for (let level = 1; level < depths; level++)
        if (times[level] + delay < least[level]) least[level] = times[level] + delay;
    });
    for (let level = depths - 2; level > 0; level--) {
      least[level] = Math.min(least[level], least[level + 1] * (vertical[level] / vertical[level + 1]) ** LEAST_PACE);
    }
    return least;
  };

  const relation = depthRelation({
    depths: Float32Array.from({ length: depths }, (_, level) => level * depthStep),
    columnAt: (place) => ({
      apex: leastTimes(columnOf(medium, place)),
      timesFrom(side, station, out) {
        const { along, across, z } = stations[side];
        if (!read(originOf[side][station], columnOf(medium, place), out)) out.fill(Infinity);
        if (Math.abs(across[station]) < 1) return;
        // A station off a crooked line has a path longer than that in the line's plane.
        for (let level = 0; level < depths; level++) {
          const squared = (along[station] - place.along) ** 2 + (level * depthStep - medium.datum + z[station]) ** 2;
          out[level] *= Math.sqrt(1 + across[station] ** 2 / Math.max(squared, depthStep ** 2));
        }
      },
    }),
  });
  return (place) => {
    const column = relation(place) as TraveltimeColumn;
    return {
      ...column,
      legs(side, chosen, table, delays) {
        column.legs(side, chosen, table, delays);
        chosen.forEach((station, row) => (delays[row] = origins[originOf[side][station]].delay));
      },
    };
  };
}
