import { ChartNoAxesCombined } from 'lucide-react';
import type { ReactNode } from 'react';

import { Button } from '../controls/buttons.tsx';
import { Checkbox, Select } from '../controls/fields.tsx';
import { Popover } from '../controls/overlays.tsx';
import type { Strip } from '../seismic/strip.tsx';
import { useCall } from '../service/use-call.ts';
import { useProject } from '../state/project.ts';
import { scaled } from '../statics/side-figures.ts';
import { useGathers } from './gather-store.ts';

/** The plot above each pane. */
export function useStrips(name: string | undefined, panes: readonly { plotted?: Float64Array }[]): Strip[] {
  const { unit, perMetre } = useProject();
  const value = useCall('traceValues', name ? {} : undefined).data?.find((each) => each.name === name);
  if (!value) return [];
  const title = value.unit ? `${value.label} (${value.unit === 'm' ? unit : value.unit})` : value.label;
  return panes.map(({ plotted = [] }) => ({ title, values: scaled(plotted, value.unit === 'm' ? perMetre : 1) }));
}

function Choices(): ReactNode {
  const { kind, plotted = '', withSpectrum } = useGathers();
  const { data: values = [] } = useCall('traceValues', {});
  return (
    <>
      <Select
        label="Above the traces"
        disabled={kind === 'csp'}
        value={plotted}
        options={[{ value: '', label: 'Nothing' }, ...values.map(({ name, label }) => ({ value: name, label }))]}
        onChange={(name) => useGathers.setState({ plotted: name || undefined })}
      />
      <Checkbox
        label="Amplitude spectrum"
        value={withSpectrum}
        onChange={(on) => useGathers.setState({ withSpectrum: on })}
      />
    </>
  );
}

export function PlotControls(): ReactNode {
  return (
    <Popover
      trigger={
        <Button icon={ChartNoAxesCombined} title="A header or a static above the traces, and their spectrum">
          Plots
        </Button>
      }
    >
      <Choices />
    </Popover>
  );
}
