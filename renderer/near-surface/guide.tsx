import { Spline, X } from 'lucide-react';
import type { ReactNode } from 'react';
import { interpolate } from '../../core/base/numbers.ts';
import { Button, IconButton, Toggle } from '../controls/buttons.tsx';
import { Select } from '../controls/fields.tsx';
import type { Overlay } from '../seismic/overlays.ts';
import { call } from '../service/client.ts';
import { useCall } from '../service/use-call.ts';
import { useSolveScope } from '../solve/solve.ts';
import { attempt } from '../state/notices.ts';
import { useModelSettings, usePairs } from './model-settings.ts';
import { useCanChange } from './near-surface-store.ts';

export const GUIDE = { label: 'Guide', colour: '#ff9d3b' };
const SNAPS = [
  { value: 'none', label: 'No snap' },
  { value: 'onset', label: 'Onset' },
  { value: 'peak', label: 'Peak' },
  { value: 'trough', label: 'Trough' },
] as const;

/**
 * The guide on a gather with these offsets and linear moveout, and a function that adds a point at a row and shown
 * time.
 */
export function useGuide(
  offsets: ArrayLike<number>,
  velocity: number,
): [Overlay[], (row: number, time: number) => void] {
  const [points, setPoints] = usePairs('guide', ':');
  const distances = Array.from(offsets, Math.abs);
  const add = (row: number, shown: number): void => {
    const others = points.filter(([offset]) => Math.abs(offset - distances[row]) > 0.1);
    setPoints([...others, [distances[row], Math.max(0, 1000 * (shown + distances[row] / velocity))]]);
  };
  if (points.length === 0) return [[], add];
  const drawn = points[0][0] > 0 ? [[0, 0], ...points] : points;
  const [knots, times] = [drawn.map(([offset]) => offset), drawn.map(([, ms]) => ms / 1000)];
  const at = (trace: number): { trace: number; time: number } => ({
    trace,
    time: interpolate(knots, times, distances[trace]) - distances[trace] / velocity,
  });
  const rows = Array.from(distances.keys());
  const markers = points.map((point): Overlay => ({
    kind: 'marker',
    colour: GUIDE.colour,
    at: at(rows.reduce((a, b) => (Math.abs(distances[b] - point[0]) < Math.abs(distances[a] - point[0]) ? b : a))),
    onRemove: () => setPoints(points.filter((other) => other !== point)),
  }));
  const within = rows.filter((row) => distances[row] <= knots.at(-1)! + 0.1);
  return [[{ kind: 'curve', colour: GUIDE.colour, dashed: true, points: within.map(at) }, ...markers], add];
}

/** Drawing a guide and picking along it, and where the user's own picks snap to. */
export function GuideControls(): ReactNode {
  const { guiding, snap = 'none' } = useModelSettings();
  const [points, setPoints] = usePairs('guide', ':');
  const disabled = !useCanChange();
  const { data: fields = [] } = useCall('pickingFields', {});
  const pick = (): void => {
    const given = Object.entries(useSolveScope.getState().nearSurface);
    const parameters = Object.fromEntries(given.filter(([key]) => fields.some((field) => field.key === key)));
    useModelSettings.setState({ guiding: false });
    attempt(call('pickFirstBreaks', { parameters }));
  };
  return (
    <>
      <Select
        label="Snap picks to"
        hideLabel
        value={snap}
        options={SNAPS}
        onChange={(chosen) => useModelSettings.setState({ snap: chosen === 'none' ? undefined : chosen })}
      />
      <Toggle
        icon={Spline}
        label="Draw a guide: click the first breaks at a few offsets"
        value={guiding}
        onChange={(on) => useModelSettings.setState({ guiding: on })}
      />
      {points.length > 0 && (
        <>
          <Button disabled={disabled} onClick={pick}>
            Pick along guide
          </Button>
          <IconButton icon={X} label="Clear guide" onClick={() => setPoints([])} />
        </>
      )}
    </>
  );
}
