import { useMemo, type ReactNode } from 'react';
import { extent } from '../../core/base/numbers.ts';
import type { VelocityField } from '../../core/moveout/velocity-field.ts';
import { WithColourBar } from '../plots/colour-bar.tsx';
import { formatValue } from '../seismic/axes.ts';
import { lineAxisTitle, lineThrough, numbersOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { DEFAULT_DISPLAY } from '../seismic/display.ts';
import { nearestTrace } from '../seismic/frame.ts';
import type { Overlay } from '../seismic/overlays.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { Pending } from '../service/pending.tsx';
import { showBin } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { binOf } from './site.ts';
import { useVelocity } from './velocity-store.ts';

const RAINBOW = { ...DEFAULT_DISPLAY, colourMap: 'rainbow' } as const;
/** A click within this share of the line from a picked location goes to it. */
const SNAP = 0.015;

/** The velocity field along the line, with its picks. A click moves the analysis there. */
export function SectionPane({
  grid,
  bin,
  field,
  interval,
}: {
  grid: BinGrid;
  bin: number;
  field: VelocityField;
  interval: boolean;
}): ReactNode {
  const { unit, perMetre } = useProject();
  const { iteration, revision } = useWorkbench();
  const link = useVelocity((state) => state.links[2]);
  const line = lineThrough(grid, bin);
  const section = useQueuedCall('velocitySection', { line, iteration, picks: field, interval }, revision);
  const data = useMemo(
    () => section.data && { ...section.data, samples: section.data.samples.map((velocity) => velocity * perMetre) },
    [section.data, perMetre],
  );
  if (!data) return <Pending call={section} />;
  const { bins } = data;
  const [slowest, fastest] = extent(data.samples);
  // The ends of the colour map are nearly black.
  const margin = 0.08 * (fastest - slowest) || 1;
  const range = [slowest - margin, fastest + margin] as const;
  const onLine = field
    .map((picked) => ({ picked, trace: bins.indexOf(binOf(grid, picked)) }))
    .filter(({ trace }) => trace >= 0);
  const overlays: Overlay[] = [
    { kind: 'trace', trace: bins.indexOf(bin), colour: '#ffffff' },
    ...onLine.flatMap(({ picked, trace }) =>
      picked.times.map((time): Overlay => ({ kind: 'marker', at: { trace, time }, colour: '#ffffff', small: true })),
    ),
  ];
  return (
    <WithColourBar colourMap={RAINBOW.colourMap} range={range}>
      <SeismicPanel
        title={section.input!.interval ? 'Interval velocity' : 'Rms velocity'}
        note={`${formatValue(slowest)} to ${formatValue(fastest)} ${unit}/s`}
        data={data}
        display={RAINBOW}
        range={range}
        link={link}
        across={{ title: lineAxisTitle(grid, line), values: numbersOnLine(grid, line, bins) }}
        overlays={overlays}
        onClick={(point) => {
          const near = onLine.find(({ trace }) => Math.abs(trace - point.trace) < SNAP * bins.length);
          showBin(bins[near?.trace ?? nearestTrace(bins.length, point)]);
        }}
      />
    </WithColourBar>
  );
}
