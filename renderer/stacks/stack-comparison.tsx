import { Rows2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { StackKind } from '../../core/moveout/stack.ts';
import { Segmented, Toggle } from '../controls/buttons.tsx';
import { Checkbox } from '../controls/fields.tsx';
import { ToolbarDivider, View } from '../controls/layout.tsx';
import { BeforeAfter } from '../seismic/before-after.tsx';
import { LineControls, lineThrough, middleBin, WithBinGrid, type BinGrid } from '../seismic/bin-grid.tsx';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { Stepper } from '../seismic/stepper.tsx';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { useWorkbench } from '../state/store.ts';
import { STACK_NAMES, StackPanes } from './stack-panes.tsx';
import { useStacks } from './stack-store.ts';

const KINDS = Object.entries(STACK_NAMES).map(([value, label]) => ({ value: value as StackKind, label }));

interface Pair {
  readonly before: number;
  readonly after: number;
}

function Comparison({ grid, before, after }: Pair & { grid: BinGrid }): ReactNode {
  const {
    by,
    page,
    balanced,
    showing,
    withDifference,
    inRows,
    display,
    line = lineThrough(grid, middleBin(grid)),
  } = useStacks();
  const revision = useWorkbench((state) => state.revision);
  const stacks = useCall('stackPair', { by, before, after, line, page, balanced }, revision);
  const pages = stacks.input?.by === by ? (stacks.data?.pages ?? 1) : 1;
  const set = useStacks.setState;
  const toolbar = (
    <>
      <Segmented label="Stack by" value={by} options={KINDS} onChange={(chosen) => set({ by: chosen, page: 0 })} />
      {by === 'cmp' && <LineControls grid={grid} line={line} onChange={(chosen) => set({ line: chosen })} />}
      {pages > 1 && (
        <Stepper
          noun="part"
          count={pages}
          place={page}
          nameAt={(at) => `${at + 1} of ${pages}`}
          onChange={(at) => set({ page: at })}
        />
      )}
      <Checkbox label="AGC before stack" value={balanced} onChange={(on) => set({ balanced: on })} />
      <ToolbarDivider />
      <BeforeAfter value={showing} disabled={before === after} onChange={(chosen) => set({ showing: chosen })} />
      <Toggle
        label="Difference"
        disabled={before === after}
        value={withDifference}
        onChange={(on) => set({ withDifference: on })}
      />
      <Toggle icon={Rows2} label="One above another" value={inRows} onChange={(on) => set({ inRows: on })} />
      <ToolbarDivider />
      <DisplayControls display={display} onChange={(chosen) => set({ display: chosen })} />
    </>
  );
  const progress = stacks.progress ? `${stacks.progress.label} ${Math.round(100 * stacks.progress.fraction)}%` : '';
  return (
    <View toolbar={toolbar}>
      {stacks.data && stacks.input ? (
        <StackPanes
          grid={grid}
          stacks={stacks.data}
          of={{ ...stacks.input, line: stacks.input.line! }}
          progress={stacks.loading ? progress : undefined}
        />
      ) : (
        <Pending call={stacks} />
      )}
    </View>
  );
}

/** The stacks of two iterations and their difference, with its own toolbar. */
export function StackComparison(pair: Pair): ReactNode {
  return <WithBinGrid>{(grid) => <Comparison grid={grid} {...pair} />}</WithBinGrid>;
}
