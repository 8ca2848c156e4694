import { useMemo } from 'react';
import { useCall, type Loaded } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { BOTH_SIDES, partShown, sideFigures, type SideFigures } from './side-figures.ts';
import { useStaticsSettings, type PartChoice } from './statics-settings.ts';

/** An iteration, and the figures of its sources and its receivers in that order: by default, for the chosen part. */
export function useFigures(id: number | undefined, part?: PartChoice): Loaded<'iteration'> & { sides?: SideFigures[] } {
  const { stations, unit, perMetre, is3d } = useProject();
  const { part: chosen, axis } = useStaticsSettings();
  const loaded = useCall('iteration', id === undefined ? undefined : { id });
  const { data } = loaded;
  const sides = useMemo(
    () =>
      data &&
      BOTH_SIDES.map((side) =>
        sideFigures(
          { stations, unit, perMetre, is3d },
          data,
          side,
          part ?? partShown(data, chosen),
          axis === 'station',
        ),
      ),
    [data, stations, unit, perMetre, is3d, part, chosen, axis],
  );
  return { ...loaded, sides };
}
