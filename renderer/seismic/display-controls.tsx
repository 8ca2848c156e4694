import { SlidersHorizontal } from 'lucide-react';
import type { ReactNode } from 'react';
import { Button, Segmented } from '../controls/buttons.tsx';
import { Checkbox, NumberField, Select, Slider } from '../controls/fields.tsx';
import { formatNumber } from '../controls/format.ts';
import { Popover } from '../controls/overlays.tsx';
import { useKeys } from '../controls/use-keys.ts';
import { clamp } from '../../core/base/numbers.ts';
import { COLOUR_MAPS, type ColourMapName } from './colour-maps.ts';
import { DEFAULT_DISPLAY, type Display } from './display.ts';

const MODES = [
  { value: 'density', label: 'Density' },
  { value: 'wiggle', label: 'Wiggle' },
  { value: 'area', label: 'Area' },
] as const;
const SCALINGS = [
  { value: 'none', label: 'No scaling' },
  { value: 'trace', label: 'Balanced' },
  { value: 'agc', label: 'AGC' },
] as const;
const COLOURS = Object.entries(COLOUR_MAPS).map(([value, { label }]) => ({ value: value as ColourMapName, label }));
/** Decibels. */
const GAIN_LIMIT = 30;
const GAIN_STEP = 3;

interface DisplayControlsProps {
  readonly display: Display;
  readonly onChange: (display: Display) => void;
  /** Leaves out the choice of wiggles. */
  readonly densityOnly?: boolean;
}

function MoreControls({ display, onChange }: DisplayControlsProps): ReactNode {
  const set = (change: Partial<Display>): void => onChange({ ...display, ...change });
  const { lowCut, highCut } = display;
  const corner = { unit: 'Hz', placeholder: 'open' };
  return (
    <>
      <Segmented label="Scaling" value={display.scaling} options={SCALINGS} onChange={(scaling) => set({ scaling })} />
      <Select
        label="Colours"
        value={display.colourMap}
        options={COLOURS}
        onChange={(colourMap) => set({ colourMap })}
      />
      <NumberField
        label="Clip at percentile"
        min={50}
        max={100}
        value={display.clip}
        onChange={(clip) => set({ clip })}
      />
      <NumberField
        label="AGC window"
        unit="ms"
        min={1}
        value={display.agcWindow}
        onChange={(agcWindow) => set({ agcWindow, scaling: 'agc' })}
      />
      <div className="row">
        <NumberField
          label="Low cut"
          {...corner}
          min={0}
          max={highCut}
          value={lowCut}
          onChange={(hertz) => set({ lowCut: hertz })}
          onClear={() => set({ lowCut: undefined })}
        />
        <NumberField
          label="High cut"
          {...corner}
          min={lowCut ?? 0}
          value={highCut}
          onChange={(hertz) => set({ highCut: hertz })}
          onClear={() => set({ highCut: undefined })}
        />
      </div>
      <Checkbox label="Reverse polarity" value={display.reversed} onChange={(reversed) => set({ reversed })} />
      <Checkbox label="Blend neighbouring traces" value={display.smooth} onChange={(smooth) => set({ smooth })} />
      <Button onClick={() => onChange({ ...DEFAULT_DISPLAY, smooth: display.smooth })}>Reset display</Button>
    </>
  );
}

/** For a toolbar. It also takes the + and - keys, for gain. */
export function DisplayControls({ display, onChange, densityOnly }: DisplayControlsProps): ReactNode {
  const set = (change: Partial<Display>): void => onChange({ ...display, ...change });
  const raise = (decibels: number) => () => set({ gain: clamp(display.gain + decibels, -GAIN_LIMIT, GAIN_LIMIT) });
  useKeys({ '+': raise(GAIN_STEP), '=': raise(GAIN_STEP), '-': raise(-GAIN_STEP) });
  const { scaling, lowCut, highCut, reversed } = display;
  // A gain, a filter or a reversal that is out of sight would mislead, so the button names them.
  const hidden = [
    scaling !== 'none' && SCALINGS.find(({ value }) => value === scaling)?.label,
    (lowCut || highCut) && `${lowCut ?? 0}–${highCut ?? '∞'} Hz`,
    reversed && 'reversed',
  ].filter(Boolean);
  return (
    <>
      {!densityOnly && (
        <Segmented label="Trace style" value={display.mode} options={MODES} onChange={(mode) => set({ mode })} />
      )}

      <Slider
        label="Gain"
        hideLabel
        min={-GAIN_LIMIT}
        max={GAIN_LIMIT}
        width={56}
        value={display.gain}
        format={(gain) => `${formatNumber(gain)} dB`}
        onChange={(gain) => set({ gain })}
      />
      <Popover
        trigger={
          <Button
            icon={SlidersHorizontal}
            aria-label="Display settings"
            title="Scaling, clip, band-pass, polarity and colours"
          >
            {hidden.join(', ') || 'Display'}
          </Button>
        }
      >
        <MoreControls display={display} onChange={onChange} />
      </Popover>
    </>
  );
}
