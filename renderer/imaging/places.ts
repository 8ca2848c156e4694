// Which slices of a run are in sight.
import type { SliceKind } from '../../core/imaging/slices.ts';
import type { ImagingSettings, Run, RunSection } from './settings.ts';

export interface SliceChoice {
  readonly section: number;
  readonly kind: SliceKind;
  readonly index: number;
  /** How many there are of its kind. */
  readonly count: number;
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

function choose(sections: readonly RunSection[], section: number, settings: ImagingSettings): SliceChoice {
  const { slices } = sections[section];
  const kind = ([settings.direction, 'inline', 'gather', 'record'] as const).find((known) => slices[known]) ?? 'inline';
  const count = slices[kind] ?? 1;
  const wanted = kind === 'gather' || kind === 'record' ? settings.gather : settings.line;
  return {
    section,
    kind,
    count,
    index: wanted !== undefined && wanted < count ? wanted : middleOf(sections[section], count),
  };
}

/** The middle gather of a volume is in the middle of its middle row. */
function middleOf({ slices, columns = 1 }: RunSection, count: number): number {
  return slices.gather ? ((count / columns) >> 1) * columns + (columns >> 1) : count >> 1;
}

/** The main pane's slice, and beside it a gather if the run kept any. */
export function slicesInSight(
  { sections }: Run,
  settings: ImagingSettings,
): { main: SliceChoice; beside?: SliceChoice } {
  const main = choose(sections, settings.section < sections.length ? settings.section : 0, settings);
  const gathers = sections.findIndex(({ role }) => role === 'gathers');
  return { main, beside: gathers < 0 ? undefined : choose(sections, gathers, settings) };
}

/** The place in a grid of `columns` of a line's trace, where both count from 0. */
export function positionOn({ kind, index }: SliceChoice, columns: number, trace: number): number {
  return kind === 'inline' ? index * columns + trace : trace * columns + index;
}
