import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { clamp } from '../../core/base/numbers.ts';
import type { GatherChoice } from '../../core/views/gather.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { formatMs, formatNumber } from '../controls/format.ts';
import { Placeholder } from '../controls/messages.tsx';
import { useSize } from '../controls/use-size.ts';
import { describeTrace, traceAxisOf, type Labelling } from '../gathers/gather-labels.ts';
import { GATHER_NAMES } from '../gathers/gather-store.ts';
import type { BinGrid } from '../seismic/bin-grid.tsx';
import { nearestTrace } from '../seismic/frame.ts';
import type { Overlay } from '../seismic/overlays.ts';
import type { PanelPoint } from '../seismic/seismic-data.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { useQueuedCall } from '../seismic/use-queued-call.ts';
import { call } from '../service/client.ts';
import { Pending } from '../service/pending.tsx';
import { useCall } from '../service/use-call.ts';
import { attempt } from '../state/notices.ts';
import { usePlace } from '../state/place.ts';
import { useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { GUIDE, useGuide } from './guide.tsx';
import { useModelSettings } from './model-settings.ts';
import {
  deletePicks,
  useCanChange,
  useNearSurface,
  useShownStation,
  type Arrivals,
  type PickSummary,
} from './near-surface-store.ts';
import { reducedTimes } from './time-offset-plot.tsx';

/** Bright in either theme, since they lie on the traces. A pick is of the first kind whose quality it has. */
const KINDS = [
  { label: 'Good', least: 0.6, colour: '#3ee07f' },
  { label: 'Fair', least: 0.3, colour: '#ffc933' },
  { label: 'Poor', least: 0, colour: '#ff5a4f' },
];
const EDITED = { label: 'Yours', colour: '#38c8ff' };
const MODELLED = { label: 'Modelled', colour: '#d99bff' };
const AS_RECORDED = [0];
/** With fewer pixels than this to a trace, rings would overlap, so picks are drawn as dots. */
const RING_WIDTH = 9;

interface PaneProps {
  readonly labelling: Labelling;
  readonly title: string;
  readonly choice: GatherChoice;
  readonly gather: CallOutput<'gather'>;
  /** Of the linear moveout that the gather has, in m/s. */
  readonly velocity?: number;
  readonly picks?: PickSummary;
  readonly stale: boolean;
}

function describePick({ times, quality, edited, modelled }: Arrivals, row: number): string {
  if (Number.isNaN(times[row])) return 'no pick';
  const trust = edited[row] ? 'yours' : `quality ${formatNumber(quality[row], 2)}`;
  const misfit = Number.isNaN(modelled[row]) ? '' : `, misfit ${formatMs(times[row] - modelled[row], 1)}`;
  return `pick ${formatMs(times[row], 1)} ms, ${trust}${misfit}`;
}

/** From one row to another, both included, in that order. */
function rowsBetween(from: number, to: number): number[] {
  return Array.from({ length: Math.abs(to - from) + 1 }, (_, k) => from + k * Math.sign(to - from));
}

function PickPane({ labelling, title, choice, gather, velocity = Infinity, picks, stale }: PaneProps): ReactNode {
  const { headers } = gather;
  const { link, display, withModel, placing, selected } = useNearSurface();
  const [left, right] = useStore(link, ({ across }) => across) ?? [0, 1];
  const selection = usePalette((palette) => palette.selection);
  const canChange = useCanChange() && !!picks;
  const traces = useMemo(() => Array.from(headers.traces), [headers]);
  const iteration = useWorkbench((state) => state.iteration);
  const loaded = useCall(
    'arrivals',
    { iteration, traces },
    useWorkbench((state) => state.revision),
  );
  const arrivals = loaded.input?.traces.every((trace, row) => trace === traces[row]) ? loaded.data : undefined;
  // A pick stays where it was dropped until the saved picks come back.
  const [moved, setMoved] = useState<{ row: number; time: number; over?: Arrivals }>();
  const holder = useRef<HTMLDivElement>(null);
  const { width } = useSize(holder);
  const withShift = useRef(false);
  useEffect(() => {
    usePlace.setState({ spread: headers.stations });
    return () => usePlace.setState({ spread: undefined });
  }, [headers]);

  const select = (rows: number[]): void => useNearSurface.setState({ selected: rows.map((row) => traces[row]) });
  const { start, interval, samples } = labelling.project.time;
  const pickAt = (row: number, shown: number): { trace: number; time: number } => ({
    trace: traces[row],
    time: clamp(shown + Math.abs(headers.offsets[row]) / velocity, start, start + (samples - 1) * interval),
  });
  const shownTimes = arrivals && reducedTimes(arrivals.times, headers.offsets, velocity);

  const { guiding, snap } = useModelSettings();
  const [guide, addToGuide] = useGuide(headers.offsets, velocity);
  const save = (edits: ReturnType<typeof pickAt>[]): Promise<void> => call('editPicks', { picks: edits, snap });

  const click = (point: PanelPoint): void => {
    const row = nearestTrace(traces.length, point);
    if (guiding) return addToGuide(row, point.time);
    const anchor = withShift.current ? traces.indexOf(selected[0]) : -1;
    const rows = rowsBetween(anchor < 0 ? row : anchor, row);
    if (!placing || !canChange) return select(rows);
    const first = shownTimes?.[rows[0]] || point.time;
    const along = (k: number): number => first + (point.time - first) * (rows.length > 1 ? k / (rows.length - 1) : 1);
    attempt(save(rows.map((each, k) => pickAt(each, along(k)))));
    select([row]);
  };
  const drop = (row: number, time: number): Promise<void> =>
    save([pickAt(row, time)]).catch((error: unknown) => {
      setMoved(undefined);
      throw error;
    });

  const small = width < RING_WIDTH * (right - left) * traces.length;
  const chosen = new Set(selected);
  const overlays = traces.flatMap((trace, row): Overlay[] => {
    if (!shownTimes || !Number.isFinite(shownTimes[row])) return [];
    const isMoved = moved?.row === row && moved.over === arrivals;
    const kind = isMoved || arrivals.edited[row] ? EDITED : KINDS.find(({ least }) => arrivals.quality[row] >= least);
    const handle = canChange && {
      onPress: () => select([row]),
      onRemove: () => attempt(deletePicks(chosen.has(trace) ? selected : [trace])),
      onDrag: ({ time }: PanelPoint, done: boolean) => {
        setMoved({ row, time, over: arrivals });
        if (done) attempt(drop(row, time));
      },
    };
    const at = { trace: row, time: isMoved ? moved.time : shownTimes[row] };
    const { colour } = kind ?? KINDS.at(-1)!;
    // While picks are being placed, a click beside one must not take hold of it.
    return [{ kind: 'marker', at, colour, small, selected: chosen.has(trace), ...(!placing && !guiding && handle) }];
  });
  traces.forEach((trace, row) => chosen.has(trace) && overlays.push({ kind: 'trace', trace: row, colour: selection }));
  const modelled = Array.from(
    arrivals && withModel ? reducedTimes(arrivals.modelled, headers.offsets, velocity) : [],
    (time, trace) => ({ trace, time }),
  ).filter(({ time }) => Number.isFinite(time));
  overlays.push({ kind: 'curve', points: modelled, colour: MODELLED.colour }, ...guide);

  return (
    <div
      ref={holder}
      className="column grow picked-gather"
      onPointerDownCapture={({ shiftKey }) => (withShift.current = shiftKey)}
    >
      <SeismicPanel
        {...{ title, link, display, overlays }}
        stale={stale}
        data={gather.panes[0]}
        across={traceAxisOf(labelling, choice, headers)}
        describeTrace={(row) =>
          [picks && arrivals && describePick(arrivals, row), describeTrace(labelling, headers, row)]
            .filter(Boolean)
            .join(' · ')
        }
        {...(placing || guiding ? { onPick: click } : { onClick: click })}
      />
      {picks && (
        <div className="pick-legend plot-readout muted">
          {[...KINDS, EDITED, ...(modelled.length ? [MODELLED] : []), ...(guide.length ? [GUIDE] : [])].map(
            ({ label, colour }) => (
              <span key={label} className="plot-key">
                <i style={{ background: colour }} /> {label}
              </span>
            ),
          )}
        </div>
      )}
    </div>
  );
}

interface PickedGatherProps extends Pick<PaneProps, 'velocity' | 'picks'> {
  readonly grid: BinGrid;
}

/** A shot or receiver gather as recorded, with picks that can be edited. */
export function PickedGather({ grid, velocity, picks }: PickedGatherProps): ReactNode {
  const labelling = { ...useProject(), grid };
  const { side, index } = useShownStation();
  const byOffset = useNearSurface((settings) => settings.byOffset);
  const wanted = { kind: side, key: index, byOffset };
  const gather = useQueuedCall('gather', { choice: wanted, iterations: AS_RECORDED, moveout: velocity });
  if (!gather.data) return <Pending call={gather} />;
  const choice = gather.input!.choice as GatherChoice & typeof wanted;
  const title = `${GATHER_NAMES[choice.kind]} ${labelling.stations[choice.kind].ids[choice.key]}`;
  if (gather.data.headers.fold === 0) return <Placeholder message={`${title} has no live traces.`} />;
  return (
    <PickPane
      {...{ labelling, title, choice, picks }}
      gather={gather.data}
      velocity={gather.input!.moveout as number | undefined}
      stale={gather.loading}
    />
  );
}
