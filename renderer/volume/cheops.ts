import {
  BufferAttribute,
  BufferGeometry,
  DoubleSide,
  Group,
  LineBasicMaterial,
  LineSegments,
  Mesh,
  MeshBasicMaterial,
  Plane,
  PlaneGeometry,
  Vector3,
} from 'three';
import { AXES, cubeToWorld, PRESTACK_SHAPE, shareAt, valueAt, type Space, type Triple } from './space.ts';

export interface Scatterpoint {
  /** Metres along the midpoint axis. */
  readonly position: number;
  /** Two-way vertical time, in seconds. */
  readonly time: number;
  /** Rms, in metres per second. */
  readonly velocity: number;
}

/** The double square root equation: the time of a scatterpoint's energy at a midpoint and a full offset. */
export function cheopsTime({ position, time, velocity }: Scatterpoint, midpoint: number, offset: number): number {
  const leg = (distance: number): number => Math.hypot(time / 2, distance / velocity);
  return leg(midpoint - position - offset / 2) + leg(midpoint - position + offset / 2);
}

/** The scatterpoint below a midpoint whose pyramid passes through the given offset and time. */
export function scatterpointThrough(
  [position, offset, arrival]: Triple<number>,
  velocityAt: (time: number) => number,
): Scatterpoint {
  let [early, late] = [0, Math.max(0, arrival)];
  for (let halving = 0; halving < 24; halving++) {
    const time = (early + late) / 2;
    if (Math.hypot(time, offset / velocityAt(time)) > arrival) late = time;
    else early = time;
  }
  return { position, time: late, velocity: velocityAt(late) };
}

const SEGMENTS = 96;
const SEGMENTS_PER_WIRE = 6;

/** The pyramid as a translucent sheet with a wire grid, cut off at the floor of the cube. */
export function buildCheops(space: Space, scatterpoint: Scatterpoint, colour: string): Group {
  const sheet = new PlaneGeometry(1, 1, SEGMENTS, SEGMENTS).translate(0.5, 0.5, 0);
  const points = sheet.getAttribute('position');
  const wires: number[] = [];
  for (let k = 0; k < points.count; k++) {
    const [midpoint, offset] = AXES.map((axis) => valueAt(space[axis], points.getComponent(k, axis)));
    points.setZ(k, shareAt(space[2], cheopsTime(scatterpoint, midpoint, offset)));
    const [row, column] = [Math.floor(k / (SEGMENTS + 1)), k % (SEGMENTS + 1)];
    if (row % SEGMENTS_PER_WIRE === 0 && column > 0) wires.push(k - 1, k);
    if (column % SEGMENTS_PER_WIRE === 0 && row > 0) wires.push(k - SEGMENTS - 1, k);
  }
  const grid = new BufferGeometry()
    .setAttribute('position', points)
    .setIndex(new BufferAttribute(Uint16Array.from(wires), 1));
  const floor = new Plane(new Vector3(0, 0, -1), 1).applyMatrix4(cubeToWorld(PRESTACK_SHAPE));
  const look = { color: colour, transparent: true, depthWrite: false, clippingPlanes: [floor] };
  return new Group().add(
    new Mesh(sheet, new MeshBasicMaterial({ ...look, opacity: 0.14, side: DoubleSide })),
    new LineSegments(grid, new LineBasicMaterial({ ...look, opacity: 0.7 })),
  );
}
