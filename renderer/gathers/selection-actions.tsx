import { CornerDownRight } from 'lucide-react';
import type { ReactNode } from 'react';
import type { GatherChoice } from '../../core/views/gather.ts';
import { Button } from '../controls/buttons.tsx';
import { useKeys } from '../controls/use-keys.ts';
import { makeEdit } from '../editing/edits.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { GATHER_NAMES, showGather } from './gather-store.ts';

/** Leads from a clicked trace to its station's own gather. */
export function OpenSelected({ choice }: { choice: GatherChoice }): ReactNode {
  const station = useWorkbench((state) => state.station);
  const { stations } = useProject();
  const open = (): void => station && showGather(station.side, station.index);
  useKeys({ g: open, G: open });
  if (!station || (station.side === choice.kind && station.index === choice.key)) return null;
  return (
    <Button variant="quiet" icon={CornerDownRight} title="Open the selected station's gather (G)" onClick={open}>
      {GATHER_NAMES[station.side]} {stations[station.side].ids[station.index]}
    </Button>
  );
}

/** For the clicked trace alone. `factor` is what it has now. */
export function TraceActions({
  trace,
  factor,
  choice,
}: {
  trace: number;
  factor: number;
  choice: GatherChoice;
}): ReactNode {
  const kill = (): void =>
    makeEdit({ traces: [trace], action: factor === 0 ? 'include' : 'exclude' }, [choice.kind, choice.key]);
  const flip = (): void => makeEdit({ traces: [trace], action: 'flip' }, [choice.kind, choice.key]);
  useKeys({ k: kill, K: kill, r: flip, R: flip });
  return (
    <>
      <Button title={`Trace ${trace + 1} alone (K)`} onClick={kill}>
        {factor === 0 ? 'Restore trace' : 'Kill trace'}
      </Button>
      <Button
        title={`Reverse trace ${trace + 1} alone (R)`}
        aria-pressed={factor < 0}
        disabled={factor === 0}
        onClick={flip}
      >
        Flip trace
      </Button>
    </>
  );
}
