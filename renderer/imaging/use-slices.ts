import { middleBin } from '../seismic/bin-grid.tsx';
import { pointOf } from '../seismic/nearest.ts';
import { useCall } from '../service/use-call.ts';
import { showPoint, usePlace } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { slicesInSight, type SliceChoice } from './places.ts';
import { setImaging, useImaging, type Run } from './settings.ts';

export interface Slices extends ReturnType<typeof slicesInSight> {
  /** Goes to another place of one of them, and takes the other views along. */
  readonly goTo: (choice: SliceChoice, place: number) => void;
}

export function useSlices(run: Run | undefined): Slices | undefined {
  const { project, is3d } = useProject();
  const grid = useCall('binGrid', project.surveyFault ? undefined : {}).data;
  const { section, record } = useImaging();
  const { bin, direction, point = grid && pointOf(grid, bin ?? middleBin(grid)) } = usePlace();
  const goTo: Slices['goTo'] = ({ pointAt }, place) =>
    pointAt ? showPoint(grid, pointAt(place)) : setImaging({ record: place });
  return run && { ...slicesInSight(run, { section, record, direction, point, is3d }), goTo };
}
