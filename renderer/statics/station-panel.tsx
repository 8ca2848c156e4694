import { ChevronLeft, ChevronRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import type { BySide } from '../../core/survey/survey.ts';
import { IconButton } from '../controls/buttons.tsx';
import { Facts } from '../controls/facts.tsx';

import { capitalise, formatCount, formatMs, formatNumber } from '../controls/format.ts';
import { Callout } from '../controls/messages.tsx';
import { useKeys } from '../controls/use-keys.ts';
import { StationEdits } from '../editing/station-edits.tsx';
import { useCall } from '../service/use-call.ts';

import { useProject } from '../state/project.ts';
import { selectStation, useWorkbench, type StationChoice } from '../state/store.ts';
import { flagsOf } from './flags.ts';
import { BOTH_SIDES, SIDE_NAMES, type IterationData } from './side-figures.ts';
import './statics.css';

/** The selected stations, and what can be done to them. */
export function StationPanel(): ReactNode {
  const station = useWorkbench((state) => state.station);
  const marked = useWorkbench((state) => state.marked);
  return station ? <SelectedStation station={station} /> : marked && <MarkedStations marked={marked} />;
}

function MarkedStations({ marked }: { marked: BySide<readonly number[]> }): ReactNode {
  const { data } = useCall('iteration', { id: useWorkbench((state) => state.iteration) });
  const counts = BOTH_SIDES.filter((side) => marked[side].length > 0).map((side) =>
    formatCount(marked[side].length, side),
  );
  return (
    <section className="station-panel stack padded" aria-label="Selected stations">
      <header className="row">
        <h2 className="grow ellipsis">{counts.join(', ')}</h2>
        <IconButton icon={X} label="Select no station" onClick={() => selectStation(undefined)} />
      </header>
      {data && <StationEdits stations={marked} iteration={data} />}
    </section>
  );
}

function SelectedStation({ station }: { station: StationChoice }): ReactNode {
  const { side, index } = station;
  const { ids } = useProject().stations[side];
  const { data } = useCall('iteration', { id: useWorkbench((state) => state.iteration) });
  const step = (by: number): void => selectStation({ side, index: clamp(index + by, 0, ids.length - 1) });
  useKeys({ '[': () => step(-1), ']': () => step(1) });
  return (
    <section className="station-panel stack padded" aria-label="Selected station">
      <header className="row">
        <h2 className="grow ellipsis">
          <span className={side}>{SIDE_NAMES[side]}</span> {ids[index]}
        </h2>
        <IconButton icon={ChevronLeft} label="Previous station ( [ )" disabled={index === 0} onClick={() => step(-1)} />
        <IconButton
          icon={ChevronRight}
          label="Next station ( ] )"
          disabled={index === ids.length - 1}
          onClick={() => step(1)}
        />
        <IconButton icon={X} label="Select no station" onClick={() => selectStation(undefined)} />
      </header>
      {data && <StationEdits key={`${side}${index}`} stations={{ [side]: [index] }} iteration={data} />}
      {data && <StationFacts station={station} iteration={data} />}
    </section>
  );
}

interface StationProps {
  readonly station: StationChoice;
  readonly iteration: IterationData;
}

function StationFacts({ station: { side, index }, iteration }: StationProps): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const { x, y, z, depth, fold } = stations[side];
  const length = (metres: number): string => `${formatNumber(metres * perMetre, 1)} ${unit}`;
  const parts =
    iteration.parts.length > 1 ? [...iteration.parts, { name: 'total', values: iteration.corrections.statics }] : [];
  const trust = iteration.trust?.[side];
  return (
    <>
      {flagsOf(trust?.flags[index] ?? 0, iteration.corrections.polarity[side][index]).map(({ name, advice }) => (
        <Callout key={name} tone="warning">
          <b>{name}</b> {advice}
        </Callout>
      ))}
      <Facts
        facts={{
          ...Object.fromEntries(
            parts.map(({ name, values }) => [`${capitalise(name)} static`, `${formatMs(values[side][index])} ms`]),
          ),
          Uncertainty: trust && `± ${formatMs(trust.uncertainty[index])} ms`,
          Quality: trust && formatNumber(trust.quality[index], 2),
          Fold: (trust?.fold ?? fold)[index],
          'x, y': `${[x, y].map((values) => formatNumber(values[index] * perMetre)).join(', ')} ${unit}`,
          'Surface elevation': length(z[index] + depth[index]),
          ...(depth[index] !== 0 && { 'Buried by': length(depth[index]), 'Its own elevation': length(z[index]) }),
          ...iteration.datumFacts,
        }}
      />
    </>
  );
}
