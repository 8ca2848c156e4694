import { useMemo, type ReactNode } from 'react';
import { dot } from '../../core/base/numbers.ts';
import type { Stack, StackKind } from '../../core/moveout/stack.ts';
import type { BinLine } from '../../core/views/bin-line.ts';
import type { CallOutput } from '../../core/workbench/protocol.ts';
import { formatNumber, parseNumber } from '../controls/format.ts';
import { useIterationName } from '../seismic/before-after.tsx';
import { binName, lineAxisTitle, numbersOnLine, type BinGrid } from '../seismic/bin-grid.tsx';
import { nearestTrace } from '../seismic/frame.ts';
import type { Overlay } from '../seismic/overlays.ts';
import { difference, type PanelPoint, type TraceAxis } from '../seismic/seismic-data.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { openStation } from '../state/navigation.ts';
import { gammaOf, useProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { usePalette } from '../state/theme.ts';
import { useStacks } from './stack-store.ts';

export const STACK_NAMES: Record<StackKind, string> = { cmp: 'CMP', source: 'Shot', receiver: 'Receiver' };

const VELOCITY_NOTES = {
  saved: 'saved velocities',
  iteration: "the solve's velocities",
  automatic: 'automatic velocities',
  guess: 'a constant velocity, since none could be picked',
};

interface StackPanesProps {
  readonly grid: BinGrid;
  readonly stacks: CallOutput<'stackPair'>;
  /** What they are stacks of. */
  readonly of: { readonly by: StackKind; readonly line: BinLine; readonly before: number; readonly after: number };
  /** Said while they are being replaced. */
  readonly progress?: string;
}

function stationAxis(title: string, ids: readonly string[], { keys }: Stack): TraceAxis {
  const numbers = Array.from(keys, (key) => parseNumber(ids[key]) ?? NaN);
  return numbers.includes(NaN)
    ? { title: `${title} count`, values: keys.map((key) => key + 1) }
    : { title, values: numbers };
}

/** All panes share the clip of the stack after, so that a weaker stack looks weaker. */
export function StackPanes({ grid, stacks, of: { by, line, ...iterations }, progress }: StackPanesProps): ReactNode {
  const { before, after, origin } = stacks;
  const { project, stations, is3d } = useProject();
  const { showing, withDifference, inRows, display, link } = useStacks();
  const station = useWorkbench((state) => state.station);
  const colour = usePalette((theme) => theme.selection);
  const nameOf = useIterationName();
  const change = useMemo(() => difference(after, before), [after, before]);
  const power = useMemo(() => dot(after.samples, after.samples) / dot(before.samples, before.samples), [after, before]);
  const { keys, fold } = after;
  const differ = iterations.before !== iterations.after;

  const selected = station?.side === by ? keys.indexOf(station.index) : -1;
  const shared = {
    link,
    display,
    scaleFrom: after,
    stale: progress !== undefined,
    across:
      by === 'cmp'
        ? { title: lineAxisTitle(grid, line), values: numbersOnLine(grid, line, keys) }
        : stationAxis(STACK_NAMES[by], stations[by].ids, after),
    overlays: (selected < 0 ? [] : [{ kind: 'trace', trace: selected, colour }]) satisfies Overlay[],
    describeTrace: (row: number) =>
      `${STACK_NAMES[by]} ${by === 'cmp' ? binName(grid, keys[row]) : stations[by].ids[keys[row]]}  ·  fold ${fold[row]}`,
    onClick: (point: PanelPoint) =>
      by !== 'cmp' && openStation({ side: by, index: keys[nearestTrace(keys.length, point)] }),
  };
  const panes = [
    differ && showing !== 'after' && { title: 'Before', note: nameOf(iterations.before), data: before },
    (!differ || showing !== 'before') && {
      title: differ ? 'After' : 'Stack',
      note: nameOf(iterations.after),
      data: after,
    },
    differ && withDifference && { title: 'Difference', note: 'after less before', data: change },
  ].filter((pane) => !!pane);
  const gamma = gammaOf(project, iterations.after);
  const facts = [
    gamma && by === 'cmp' && `P-S, binned at conversion points for Vp/Vs ${gamma}`,
    VELOCITY_NOTES[origin],
    differ && `stack power × ${formatNumber(power, 2)}`,
    progress,
  ].filter(Boolean);
  return (
    <>
      <h2 className="view-caption ellipsis">
        {STACK_NAMES[by]} stack{is3d && by === 'cmp' && `, ${line.kind} ${line.index + 1}`}{' '}
        <span className="muted"> {facts.join('  ·  ')}</span>
      </h2>
      <div className={inRows ? 'seismic-panes stacked' : 'seismic-panes'}>
        {panes.map((pane, place) => (
          <SeismicPanel key={place} {...shared} {...pane} />
        ))}
      </div>
    </>
  );
}
