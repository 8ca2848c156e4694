import type { ReactNode } from 'react';
import { TextInput } from '../controls/fields.tsx';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { markStations } from '../state/store.ts';
import { BOTH_SIDES } from './side-figures.ts';
import { stationsNamed } from './stations-named.ts';

export function FindStation(): ReactNode {
  const { stations } = useProject();
  const { ids } = stations.receiver;
  return (
    <TextInput
      aria-label="Find a station"
      className="find-station"
      placeholder="Find stations"
      title={`Type an id such as R ${ids[0]}, or a range such as R ${ids[0]}-${ids[4] ?? ids.at(-1)}`}
      value=""
      faultOf={(text) => (text.trim() === '' || stationsNamed(stations, text) ? undefined : 'No station has this id.')}
      onChange={(text) => {
        const found = stationsNamed(stations, text);
        const all = BOTH_SIDES.flatMap((side) => found?.[side].map((index) => ({ side, index })) ?? []);
        if (all.length === 1) openStation(all[0]);
        else if (found) markStations(found);
      }}
    />
  );
}
