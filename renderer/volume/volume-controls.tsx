import { Slice } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Segmented, Toggle } from '../controls/buttons.tsx';
import { Checkbox, Select, Slider } from '../controls/fields.tsx';
import { ToolbarDivider } from '../controls/layout.tsx';
import { Popover } from '../controls/overlays.tsx';
import { useKeys } from '../controls/use-keys.ts';
import { formatValue } from '../seismic/axes.ts';
import { DisplayControls } from '../seismic/display-controls.tsx';
import { LengthField } from '../seismic/length-field.tsx';
import { setPrestackDisplay, usePrestackDisplay } from '../seismic/view-store.ts';
import type { Annotations } from './annotations.ts';
import { AXES, cellAt, valueAt, type Triple } from './space.ts';
import { moveSlice, useVolume, withEntry } from './volume-store.ts';

const CONTENTS = [
  { value: 'input', label: 'Input' },
  { value: 'reference', label: 'Reference' },
  { value: 'corrected', label: 'Corrected' },
] as const;
const BUDGETS = [8, 32, 128, 384].map((value) => ({ value, label: `${value} MB` }));

const set = useVolume.setState;

export interface SliceLayout extends Pick<Annotations, 'space' | 'axes'> {
  readonly shares: Triple<number>;
}

function SliceControls({ space, axes, shares }: SliceLayout): ReactNode {
  const hidden = useVolume((state) => state.hidden);
  return AXES.map((axis) => {
    const { name, unit, scale } = axes[axis];
    const shareOf = (cell: number): number => (cell + 0.5) / space[axis].count;
    return (
      <div key={axis} className="volume-slice-row">
        <Checkbox
          label={name}
          value={!hidden[axis]}
          onChange={(shown) => set({ hidden: withEntry(hidden, axis, !shown) })}
        />
        <Slider
          label={`${name} slice`}
          hideLabel
          width={200}
          min={0}
          max={Math.max(1, space[axis].count - 1)}
          value={cellAt(space[axis], shares[axis])}
          format={(cell) => `${formatValue(scale * valueAt(space[axis], shareOf(cell)))} ${unit}`}
          onChange={(cell) => moveSlice(axis, shareOf(cell))}
        />
      </div>
    );
  });
}

export function VolumeControls({ layout }: { layout?: SliceLayout }): ReactNode {
  const { content, megabytes, withCloud, opacity, withStatics, withCheops, velocity } = useVolume();
  const flip = (): void => set({ content: content === 'input' ? 'corrected' : 'input' });
  useKeys({ f: flip, F: flip });
  return (
    <>
      <Segmented label="Traces" value={content} options={CONTENTS} onChange={(chosen) => set({ content: chosen })} />
      <Popover trigger={<Button icon={Slice}>Slices</Button>}>
        {layout && <SliceControls {...layout} />}
        <Select
          label="Memory budget"
          value={megabytes}
          options={BUDGETS}
          onChange={(chosen) => set({ megabytes: chosen })}
        />
      </Popover>
      <Toggle
        label="Volume"
        title="Shows strong amplitudes throughout the volume"
        value={withCloud}
        onChange={(on) => set({ withCloud: on })}
      />
      {withCloud && (
        <Slider
          label="Opacity"
          hideLabel
          width={60}
          min={0.05}
          max={1}
          step={0.05}
          value={opacity}
          onChange={(share) => set({ opacity: share })}
        />
      )}
      <Toggle label="Statics" value={withStatics} onChange={(on) => set({ withStatics: on })} />
      <Toggle
        label="Cheops"
        title="Click a slice for the traveltime surface of a scatterpoint"
        value={withCheops}
        onChange={(on) => set({ withCheops: on })}
      />
      {withCheops && (
        <LengthField label="Velocity" perSecond value={velocity} onChange={(typed) => set({ velocity: typed })} />
      )}
      <ToolbarDivider />
      <DisplayControls densityOnly display={usePrestackDisplay()} onChange={setPrestackDisplay} />
    </>
  );
}
