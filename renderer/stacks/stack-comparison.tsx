import { Download, Rows2, Settings2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { StackKind } from '../../core/moveout/stack.ts';
import { isSettled } from '../../core/processing/flow.ts';
import type { CallInput } from '../../core/workbench/service/protocol.ts';
import { Button, IconButton, Segmented, Toggle } from '../controls/buttons.tsx';
import { Checkbox, NumberField } from '../controls/fields.tsx';
import { formatCount } from '../controls/format.ts';
import { ToolbarDivider, View } from '../controls/layout.tsx';
import { Popover } from '../controls/overlays.tsx';
import { chooseSavePath } from '../files/choose.ts';
import { withoutExtension } from '../files/paths.ts';
import { savedFlow } from '../processing/draft.ts';
import { BeforeAfter } from '../seismic/before-after.tsx';
import { LineControls, WithBinGrid, type BinGrid } from '../seismic/bin-grid.tsx';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { Stepper } from '../seismic/stepper.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { attempt, notify } from '../state/notices.ts';
import { useLine, useSliceTime } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { STACK_NAMES, StackPanes } from './stack-panes.tsx';
import { useStacks } from './stack-store.ts';
import { TimeSlicePanes, TimeStepper } from './time-slices.tsx';

const KINDS = Object.entries(STACK_NAMES).map(([value, label]) => ({ value: value as StackKind, label }));
const CUTS = [
  { value: 'line', label: 'Line' },
  { value: 'time', label: 'Time slice' },
] as const;

const set = useStacks.setState;

interface Pair {
  readonly before: number;
  readonly after: number;
}

async function exportStack(project: string, stack: Omit<CallInput<'exportStack'>, 'path'>): Promise<void> {
  const iteration = stack[stack.which];
  const path = await chooseSavePath({
    title: `Export the stack of iteration ${iteration}`,
    suggested: `${withoutExtension(project)}-${iteration}-${stack.by}-stack.sgy`,
    filters: [{ name: 'SEG-Y', extensions: ['sgy', 'segy'] }],
  });
  if (path)
    notify('good', `Wrote ${path}: ${formatCount(await call('exportStack', { ...stack, path }), 'stacked trace')}.`);
}

function Comparison({ grid, before, after }: Pair & { grid: BinGrid }): ReactNode {
  const { project, is3d, unit, perMetre } = useProject();
  const { by, cut, page, balanced, oneDatum, datum, showing, withDifference, inRows, pickingHorizon, display } =
    useStacks();
  const lines = useLine(grid);
  const time = useSliceTime();
  const revision = useWorkbench((state) => state.revision);
  const pair = { before, after, balanced, oneDatum };
  const hasFlow = isSettled(savedFlow(project.iterations, after));
  const sliced = is3d && by === 'cmp' && cut === 'time';
  const stacks = useCall(
    'stackPair',
    sliced ? undefined : { ...pair, by, page, line: by === 'cmp' ? lines.line : undefined },
    revision,
  );
  const slices = useQueuedCall('timeSlices', sliced ? { ...pair, time } : undefined, revision);
  const pages = stacks.input?.by === by ? (stacks.data?.pages ?? 1) : 1;

  const toolbar = (
    <>
      <Segmented label="Stack by" value={by} options={KINDS} onChange={(chosen) => set({ by: chosen, page: 0 })} />
      {is3d && by === 'cmp' && (
        <Segmented label="Cut" value={cut} options={CUTS} onChange={(chosen) => set({ cut: chosen })} />
      )}
      {sliced ? <TimeStepper slices={slices} time={time} /> : by === 'cmp' && <LineControls grid={grid} {...lines} />}
      {pages > 1 && (
        <Stepper
          noun="part"
          count={pages}
          place={page}
          nameAt={(at) => `${at + 1} of ${pages}`}
          onChange={(at) => set({ page: at })}
        />
      )}
      <Popover trigger={<Button icon={Settings2}>Stacking</Button>}>
        <Checkbox
          label="AGC before stack"
          disabled={hasFlow}
          value={balanced && !hasFlow}
          onChange={(on) => set({ balanced: on })}
        />
        <Checkbox label="Before and after on one datum" value={oneDatum} onChange={(on) => set({ oneDatum: on })} />
        <NumberField
          label="Export on a flat datum at"
          unit={unit}
          placeholder="its own"
          width={70}
          value={datum && datum * perMetre}
          onChange={(typed) => set({ datum: typed / perMetre })}
          onClear={() => set({ datum: undefined })}
        />
        <p className="muted">
          Velocities and the mute are picked in the Velocity view.{' '}
          {hasFlow && 'The gain is set in the Processing view.'}
        </p>
      </Popover>
      <Toggle
        label="Horizon"
        title="Pick a horizon for the next solve's window to follow"
        disabled={by !== 'cmp' || sliced}
        value={pickingHorizon}
        onChange={(on) => set({ pickingHorizon: on })}
      />
      <IconButton
        icon={Download}
        label="Export the stack as SEG-Y"
        onClick={() =>
          attempt(exportStack(project.path, { ...pair, by, datum, which: showing === 'before' ? 'before' : 'after' }))
        }
      />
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
      <DisplayControls densityOnly={sliced} display={display} onChange={(chosen) => set({ display: chosen })} />
    </>
  );
  return (
    <View toolbar={toolbar}>
      {sliced ? <TimeSlicePanes grid={grid} slices={slices} /> : <StackPanes grid={grid} stacks={stacks} />}
    </View>
  );
}

/** The stacks of two iterations and their difference, with its own toolbar. */
export function StackComparison(pair: Pair): ReactNode {
  return <WithBinGrid>{(grid) => <Comparison grid={grid} {...pair} />}</WithBinGrid>;
}
