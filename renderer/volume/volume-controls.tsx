import { Slice } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Segmented, Toggle } from '../controls/buttons.tsx';
import { Checkbox, Select, Slider } from '../controls/fields.tsx';
import { ToolbarDivider } from '../controls/layout.tsx';
import { Popover } from '../controls/overlays.tsx';
import { useKeys } from '../controls/use-keys.ts';

import { DisplayControls } from '../seismic/display-controls.tsx';
import { LengthField } from '../seismic/length-field.tsx';
import { setPrestackDisplay, usePrestackDisplay } from '../seismic/view-store.ts';
import { useProject } from '../state/project.ts';
import type { Annotations } from './annotations.ts';
import { AXES, cellAt, placeText, type Axis, type Triple } from './space.ts';
import { useVolume, withEntry } from './volume-store.ts';

const CONTENTS = [
  { value: 'input', label: 'Input' },
  { value: 'reference', label: 'Reference' },
  { value: 'corrected', label: 'Corrected' },
] as const;
const STACKS = [
  { value: 'input', label: 'Before' },
  { value: 'corrected', label: 'After' },
] as const;
const FORMS = [
  { value: 'cube', label: 'Stacked' },
  { value: 'prestack', label: 'Prestack' },
] as const;
const BUDGETS = [8, 32, 128, 384].map((value) => ({ value, label: `${value} MB` }));

const set = useVolume.setState;

export interface SliceLayout extends Pick<Annotations, 'space' | 'axes'> {
  readonly shares: Triple<number>;
  readonly move: (axis: Axis, share: number) => void;
}

function SliceControls({ space, axes, shares, move }: SliceLayout): ReactNode {
  const hidden = useVolume((state) => state.hidden);
  return AXES.map((axis) => {
    const { name } = axes[axis];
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
          format={(cell) => placeText(space[axis], axes[axis], shareOf(cell))}
          onChange={(cell) => move(axis, shareOf(cell))}
        />
      </div>
    );
  });
}

/** `children` stand after the choice of form. */
export function VolumeControls({
  layout,
  stacked,
  children,
}: {
  layout?: SliceLayout;
  stacked?: boolean;
  children?: ReactNode;
}): ReactNode {
  const { is3d } = useProject();
  const { form, content, megabytes, withCloud, opacity, withStatics, withModel, withCheops, velocity } = useVolume();
  const flip = (): void => set({ content: content === 'input' ? 'corrected' : 'input' });
  useKeys({ f: flip, F: flip });
  return (
    <>
      {is3d && <Segmented label="Form" value={form} options={FORMS} onChange={(chosen) => set({ form: chosen })} />}
      {children}
      <Segmented
        label="Traces"
        value={stacked && content === 'reference' ? 'corrected' : content}
        options={stacked ? STACKS : CONTENTS}
        onChange={(chosen) => set({ content: chosen })}
      />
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
      {stacked ? (
        <Toggle
          label="Near surface"
          title="The surface and the base of each layer, where first breaks gave a model"
          value={withModel}
          onChange={(on) => set({ withModel: on })}
        />
      ) : (
        <Toggle
          label="Cheops"
          title="Click a slice for the traveltime surface of a scatterpoint"
          value={withCheops}
          onChange={(on) => set({ withCheops: on })}
        />
      )}
      {withCheops && !stacked && (
        <LengthField label="Velocity" perSecond value={velocity} onChange={(typed) => set({ velocity: typed })} />
      )}
      <ToolbarDivider />
      <DisplayControls densityOnly display={usePrestackDisplay()} onChange={setPrestackDisplay} />
    </>
  );
}
