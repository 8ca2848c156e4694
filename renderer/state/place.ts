// The one place that gathers, stacks, velocities, the 3D view and the base map all look at.
import type { BySide } from '../../core/survey/survey.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import { binOnLine, lineThrough, middleBin, type BinGrid } from '../seismic/bin-grid.tsx';
import { createViewStore } from '../seismic/view-store.ts';
import { useProject } from './project.ts';

interface Place {
  /** By default the middle one. It may be empty. */
  readonly bin?: number;
  /** Of the line through the bin. */
  readonly direction: BinLine['kind'];
  /** Of time slices, in seconds. */
  readonly time?: number;
  /** The stations of each trace of the gather in sight. */
  readonly spread?: BySide<Int32Array>;
}

export const usePlace = createViewStore<Place>(() => ({ direction: 'inline' }));

export function useBin(grid: BinGrid): number {
  return usePlace((place) => place.bin) ?? middleBin(grid);
}

export function showBin(bin: number): void {
  usePlace.setState({ bin });
}

/** The line through the bin, and a function that moves the bin onto another. */
export function useLine(grid: BinGrid): { line: BinLine; onChange: (line: BinLine) => void } {
  const bin = useBin(grid);
  const direction = usePlace((place) => place.direction);
  const onChange = (line: BinLine): void => {
    const crossing = lineThrough(grid, bin, line.kind === 'inline' ? 'crossline' : 'inline');
    usePlace.setState({
      direction: line.kind,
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
