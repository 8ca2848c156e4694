import type { ReactNode } from 'react';
import { placesNamed } from '../../core/base/id-ranges.ts';
import type { Side } from '../../core/survey/survey.ts';
import { TextInput } from '../controls/fields.tsx';
import { openStation } from '../state/navigation.ts';
import { useProject } from '../state/project.ts';
import { markStations, type StationTables } from '../state/store.ts';
import { BOTH_SIDES } from './side-figures.ts';

/** By their ids, after an S or an R if both sides have them. */
function stationsNamed(stations: StationTables, text: string): { side: Side; places: number[] } | undefined {
  const typed = text.trim().toLowerCase();
  const tries = [
    ...BOTH_SIDES.map((side) => ({ side, ids: typed })),
    ...BOTH_SIDES.filter((side) => typed[0] === side[0]).map((side) => ({ side, ids: typed.slice(1) })),
  ];
  return tries
    .map(({ side, ids }) => ({ side, places: placesNamed(stations[side].ids, ids) ?? [] }))
    .find(({ places }) => places.length > 0);
}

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
        if (found?.places.length === 1) openStation({ side: found.side, index: found.places[0] });
        else if (found) markStations({ [found.side]: found.places });
      }}
    />
  );
}
