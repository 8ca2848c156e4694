import { useEffect, type ReactNode } from 'react';
import type { GatherChoice, GatherHeaders, Traces } from '../../core/views/gather.ts';
import { formatCount } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import { useCanEdit } from '../editing/edits.ts';
import { formatValue } from '../seismic/axes.ts';
import { nearestTrace } from '../seismic/frame.ts';
import type { Overlay } from '../seismic/overlays.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import type { Strip } from '../seismic/strip.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { usePrestackDisplay } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { usePlace } from '../state/place.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { MappedPane } from './csp-panes.tsx';
import { describeTrace, traceAxisOf, varyingSide, type Labelling, type TraceFacts } from './gather-labels.ts';
import { selectInGather, useGathers } from './gather-store.ts';
import { useMoveout } from './moveout-controls.tsx';
import { useIterations, usePaneHeadings } from './pane-headings.ts';
import { useStrips } from './plot-controls.tsx';
import { OpenSelected, TraceActions } from './selection-actions.tsx';
import { SpectrumPlot } from './spectrum-plot.tsx';
import { useWindowOverlays } from './use-window-overlays.ts';

interface GatherPaneProps {
  readonly labelling: Labelling;
  readonly choice: GatherChoice;
  readonly headers: GatherHeaders;
  readonly title: string;
  readonly note: string;
  readonly data: Traces;
  readonly scaleFrom?: Traces;
  readonly stale: boolean;
  readonly facts?: TraceFacts;
  readonly strip?: Strip;
}

function useSelectedTraces({ labelling, choice, headers }: GatherPaneProps): Overlay[] {
  const station = useWorkbench((state) => state.station);
  const colour = usePalette((theme) => theme.selection);
  if (!station || station.side === choice.kind) return [];
  const label = `${station.side === 'source' ? 'S' : 'R'} ${labelling.stations[station.side].ids[station.index]}`;
  const rows = Array.from(headers.stations[station.side].keys()).filter(
    (row) => headers.stations[station.side][row] === station.index,
  );
  return rows.map((trace, k) => ({ kind: 'trace', trace, colour, label: k === 0 ? label : undefined }));
}

function useEditedTraces({ facts }: GatherPaneProps): Overlay[] {
  const { danger, good } = usePalette();
  return Array.from(facts?.factors ?? []).flatMap((factor, trace): Overlay[] =>
    factor === 1 ? [] : [{ kind: 'trace', trace, colour: factor === 0 ? danger : good }],
  );
}

function GatherPane(props: GatherPaneProps): ReactNode {
  const { labelling, choice, headers, facts, ...panel } = props;
  const { link, editingWindow } = useGathers();
  const windowOverlays = useWindowOverlays(panel.data.time, labelling.grid, headers);
  const side = varyingSide(choice);
  return (
    <SeismicPanel
      {...panel}
      link={link}
      display={usePrestackDisplay()}
      across={traceAxisOf(labelling, choice, headers)}
      overlays={[...useSelectedTraces(props), ...useEditedTraces(props), ...(editingWindow ? windowOverlays : [])]}
      describeTrace={(row) => describeTrace(labelling, headers, row, facts)}
      onClick={(point) => {
        const row = nearestTrace(headers.traces.length, point);
        selectInGather({ side, index: headers.stations[side][row] }, headers.traces[row]);
      }}
    />
  );
}

function ReferencePane({
  labelling,
  choice,
  strip,
}: Pick<GatherPaneProps, 'labelling' | 'choice' | 'strip'>): ReactNode {
  const { iteration, parameters, revision } = useWorkbench();
  const reference = useQueuedCall(
    'gatherReference',
    { choice, iteration, parameters, moveout: useMoveout() },
    revision,
  );
  if (!reference.data) return <Pending call={reference} />;
  const { headers, pane } = reference.data;
  const method = typeof parameters.method === 'string' ? parameters.method : 'auto';
  const note = reference.progress
    ? `${Math.round(100 * reference.progress.fraction)}%`
    : `for the next solve (${method})`;
  const shown = reference.input!.choice as GatherChoice;
  return (
    <GatherPane
      {...{ labelling, headers, note }}
      strip={strip?.values.length === headers.traces.length ? strip : undefined}
      choice={shown}
      title="Reference"
      data={pane}
      stale={reference.loading}
    />
  );
}

interface TracePanesProps {
  readonly labelling: Labelling;
  readonly choice: GatherChoice;
  readonly titleOf: (choice: GatherChoice) => string;
}

/** A shot, receiver, CMP or common-offset gather: before, any CSP gather, its reference, and after. */
export function TracePanes({ labelling, choice, titleOf }: TracePanesProps): ReactNode {
  const withReference = useWorkbench((state) => state.previewReference);
  const isMapped = useWorkbench((state) => state.parameters.method === 'eomap');
  const { plotted, withSpectrum, link, trace, answered } = useGathers();
  const isClicked = useWorkbench(({ station }) => station !== undefined && station === answered);
  const canEdit = useCanEdit() && isClicked;
  const moveout = useMoveout();
  const revision = useWorkbench((state) => (moveout === 'normal' ? state.revision : undefined));
  const gather = useQueuedCall('gather', { choice, iterations: useIterations(), moveout, plotted }, revision);
  const strips = useStrips(gather.input?.plotted, gather.data?.panes ?? []);
  const spread = gather.data?.headers.stations;
  useEffect(() => {
    usePlace.setState({ spread });
    return () => usePlace.setState({ spread: undefined });
  }, [spread]);
  const headings = usePaneHeadings(gather.input?.iterations ?? []);
  if (!gather.data) return <Pending call={gather} />;
  const { headers, panes, records, channels } = gather.data;
  const shown = gather.input!.choice as GatherChoice;
  if (headers.fold === 0) return <Placeholder message={`${titleOf(shown)} has no live traces.`} />;
  const [first, second] = headings.map(({ pane, ...heading }, place) => (
    <GatherPane
      key={place}
      {...{ labelling, headers, ...heading }}
      choice={shown}
      data={panes[pane]}
      scaleFrom={panes[0]}
      facts={{ records, channels, ...panes[pane] }}
      strip={strips[pane]}
      stale={gather.loading}
    />
  ));
  const thinned = headers.traces.length < headers.fold ? `${formatCount(headers.traces.length)} of ` : '';
  const taken = gather.input!.moveout;
  const facts = [
    thinned + formatCount(headers.fold, 'trace'),
    taken === 'normal'
      ? 'after NMO'
      : taken && `time less offset over ${formatValue(taken * labelling.perMetre)} ${labelling.unit}/s`,
  ];
  const clicked = headers.traces.indexOf(trace ?? -1);
  return (
    <>
      <div className="view-caption row">
        <h2 className="grow ellipsis">
          {titleOf(shown)} <span className="muted"> {facts.filter(Boolean).join('  ·  ')}</span>
        </h2>
        {canEdit && clicked >= 0 && (
          <TraceActions choice={shown} trace={trace!} factor={panes.at(-1)!.factors[clicked]} />
        )}
        <OpenSelected choice={choice} />
      </div>
      <div className="seismic-panes wordy">
        {first}
        {withReference && isMapped && <MappedPane labelling={labelling} bin={headers.bins[headers.bins.length >> 1]} />}
        {withReference && <ReferencePane labelling={labelling} choice={choice} strip={strips.at(-1)} />}
        {second}{' '}
      </div>
      {withSpectrum && <SpectrumPlot data={panes[headings.at(-1)!.pane]} link={link} />}
    </>
  );
}
