import { useMemo } from 'react';
import { useCall, type Loaded } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { BOTH_SIDES, sideFigures, type SideFigures } from './side-figures.ts';

/** An iteration, and the figures of its sources and its receivers in that order. */
export function useFigures(id: number | undefined): Loaded<'iteration'> & { sides?: SideFigures[] } {
  const { stations, unit, perMetre, is3d } = useProject();
  const loaded = useCall('iteration', id === undefined ? undefined : { id });
  const { data } = loaded;
  const sides = useMemo(
    () => data && BOTH_SIDES.map((side) => sideFigures({ stations, unit, perMetre, is3d }, data, side)),
    [data, stations, unit, perMetre, is3d],
  );
  return { ...loaded, sides };
}
