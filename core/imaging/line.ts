// What the methods that work on the midpoint bins share.
import { InputError } from '../base/errors.ts';
import type { Job, Span } from '../base/job.ts';
import { METRES_PER } from '../formats/text/units.ts';
import { stackInParts, type StackOptions } from '../moveout/stack.ts';
import { is3d, type Geometry } from '../survey/survey.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
import { createSection, writeSectionTraces, type GridLayout, type GridSection } from './section.ts';

export function requireLine(geometry: Geometry, what: string): void {
  if (!is3d(geometry)) return;
  throw new InputError(`${what} works on 2D lines, and this survey is 3D. Prestack time migration (migrate) takes 3D.`);
}

/** A range of lengths for a message, in the survey's own unit: "120 to 480 ft". */
export function rangeIn(unit: 'm' | 'ft', ...metres: number[]): string {
  return `${metres.map((length) => Math.round(length / METRES_PER[unit]) + 0).join(' to ')} ${unit}`;
}

export function binLayout({ bins: { columns, rows, columnSpacing, x, y, numbers } }: Geometry): GridLayout {
  return { kind: 'grid', columns, rows, spacing: columnSpacing, x, y, ...(numbers && { numbers }) };
}

export async function stackSection(
  job: Job,
  source: TraceSource,
  options: Pick<StackOptions, 'velocity' | 'stretch'>,
): Promise<GridSection> {
  const axis = { ...source.time, domain: 'time' } as const;
  const section = createSection(job, { name: 'CMP stack', axis, layout: binLayout(source.survey) });
  await stackInParts(job, source, { ...options, by: 'cmp' }, ({ keys, samples }) =>
    writeSectionTraces(section, keys[0], samples),
  );
  return section;
}

/** The source with room at the end of its traces for a delay of `seconds`. */
export function lengthened(source: TraceSource, seconds: number): TraceSource {
  const { time } = source;
  return { ...source, time: { ...time, samples: time.samples + Math.ceil(Math.max(0, seconds) / time.interval) } };
}

/** The columns of a span, and those within `margin` columns of it on a line of `columns`. */
export function widened({ first, count }: Span, margin: number, columns: number): Span {
  const start = Math.max(0, first - Math.ceil(margin));
  return { first: start, count: Math.min(columns, first + count + Math.ceil(margin)) - start };
}
