// Which slices of a run are in sight: those through the place that all views share, by the survey's own numbers.
import type { SliceKind } from '../../core/imaging/slices.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import { across, binName, lineNumbers, numberOfLine, type LineNumbers } from '../seismic/line-numbers.ts';
import { nearestTo, pointOf, type Point } from '../seismic/nearest.ts';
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
  /** Such as "Inline", and the number of each place. */
  readonly title: string;
  readonly nameAt: (place: number) => string;
  /** Where each place is on the map. Records have none. */
  readonly pointAt?: (place: number) => Point;
  /** For a line: how its traces are numbered. */
  readonly along?: LineNumbers;
}

/** With no point, it is the middle of each section. */
export interface Sight extends Pick<ImagingSettings, 'section' | 'record'> {
  readonly direction: BinLine['kind'];
  readonly point?: Point;
  /** Of the survey. An image of it may still be one line wide. */
  readonly is3d: boolean;
}

type Grid = NonNullable<RunSection['grid']>;

export function isLine({ kind }: SliceChoice): boolean {
  return kind === 'inline' || kind === 'crossline';
}

/** The nodes that are stepped through from one node, across the lines of one kind. */
function crossing(
  grid: Grid,
  node: number,
  kind: BinLine['kind'],
): { place: number; count: number; nodeAt: (place: number) => number } {
  const { columns, rows } = grid;
  const [row, column] = [Math.floor(node / columns), node % columns];
  return kind === 'inline'
    ? { place: row, count: rows, nodeAt: (at) => at * columns + column }
    : { place: column, count: columns, nodeAt: (at) => row * columns + at };
}

function choose(sections: readonly RunSection[], section: number, sight: Sight, line?: BinLine['kind']): SliceChoice {
  const { slices, grid } = sections[section];
  if (!grid) {
    const count = slices.record ?? 1;
    const place = sight.record !== undefined && sight.record < count ? sight.record : count >> 1;
    return { section, kind: 'record', index: place, place, count, title: 'Record', nameAt: (at) => String(at + 1) };
  }
  const node = sight.point ? nearestTo(grid, sight.point) : (grid.rows >> 1) * grid.columns + (grid.columns >> 1);
  if (slices.gather) {
    const { place, count, nodeAt } = line
      ? crossing(grid, node, across(line))
      : { place: node, count: slices.gather, nodeAt: (at: number) => at };
    const naming = { title: 'Gather', nameAt: (at: number) => binName(grid, nodeAt(at), sight.is3d) };
    return {
      section,
      kind: 'gather',
      index: node,
      place,
      count,
      onLine: !!line,
      ...naming,
      pointAt: (at) => pointOf(grid, nodeAt(at)),
    };
  }
  const kind = grid.rows === 1 ? 'inline' : grid.columns === 1 ? 'crossline' : sight.direction;
  const [{ place, count, nodeAt }, numbers] = [crossing(grid, node, kind), lineNumbers(grid, kind, sight.is3d)];
  return {
    section,
    kind,
    index: place,
    place,
    count,
    title: numbers.title,
    nameAt: (at) => String(numberOfLine(numbers, at)),
    pointAt: (at) => pointOf(grid, nodeAt(at)),
    along: lineNumbers(grid, across(kind), sight.is3d),
  };
}

/** The main pane's slice, and beside it a gather if the run kept any. Where every bin has one, it lies on that line. */
export function slicesInSight(
  { sections }: Pick<Run, 'sections'>,
  sight: Sight,
): { main: SliceChoice; beside?: SliceChoice } {
  const main = choose(sections, sight.section < sections.length ? sight.section : 0, sight);
  const gathers = sections.findIndex(({ role }) => role === 'gathers');
  if (gathers < 0) return { main };
  const isAtEveryBin = isLine(main) && sections[gathers].slices.gather === sections[main.section].grid!.x.length;
  return { main, beside: choose(sections, gathers, sight, isAtEveryBin ? (main.kind as BinLine['kind']) : undefined) };
}
