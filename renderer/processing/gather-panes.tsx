import type { ReactNode } from 'react';
import { endTime } from '../../core/signal/time-axis.ts';
import type { Curve, FlowStep } from '../../core/processing/flow.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { SeismicPanel } from '../seismic/seismic-panel.tsx';
import { usePrestackDisplay } from '../seismic/view-store.ts';
import { useProject } from '../state/project.ts';
import { useProcessing } from './draft.ts';
import { muteOverlays, withPointAt, type DrawnMute } from './mute-overlays.ts';

const MUTES: Readonly<Record<string, Pick<DrawnMute, 'shade' | 'colour' | 'label'> | undefined>> = {
  'top-mute': { shade: 'above', colour: '#ffb454', label: 'Top mute' },
  'inner-mute': { shade: 'below', colour: '#6cd0ff', label: 'Inner mute' },
};

interface GatherPanesProps {
  readonly gather: CallOutput<'flowGather'>;
  readonly stale: boolean;
  readonly steps: readonly FlowStep[];
  readonly onChange: (steps: readonly FlowStep[], done?: boolean) => void;
}

/** A shot before the flow, with the mutes to drag; after it; and what it removed. */
export function GatherPanes({ gather, stale, steps, onChange }: GatherPanesProps): ReactNode {
  const { unit, perMetre } = useProject();
  const { link, open } = useProcessing();
  const display = usePrestackDisplay();
  const { before, after, removed, headers, lateness } = gather;
  const { offsets } = headers;
  const mutes = steps.map((step, place): DrawnMute | undefined => {
    const look = step.enabled ? MUTES[step.step] : undefined;
    return (
      look && {
        ...look,
        curve: step.values.times as Curve,
        lateness: step.values.followFirstBreaks ? lateness : undefined,
        onChange: (times, done) => onChange(steps.with(place, { ...step, values: { ...step.values, times } }), done),
      }
    );
  });
  const picked = mutes[open ?? -1];
  const shared = {
    link,
    stale,
    across: { title: `Offset (${unit})`, values: offsets.map((offset) => offset * perMetre) },
  };
  return (
    <div className="seismic-panes">
      <SeismicPanel
        {...shared}
        title="Before"
        note="as recorded"
        data={before}
        display={display}
        overlays={mutes.flatMap((mute) => (mute ? muteOverlays(mute, offsets, endTime(before.time)) : []))}
        onPick={picked && ((point) => picked.onChange(withPointAt(picked, offsets, point)))}
      />
      <SeismicPanel
        {...shared}
        title="After"
        note="with no display gain"
        data={after}
        display={{ ...display, scaling: 'none' }}
      />
      <SeismicPanel {...shared} title="Removed" note="by filters and mutes" data={removed} display={display} />
    </div>
  );
}
