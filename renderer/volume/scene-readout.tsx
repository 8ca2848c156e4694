import type { ReactNode } from 'react';
import type { PrestackVolume } from '../../core/views/volume.ts';
import { capitalise, formatMs } from '../controls/format.ts';
import { formatValue } from '../seismic/axes.ts';
import { useProject } from '../state/project.ts';
import type { Annotations } from './annotations.ts';
import type { SliceHit } from './picking.ts';
import { AXES, cellAt, valueAt } from './space.ts';
import type { Pointed } from './use-scene-pointer.ts';

interface ReadoutProps extends Pick<Annotations, 'space' | 'axes'> {
  readonly pointed: Pointed;
  readonly volume: PrestackVolume;
  /** The static at the end of the colour scale, in seconds. */
  readonly limit: number;
}

function describePoint({ point }: SliceHit, { space, axes, volume }: ReadoutProps): string {
  const places = AXES.map((axis) => {
    const { name, unit, scale } = axes[axis];
    return `${name} ${formatValue(scale * valueAt(space[axis], point.getComponent(axis)))} ${unit}`;
  });
  const trace = volume.traces[cellAt(space[0], point.x) * space[1].count + cellAt(space[1], point.y)];
  return [...places, trace < 0 ? 'no trace' : `trace ${trace + 1}`].join('  ·  ');
}

export function SceneReadout(props: ReadoutProps): ReactNode {
  const { station, slice } = props.pointed;
  const { stations } = useProject();
  const stationText =
    station &&
    `${capitalise(station.side)} ${stations[station.side].ids[station.index]}  ·  ${formatMs(station.level * props.limit)} ms`;
  return (
    <output className="seismic-readout ellipsis numeric muted" aria-live="off">
      {stationText ?? (slice && describePoint(slice, props))}
    </output>
  );
}
