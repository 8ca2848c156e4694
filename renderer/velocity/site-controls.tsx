import { Settings2, SkipBack, SkipForward } from 'lucide-react';
import type { ReactNode } from 'react';
import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import { Button, IconButton, Segmented, Toggle } from '../controls/buttons.tsx';
import { NumberField, Select } from '../controls/fields.tsx';
import { Popover } from '../controls/overlays.tsx';
import { useKeys } from '../controls/use-keys.ts';
import { binName, placeOfKey, type BinGrid } from '../seismic/bin-grid.tsx';
import { LengthField } from '../seismic/length-field.tsx';
import { Stepper } from '../seismic/stepper.tsx';
import { showBin } from '../state/place.ts';
import { binOf } from './site.ts';
import { useVelocity, useVelocityOn } from './velocity-store.ts';

const KINDS = [
  { value: 'cmp', label: 'CMP' },
  { value: 'csp', label: 'CSP' },
] as const;

const THIRD_PANES = [
  { value: 'rms', label: 'Rms section' },
  { value: 'interval', label: 'Interval section' },
  { value: 'stacks', label: 'Small stacks' },
  { value: '', label: 'No section' },
] as const;

const set = useVelocity.setState;

function ScanSettings({ grid }: { grid: BinGrid }): ReactNode {
  const { kind, margin, aperture, slowest, fastest, stretch } = useVelocityOn(grid);
  return (
    <Popover trigger={<Button icon={Settings2}>Scan</Button>}>
      {kind === 'cmp' ? (
        <NumberField
          label="Supergather"
          unit="bins each way"
          integer
          min={0}
          max={20}
          value={margin}
          onChange={(bins) => set({ margin: bins })}
        />
      ) : (
        <LengthField label="Aperture" value={aperture} onChange={(metres) => set({ aperture: metres })} />
      )}
      <LengthField label="Slowest" perSecond value={slowest} onChange={(velocity) => set({ slowest: velocity })} />
      <LengthField label="Fastest" perSecond value={fastest} onChange={(velocity) => set({ fastest: velocity })} />
      <NumberField
        label="Stretch mute"
        unit="%"
        min={1}
        max={1000}
        value={stretch}
        onChange={(percent) => set({ stretch: percent })}
      />
    </Popover>
  );
}

/** Chooses where velocities are analysed, and how. */
export function SiteControls({ grid, bin, field }: { grid: BinGrid; bin: number; field: VelocityField }): ReactNode {
  const { kind, third, pickingMute } = useVelocity();
  const { occupied } = grid;
  const picked = field.map((each) => binOf(grid, each)).sort((a, b) => a - b);
  const [previous, next] = [picked.findLast((other) => other < bin), picked.find((other) => other > bin)];
  const goTo = (other?: number) => () => showBin(other ?? bin);
  useKeys({ PageUp: goTo(previous), PageDown: goTo(next) });
  return (
    <>
      <Segmented label="Gather" value={kind} options={KINDS} onChange={(chosen) => set({ kind: chosen })} />
      <span className="stepper">
        <IconButton
          icon={SkipBack}
          label="Previous picked location"
          disabled={previous === undefined}
          onClick={goTo(previous)}
        />
        <Stepper
          noun="bin"
          count={occupied.length}
          place={placeOfKey(occupied, bin)}
          nameAt={(at) => binName(grid, occupied[at])}
          onChange={(at) => showBin(occupied[at])}
        />
        <IconButton
          icon={SkipForward}
          label="Next picked location"
          disabled={next === undefined}
          onClick={goTo(next)}
        />
      </span>
      <ScanSettings grid={grid} />
      <Select
        label="Third pane"
        hideLabel
        value={third}
        options={THIRD_PANES}
        onChange={(chosen) => set({ third: chosen })}
      />
      <Toggle
        label="Mute"
        title="Click on the gather to pick the mute that stacks use"
        disabled={kind === 'csp'}
        value={pickingMute}
        onChange={(on) => set({ pickingMute: on })}
      />
    </>
  );
}
