import type { ReactNode } from 'react';
import type { GatherChoice, GatherHeaders, Traces } from '../../core/views/gather.ts';
import { formatCount } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import { nearestTrace } from '../seismic/frame.ts';
import type { Overlay } from '../seismic/overlays.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { usePrestackDisplay } from '../seismic/view-store.ts';
import { Pending } from '../service/pending.tsx';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { describeTrace, traceAxisOf, varyingSide, type Labelling } from './gather-labels.ts';
import { selectInGather, useGathers } from './gather-store.ts';
import { useIterations, usePaneHeadings } from './pane-headings.ts';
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

function GatherPane(props: GatherPaneProps): ReactNode {
  const { labelling, choice, headers, ...panel } = props;
  const { link, editingWindow } = useGathers();
  const windowOverlays = useWindowOverlays(panel.data.time, headers.offsets);
  const side = varyingSide(choice);
  return (
    <SeismicPanel
      {...panel}
      link={link}
      display={usePrestackDisplay()}
      across={traceAxisOf(labelling, choice, headers)}
      overlays={[...useSelectedTraces(props), ...(editingWindow ? windowOverlays : [])]}
      describeTrace={(row) => describeTrace(labelling, headers, row)}
      onClick={(point) =>
        selectInGather({ side, index: headers.stations[side][nearestTrace(headers.traces.length, point)] })
      }
    />
  );
}

function ReferencePane({ labelling, choice }: { labelling: Labelling; choice: GatherChoice }): ReactNode {
  const { iteration, parameters, revision } = useWorkbench();
  const reference = useQueuedCall('gatherReference', { choice, iteration, parameters }, revision);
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

/** A shot, receiver, CMP or common-offset gather: before, its reference, and after. */
export function TracePanes({ labelling, choice, titleOf }: TracePanesProps): ReactNode {
  const withReference = useWorkbench((state) => state.previewReference);
  const gather = useQueuedCall('gather', { choice, iterations: useIterations() });
  const headings = usePaneHeadings(gather.input?.iterations ?? []);
  if (!gather.data) return <Pending call={gather} />;
  const { headers, panes } = gather.data;
  const shown = gather.input!.choice as GatherChoice;
  if (headers.fold === 0) return <Placeholder message={`${titleOf(shown)} has no live traces.`} />;
  const [first, second] = headings.map(({ pane, ...heading }, place) => (
    <GatherPane
      key={place}
      {...{ labelling, headers, ...heading }}
      choice={shown}
      data={panes[pane]}
      scaleFrom={panes[0]}
      stale={gather.loading}
    />
  ));
  const thinned = headers.traces.length < headers.fold ? `${formatCount(headers.traces.length)} of ` : '';
  return (
    <>
      <h2 className="view-caption">
        {titleOf(shown)} <span className="muted"> {thinned + formatCount(headers.fold, 'trace')}</span>
      </h2>
      <div className="seismic-panes">
        {first}
        {withReference && <ReferencePane labelling={labelling} choice={choice} />}
        {second}
      </div>
    </>
  );
}
