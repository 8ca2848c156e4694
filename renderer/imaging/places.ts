// Which slices of a run are in sight.
import type { SliceKind } from '../../core/imaging/slices.ts';
import type { ImagingSettings, Run, RunSection } from './settings.ts';

export interface SliceChoice {
  readonly section: number;
  readonly kind: SliceKind;
  /** Among all the section's slices of its kind. */
  readonly index: number;
  /** Among the `count` that can be stepped through: for a gather `onLine`, those of the line beside it. */
  readonly place: number;
  readonly count: number;
  readonly onLine?: boolean;
}

export const SLICE_NAMES: Record<SliceKind, string> = {
  inline: 'Inline',
  crossline: 'Crossline',
  gather: 'Gather',
  record: 'Record',
};

export function isLine({ kind }: SliceChoice): boolean {
  return kind === 'inline' || kind === 'crossline';
}

function placeAmong(count: number, wanted: number | undefined): number {
  return wanted !== undefined && wanted < count ? wanted : count >> 1;
}

function choose(sections: readonly RunSection[], section: number, settings: ImagingSettings): SliceChoice {
  const { slices } = sections[section];
  const kind = ([settings.direction, 'inline', 'gather', 'record'] as const).find((known) => slices[known]) ?? 'inline';
  const count = slices[kind] ?? 1;
  const place = placeAmong(count, kind === 'gather' || kind === 'record' ? settings.gather : settings.line);
  return { section, kind, count, place, index: place };
}

/** The main pane's slice, and beside it a gather if the run kept any. Where every bin has one, it lies on that line. */
export function slicesInSight(
  { sections }: Pick<Run, 'sections'>,
  settings: ImagingSettings,
): { main: SliceChoice; beside?: SliceChoice } {
  const main = choose(sections, settings.section < sections.length ? settings.section : 0, settings);
  const gathers = sections.findIndex(({ role }) => role === 'gathers');
  if (gathers < 0) return { main };
  const beside = choose(sections, gathers, settings);
  const { slices, columns = 0 } = sections[main.section];
  const rows = slices.inline ?? 0;
  if (!isLine(main) || beside.count !== rows * columns) return { main, beside };
  const count = main.kind === 'inline' ? columns : rows;
  const place = placeAmong(count, settings.gather);
  const index = main.kind === 'inline' ? main.index * columns + place : place * columns + main.index;
  return { main, beside: { ...beside, index, place, count, onLine: true } };
}

/** The settings that show the crossing line through the same gather. */
export function turned(
  main: SliceChoice,
  beside: SliceChoice | undefined,
  direction: ImagingSettings['direction'],
): Partial<ImagingSettings> {
  return beside?.onLine ? { direction, line: beside.place, gather: main.place } : { direction, line: undefined };
}
