import type { ReactNode } from 'react';
import { TextInput } from '../controls/fields.tsx';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import type { StationChoice, StationTables } from '../state/store.ts';
import { BOTH_SIDES } from './side-figures.ts';

/** By its id, after an S or an R if both sides have that id. */
function stationNamed(stations: StationTables, text: string): StationChoice | undefined {
  const typed = text.trim().toLowerCase();
  const tries = [
    ...BOTH_SIDES.map((side) => ({ side, id: typed })),
    ...BOTH_SIDES.filter((side) => typed[0] === side[0]).map((side) => ({ side, id: typed.slice(1).trim() })),
  ];
  return tries
    .map(({ side, id }) => ({ side, index: stations[side].ids.findIndex((each) => each.toLowerCase() === id) }))
    .find(({ index }) => index >= 0);
}

export function FindStation(): ReactNode {
  const { stations } = useProject();
  return (
    <TextInput
      aria-label="Find a station"
      className="find-station"
      placeholder="Find a station"
      title={`Type its id, such as R ${stations.receiver.ids[0]}`}
      value=""
      faultOf={(text) => (text.trim() === '' || stationNamed(stations, text) ? undefined : 'No station has this id.')}
      onChange={(text) => {
        const station = stationNamed(stations, text);
        if (station) openStation(station);
      }}
    />
  );
}
