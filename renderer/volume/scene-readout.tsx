import type { ReactNode } from 'react';
import type { PrestackVolume } from '../../core/views/volume.ts';
import { capitalise, formatMs } from '../controls/format.ts';

import { useProject } from '../state/project.ts';
import type { Annotations } from './annotations.ts';
import { traceAt, type SliceHit } from './picking.ts';
import { AXES, placeText } from './space.ts';
import type { Pointed } from './use-scene-pointer.ts';

interface ReadoutProps extends Pick<Annotations, 'space' | 'axes'> {
  readonly pointed: Pointed;
  readonly volume: PrestackVolume;
}

function describePoint({ point }: SliceHit, { space, axes, volume }: ReadoutProps): string {
  const places = AXES.map(
    (axis) => `${axes[axis].name} ${placeText(space[axis], axes[axis], point.getComponent(axis))}`,
  );
  const trace = traceAt(volume, point);
  // The cells of a stacked cube hold bins, which its axes have named.
  const content = trace < 0 ? 'no trace' : axes[0].unit && `trace ${trace + 1}`;
  return [...places, content].filter(Boolean).join('  ·  ');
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
