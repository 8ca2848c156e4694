import type { ReactNode } from 'react';
import type { OffsetGather } from '../../core/views/csp.ts';
import { binName } from '../seismic/bin-grid.tsx';
import type { TraceAxis } from '../seismic/seismic-data.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { usePrestackDisplay } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { useWorkbench } from '../state/store.ts';
import type { Labelling } from './gather-labels.ts';
import { useGathers } from './gather-store.ts';
import { useMoveout } from './moveout-controls.tsx';
import { useIterations, usePaneHeadings } from './pane-headings.ts';
import { SpectrumPlot } from './spectrum-plot.tsx';

function acrossOf({ unit, perMetre }: Labelling, { offsets }: OffsetGather): TraceAxis {
  return { title: `Equivalent offset × 2 (${unit})`, values: offsets.map((offset) => offset * perMetre) };
}

/**
 * The step between a gather and its EOMAP reference: one of the CSP gathers that its traces are mapped to, and back
 * from.
 */
export function MappedPane({ labelling, bin }: { labelling: Labelling; bin: number }): ReactNode {
  const { grid } = labelling;
  const { iteration, revision } = useWorkbench();
  const aperture = useGathers((state) => state.aperture ?? grid.apertures.stepping);
  const csp = useQueuedCall('cspGather', { bin, aperture, iterations: [iteration] }, revision);
  const display = usePrestackDisplay();
  if (!csp.data) return <Pending call={csp} />;
  const [data] = csp.data.panes;
  return (
    <SeismicPanel
      {...{ data, display }}
      title="CSP gather"
      note={`at ${binName(grid, csp.input!.bin)}, where statics average out`}
      stale={csp.loading}
      across={acrossOf(labelling, data)}
    />
  );
}

export function CspPanes({
  labelling,
  bin,
  aperture,
}: {
  labelling: Labelling;
  bin: number;
  aperture: number;
}): ReactNode {
  const { grid } = labelling;
  const revision = useWorkbench((state) => state.revision);
  const flattened = useMoveout() === 'normal';
  const csp = useQueuedCall('cspGather', { bin, aperture, iterations: useIterations(), flattened }, revision);
  const headings = usePaneHeadings(csp.input?.iterations ?? []);
  const { link, withSpectrum } = useGathers();
  const display = usePrestackDisplay();
  if (!csp.data) return <Pending call={csp} />;
  const { panes, exact } = csp.data;
  return (
    <>
      <h2 className="view-caption">
        CSP {binName(grid, csp.input!.bin)}{' '}
        <span className="muted">
          {' '}
          {exact ? 'exact mapping' : 'asymptotic mapping, with no velocities'}
          {csp.input!.flattened && '  ·  after NMO'}
        </span>
      </h2>
      <div className="seismic-panes">
        {headings.map(({ pane, title, note }, place) => (
          <SeismicPanel
            key={place}
            {...{ title, note, link, display }}
            data={panes[pane]}
            scaleFrom={panes[0]}
            stale={csp.loading}
            across={acrossOf(labelling, panes[pane])}
          />
        ))}
      </div>
      {withSpectrum && <SpectrumPlot data={panes[headings.at(-1)!.pane]} link={link} />}
    </>
  );
}
