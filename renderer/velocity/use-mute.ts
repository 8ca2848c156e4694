import { useState } from 'react';
import { interpolate } from '../../core/base/numbers.ts';
import { muteTime, type StackMute } from '../../core/moveout/mute.ts';
import type { Overlay } from '../seismic/overlays.ts';
import type { PanelPoint } from '../seismic/seismic-data.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { inTurn, record } from '../state/history.ts';
import { attempt } from '../state/notices.ts';
import { refreshProject } from '../state/project.ts';
import { useWorkbench } from '../state/store.ts';
import { wayBack } from './velocity-store.ts';

const MUTE_COLOUR = '#ffb454';
const NO_MUTE: StackMute = { offsets: [], times: [] };

export interface MuteEditor {
  readonly mute: StackMute;
  /** `done` saves it in the project. */
  readonly change: (mute: StackMute, done: boolean) => void;
}

async function saveMute(mute: StackMute): Promise<void> {
  const goBack = wayBack();
  const before = (await call('stackMute', {})) ?? NO_MUTE;
  await call('saveStackMute', mute);
  record({
    async step(direction) {
      await call('saveStackMute', direction === 'undo' ? before : mute);
      goBack();
      return 'Change the mute';
    },
  });
  await refreshProject();
}

export function useMute(): MuteEditor {
  const { data: saved, loading } = useCall(
    'stackMute',
    {},
    useWorkbench((state) => state.revision),
  );
  const [edited, setEdited] = useState<{ mute: StackMute; saved?: boolean }>();
  if (edited?.saved && !loading) setEdited(undefined);
  const change: MuteEditor['change'] = (mute, done) => {
    setEdited({ mute });
    const settle = (): void => setEdited((now) => (now?.mute === mute ? { mute, saved: true } : now));
    if (done) attempt(inTurn(() => saveMute(mute)).finally(settle));
  };
  return { mute: edited?.mute ?? saved ?? NO_MUTE, change };
}

/** The mute over a gather whose offsets rise, with a handle for each point while it is being picked. */
export function muteControls(
  { mute, change }: MuteEditor,
  offsets: Float64Array,
  picking: boolean,
): { overlays: Overlay[]; onPick?: (point: PanelPoint) => void } {
  const places = Array.from(offsets.keys());
  const points = mute.offsets.map((offset, k) => ({ offset, time: mute.times[k] }));
  const save = (changed: typeof points, done: boolean): void =>
    change({ offsets: changed.map(({ offset }) => offset), times: changed.map(({ time }) => time) }, done);
  const pointAt = ({ trace, time }: PanelPoint): (typeof points)[number] => ({
    offset: interpolate(places, offsets, trace),
    time,
  });
  const curve: Overlay = {
    kind: 'curve',
    colour: MUTE_COLOUR,
    shade: 'above',
    points: points.length ? places.map((trace) => ({ trace, time: muteTime(mute, offsets[trace]) })) : [],
  };
  if (!picking) return { overlays: [curve] };
  const handles = points.map(({ offset, time }, k): Overlay => ({
    kind: 'marker',
    colour: MUTE_COLOUR,
    selected: true,
    at: { trace: interpolate(offsets, places, offset), time },
    onRemove: () => save(points.toSpliced(k, 1), true),
    onDrag(to, done) {
      const moved = pointAt(to);
      const inOrder =
        moved.offset > (points[k - 1]?.offset ?? -1) && moved.offset < (points[k + 1]?.offset ?? Infinity);
      save(points.with(k, inOrder ? moved : { offset, time: moved.time }), done);
    },
  }));
  const onPick = (point: PanelPoint): void => {
    const added = pointAt(point);
    save(
      [...points.filter(({ offset }) => offset !== added.offset), added].sort((a, b) => a.offset - b.offset),
      true,
    );
  };
  return { overlays: [curve, ...handles], onPick };
}
