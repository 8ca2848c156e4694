import type { ReactNode } from 'react';
import type { CallInput } from '../../core/workbench/service/protocol.ts';
import { lineAxisTitle, numbersOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { Pending } from '../service/pending.tsx';
import { VELOCITY_NOTES } from '../stacks/compared-panes.tsx';
import { useStacks } from '../stacks/stack-store.ts';
import { useWorkbench } from '../state/store.ts';

export function StackPane({ grid, of }: { grid: BinGrid; of: CallInput<'flowStack'> }): ReactNode {
  const display = useStacks((state) => state.display);
  const stacked = useQueuedCall(
    'flowStack',
    of,
    useWorkbench((state) => state.revision),
  );
  if (!stacked.data) return <Pending call={stacked} />;
  const { stack, origin, warning } = stacked.data;
  const line = stacked.input!.line!;
  return (
    <SeismicPanel
      title="Stack"
      note={warning ?? VELOCITY_NOTES[origin]}
      data={stack}
      display={display}
      stale={stacked.loading}
      across={{ title: lineAxisTitle(grid, line), values: numbersOnLine(grid, line, stack.keys) }}
    />
  );
}
