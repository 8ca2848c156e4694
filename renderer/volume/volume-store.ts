import { createViewStore } from '../seismic/view-store.ts';
import type { Axis, Triple } from './space.ts';
import { homeViewpoint, type Viewpoint } from './stage.ts';

export interface VolumeSettings {
  readonly content: 'input' | 'reference' | 'corrected';
  /** Of a 3D survey. A line has only its prestack volume. */
  readonly form: 'cube' | 'prestack';
  readonly withModel: boolean;
  readonly cubeViewpoint: Viewpoint;
  /** The memory budget. */
  readonly megabytes: number;
  /** Each prestack slice's share of its axis. The offset slice has none until it is moved. */
  readonly shares: Triple<number | undefined>;
  readonly hidden: Triple<boolean>;
  readonly withCloud: boolean;
  readonly opacity: number;
  readonly withStatics: boolean;
  readonly withCheops: boolean;
  /** The point through which the pyramid passes: midpoint and offset in metres, and time in seconds. */
  readonly picked?: Triple<number>;
  /** In m/s, in place of the velocity field's. */
  readonly velocity?: number;
  readonly viewpoint: Viewpoint;
}

export const useVolume = createViewStore<VolumeSettings>(() => ({
  content: 'corrected',
  form: 'cube',
  withModel: true,
  cubeViewpoint: homeViewpoint(true),
  megabytes: 128,
  shares: [0.3, undefined, 0.85],
  hidden: [false, false, false],
  withCloud: false,
  opacity: 0.5,
  withStatics: true,
  withCheops: false,
  viewpoint: homeViewpoint(),
}));

export function withEntry<Value>([x, y, z]: Triple<Value>, axis: Axis, value: Value): Triple<Value> {
  return [axis === 0 ? value : x, axis === 1 ? value : y, axis === 2 ? value : z];
}

export function moveSlice(axis: Axis, share: number): void {
  useVolume.setState(({ shares }) => ({ shares: withEntry(shares, axis, share) }));
}
