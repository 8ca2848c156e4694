// The one place that every view, and the base map, looks at.
import type { BySide, Side } from '../../core/survey/survey.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import { binOnLine, lineThrough, middleBin, type BinGrid } from '../seismic/bin-grid.tsx';
import { nearestTo, type Point } from '../seismic/nearest.ts';
import { createViewStore } from '../seismic/view-store.ts';
import { useProject } from './project.ts';
import { useWorkbench } from './store.ts';

interface Place {
  /** By default the middle one. It may be empty. */
  readonly bin?: number;
  /** A point in that bin, where an image with a finer grid has chosen one. */
  readonly point?: Point;
  /** The shot and the receiver whose gathers are shown. */
  readonly stations: Partial<BySide<number>>;
  /** Of the line through the bin. */
  readonly direction: BinLine['kind'];
  /** Of time slices, in seconds. */
  readonly time?: number;
  /** The stations of each trace of the gather in sight. */
  readonly spread?: BySide<Int32Array>;
}

export const usePlace = createViewStore<Place>(() => ({ direction: 'inline', stations: {} }));

export function useBin(grid: BinGrid): number {
  return usePlace((place) => place.bin) ?? middleBin(grid);
}

export function showBin(bin: number): void {
  usePlace.setState({ bin, point: undefined });
}

/** Without the grid of bins, as while the survey's files are away, only images follow. */
export function showPoint(grid: BinGrid | undefined, point: Point): void {
  usePlace.setState({ point, ...(grid && { bin: nearestTo(grid, point) }) });
}

export function showStation(side: Side, index: number): void {
  usePlace.setState(({ stations }) => ({ stations: { ...stations, [side]: index } }));
}

useWorkbench.subscribe(
  ({ station }, before) => station && station !== before.station && showStation(station.side, station.index),
);

/** By default the middle one. */
export function useStation(side: Side): number {
  const { count } = useProject().stations[side];
  return usePlace((place) => place.stations[side]) ?? count >> 1;
}

/** The line through the bin, and a function that moves the bin onto another. */
export function useLine(grid: BinGrid): { line: BinLine; onChange: (line: BinLine) => void } {
  const bin = useBin(grid);
  const direction = usePlace((place) => place.direction);
  const onChange = (line: BinLine): void => {
    const crossing = lineThrough(grid, bin, line.kind === 'inline' ? 'crossline' : 'inline');
    usePlace.setState({
      direction: line.kind,
      point: undefined,
      bin: line.kind === direction ? binOnLine(grid, line, crossing.index) : bin,
    });
  };
  return { line: lineThrough(grid, bin, direction), onChange };
}

/** In seconds; by default the middle of the record. */
export function useSliceTime(): number {
  const { start, interval, samples } = useProject().project.time;
  return usePlace((place) => place.time) ?? start + (samples >> 1) * interval;
}
