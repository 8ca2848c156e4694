import type { ReactNode } from 'react';
import type { PrestackVolume } from '../../core/views/volume.ts';
import { capitalise, formatMs } from '../controls/format.ts';
import { formatValue } from '../seismic/axes.ts';
import { useProject } from '../state/project.ts';
import type { Annotations } from './annotations.ts';
import { traceAt, type SliceHit } from './picking.ts';
import { AXES, valueAt } from './space.ts';
import type { Pointed } from './use-scene-pointer.ts';

interface ReadoutProps extends Pick<Annotations, 'space' | 'axes'> {
  readonly pointed: Pointed;
  readonly volume: PrestackVolume;
}

function describePoint({ point }: SliceHit, { space, axes, volume }: ReadoutProps): string {
  const places = AXES.map((axis) => {
    const { name, unit, scale } = axes[axis];
    return `${name} ${formatValue(scale * valueAt(space[axis], point.getComponent(axis)))} ${unit}`;
  });
  const trace = traceAt(volume, point);
  return [...places, trace < 0 ? 'no trace' : `trace ${trace + 1}`].join('  ·  ');
}

export function SceneReadout(props: ReadoutProps): ReactNode {
  const { station, slice } = props.pointed;
  const { stations } = useProject();
  const stationText =
    station &&
    `${capitalise(station.side)} ${stations[station.side].ids[station.index]}  ·  ${formatMs(station.seconds)} ms`;
  return (
    <output className="seismic-readout ellipsis numeric muted" aria-live="off">
      {stationText ?? (slice && describePoint(slice, props))}
    </output>
  );
}
