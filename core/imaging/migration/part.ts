// A part of the image: some lines of the survey, and a range of times.
import { InputError } from '../../base/errors.ts';
import { clamp, extent } from '../../base/numbers.ts';
import { flagOf } from '../../base/parameters.ts';
import { gridOver, type CspGrid } from '../../mapping/places.ts';
import { velocityRange } from '../../mapping/plan.ts';
import { leastCosine } from '../../mapping/segments.ts';
import { endTime } from '../../signal/time-axis.ts';
import { binNumber, type BinNumberKind } from '../../survey/numbering.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import { FILTER_HALF } from './kirchhoff.ts';
import type { Migration } from './plan.ts';

/** Each is one number or a range, as `readRange` takes it. */
export type ChosenLines = Partial<Readonly<Record<'inlines' | 'crosslines' | 'cdps', string>>>;

const KINDS = { inlines: 'inline', crosslines: 'crossline', cdps: 'cdp' } as const satisfies Record<
  keyof ChosenLines,
  BinNumberKind
>;

/** "40", or "40-60" either way round. */
export function readRange(text: string): [number, number] | undefined {
  const [, first, last = first] = /^\s*(-?\d+)\s*(?:(?:[-–:]|to)\s*(-?\d+)\s*)?$/.exec(text) ?? [];
  return first === undefined ? undefined : extent([Number(first), Number(last)]);
}

/** The CSPs over the bins that have the chosen numbers; undefined when none are chosen. */
export function gridOfLines(survey: Geometry, chosen: ChosenLines, spacing?: number): CspGrid | undefined {
  const { bins } = survey;
  const keys = (Object.keys(KINDS) as (keyof ChosenLines)[]).filter((key) => chosen[key] !== undefined);
  if (keys.length === 0) return undefined;
  let within = Array.from({ length: bins.columns * bins.rows }, (_, bin) => bin);
  for (const key of keys) {
    if ((key === 'cdps') === is3d(survey)) {
      const cure = is3d(survey) ? 'is 3D. Give --inlines or --crosslines' : 'is a 2D line. Give --cdps';
      throw new InputError(`${flagOf(key)} does not apply, since the survey ${cure}.`);
    }
    const [low, high] = readRange(chosen[key]!)!;
    const numbers = within.map((bin) => binNumber(bins, KINDS[key], bin));
    within = within.filter((_, k) => numbers[k] >= low && numbers[k] <= high);
    if (within.length > 0) continue;
    throw new InputError(
      `${flagOf(key)} ${chosen[key]} is not in the survey. Choose from ${extent(numbers).join(' to ')}.`,
    );
  }
  const along = extent(within.map((bin) => (bin % bins.columns) * bins.columnSpacing));
  const across = extent(within.map((bin) => Math.floor(bin / bins.columns) * bins.rowSpacing));
  return { ...gridOver(survey, { along, across }, spacing ?? bins.columnSpacing), isPart: true };
}

/** In seconds, from ms. */
export function timesOf({
  minTime = 0,
  maxTime = Infinity,
}: Partial<Record<'minTime' | 'maxTime', number>>): [number, number] {
  if (maxTime <= minTime) throw new InputError('--min-time and --max-time leave no image. Make the second the later.');
  return [minTime / 1000, maxTime / 1000];
}

/** The same migration for the image between two times in seconds, with no more of the gathers than that needs. */
export function withinTimes(migration: Migration, [from, to]: [number, number]): Migration {
  const { mapping, summation, merge, velocity, time: whole } = migration;
  const first = Math.ceil(from / whole.interval - 1e-6);
  const last = Math.min(whole.samples - 1, Math.floor(to / whole.interval + 1e-6));
  const wanted = { first, count: last - first + 1 };
  if (wanted.count === whole.samples) return migration;
  if (wanted.count < 2) {
    const end = Math.round(1000 * endTime(whole));
    throw new InputError(`--min-time and --max-time leave no image. Give a range within 0 to ${end} ms.`);
  }
  const time = { ...whole, samples: Math.min(whole.samples, last + 1 + FILTER_HALF) };
  // The last apex takes samples as far as the dip limit or the last bin, and an anti-alias box beyond.
  const slowness = (1 + mapping.gamma) / velocityRange(velocity)[0];
  const widest = Math.hypot(endTime(time), slowness * mapping.bins * mapping.binSize);
  const box = slowness * summation.traceSpacing;
  const latest = Math.min(widest, endTime(time) / leastCosine(mapping.dipLimit)) + box;
  const needed = Math.ceil((latest - mapping.time.start) / mapping.time.interval) + 1;
  const axis = { ...mapping.time, samples: clamp(needed, 1, mapping.time.samples) };
  return {
    ...migration,
    mapping: { ...mapping, time: axis, deepest: endTime(mapping.time) },
    summation: { ...summation, time: axis },
    merge: merge && { ...merge, from: (first - FILTER_HALF) * whole.interval - box },
    time,
    wanted,
  };
}
