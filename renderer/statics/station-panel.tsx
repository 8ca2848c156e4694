import { ChevronLeft, ChevronRight, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { clamp } from '../../core/base/numbers.ts';
import type { CallInput } from '../../core/workbench/protocol.ts';
import { Button, IconButton } from '../controls/buttons.tsx';
import { Facts } from '../controls/facts.tsx';
import { NumberField } from '../controls/fields.tsx';
import { formatMs, formatNumber } from '../controls/format.ts';
import { Callout } from '../controls/messages.tsx';
import { useKeys } from '../controls/use-keys.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { showNewIteration, useProject } from '../state/project.ts';
import { selectStation, useWorkbench, type StationChoice } from '../state/store.ts';
import { flagsOf } from './flags.ts';
import { SIDE_NAMES, type IterationData } from './side-figures.ts';
import './statics.css';

/** The selected station, and what can be done to it. */
export function StationPanel(): ReactNode {
  const station = useWorkbench((state) => state.station);
  return station && <SelectedStation station={station} />;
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
      {data && <StationFacts station={station} iteration={data} />}
      {data && <StationEdits key={`${side}${index}`} station={station} iteration={data} />}
    </section>
  );
}

interface StationProps {
  readonly station: StationChoice;
  readonly iteration: IterationData;
}

function StationFacts({ station: { side, index }, iteration }: StationProps): ReactNode {
  const { stations, unit, perMetre } = useProject();
  const { x, y, z, fold } = stations[side];
  const trust = iteration.trust?.[side];
  return (
    <>
      <Facts
        facts={{
          'x, y, z': `${[x, y, z].map((values) => formatNumber(values[index] * perMetre)).join(', ')} ${unit}`,
          Fold: (trust?.fold ?? fold)[index],
          Quality: trust && formatNumber(trust.quality[index], 2),
          Uncertainty: trust && `± ${formatMs(trust.uncertainty[index])} ms`,
        }}
      />
      {flagsOf(trust?.flags[index] ?? 0, iteration.corrections.polarity[side][index]).map(({ name, advice }) => (
        <Callout key={name} tone="warning">
          <b>{name}</b> {advice}
        </Callout>
      ))}
    </>
  );
}

function StationEdits({ station: { side, index }, iteration: { id, corrections } }: StationProps): ReactNode {
  // While the next iteration loads, an edit would branch from the one before it.
  const disabled = useWorkbench((state) => state.project?.readOnly === true || state.iteration !== id);
  const staticMs = Number((1000 * corrections.statics[side][index]).toFixed(2));
  const polarity = corrections.polarity[side][index];
  const edit = (action: CallInput<'editStation'>['action'], value?: number): void =>
    attempt(showNewIteration(call('editStation', { parent: id, side, station: index, action, staticMs: value })));
  return (
    <>
      <div className="static-field">
        <NumberField
          label="Static"
          unit="ms"
          width={72}
          value={staticMs}
          disabled={disabled}
          onChange={(value) => edit('set', value)}
        />
      </div>
      <div className="station-edits row" title="Each edit becomes a new iteration.">
        <Button disabled={disabled || staticMs === 0} onClick={() => edit('zero')}>
          Zero
        </Button>
        <Button disabled={disabled || polarity === 0} aria-pressed={polarity < 0} onClick={() => edit('flip')}>
          Flip
        </Button>
        <Button disabled={disabled} onClick={() => edit(polarity === 0 ? 'include' : 'exclude')}>
          {polarity === 0 ? 'Include' : 'Exclude'}
        </Button>
      </div>
    </>
  );
}
