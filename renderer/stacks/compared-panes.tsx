import { useMemo, type ReactNode } from 'react';
import { dot } from '../../core/base/numbers.ts';
import { enabledSteps } from '../../core/processing/flow.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { formatNumber } from '../controls/format.ts';
import { savedFlow } from '../processing/draft.ts';
import { useIterationName } from '../seismic/before-after.tsx';
import { difference, type SeismicData } from '../seismic/seismic-data.ts';
import { SeismicPanel, type SeismicPanelProps } from '../seismic/seismic-panel.tsx';
import type { Loaded } from '../service/use-call.ts';
import { gammaOf, useProject } from '../state/project.ts';
import { VelocityWarning } from '../velocity/velocity-warning.tsx';
import { useStacks } from './stack-store.ts';

export const VELOCITY_NOTES = {
  saved: 'saved velocities',
  iteration: "the solve's velocities",
  automatic: 'automatic velocities',
  guess: 'a constant velocity, since none could be picked',
};

interface ComparedPanesProps {
  readonly heading: string;
  readonly pictures: Record<'before' | 'after', SeismicData> &
    Pick<CallOutput<'stackPair'>, 'origin' | 'warning' | 'moved' | 'muted'>;
  /** The call that they answer. */
  readonly call: Pick<Loaded<'stackPair' | 'timeSlices'>, 'input' | 'loading' | 'progress'>;
  /** Whether their traces are bins. */
  readonly binned: boolean;
  readonly panel: Omit<SeismicPanelProps, 'title' | 'data'>;
}

/** Before, after and their difference. All share the clip of the one after, so that a weaker stack looks weaker. */
export function ComparedPanes({
  heading,
  pictures,
  call: { input, loading, progress },
  binned,
  panel,
}: ComparedPanesProps): ReactNode {
  const { before, after, origin, warning, moved, muted } = pictures;
  const { project } = useProject();
  const { showing, withDifference, inRows } = useStacks();
  const nameOf = useIterationName();
  const change = useMemo(() => difference(after, before), [after, before]);
  const power = useMemo(() => dot(after.samples, after.samples) / dot(before.samples, before.samples), [after, before]);
  const iterations = input!;
  const differ = iterations.before !== iterations.after;
  const panes = [
    differ &&
      showing !== 'after' && {
        title: 'Before',
        note: `${nameOf(iterations.before)}${moved ? ', moved to the same datum' : ''}`,
        data: before,
      },
    (!differ || showing !== 'before') && {
      title: differ ? 'After' : 'Stack',
      note: nameOf(iterations.after),
      data: after,
    },
    differ && withDifference && { title: 'Difference', note: 'after less before', data: change },
  ].filter((pane) => !!pane);
  const gamma = gammaOf(project, iterations.after);
  const facts = [
    gamma && binned && `P-S, binned at conversion points for Vp/Vs ${gamma}`,
    enabledSteps(savedFlow(project.iterations, iterations.after)).length > 0 && 'through the flow',
    VELOCITY_NOTES[origin],
    muted && 'picked mute',
    differ && `stack power × ${formatNumber(power, 2)}`,
    progress && `${progress.label} ${Math.round(100 * progress.fraction)}%`,
  ].filter(Boolean);
  return (
    <>
      <h2 className="view-caption ellipsis">
        {heading} <span className="muted"> {facts.join('  ·  ')}</span>
      </h2>
      <VelocityWarning warning={warning} />
      <div className={inRows ? 'seismic-panes stacked' : 'seismic-panes'}>
        {panes.map((pane, place) => (
          <SeismicPanel key={place} scaleFrom={after} stale={loading} {...panel} {...pane} />
        ))}
      </div>
    </>
  );
}
