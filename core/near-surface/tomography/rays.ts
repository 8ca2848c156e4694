// Each pick's ray, and its equation. A ray takes its shape from the nearest of a fan of planes about its source, and
// is then timed in its own plane. By Fermat's principle a small error in the shape hardly changes the time.
import { defineTask } from '../../base/job.ts';
import { RowWriter, type Rows, type Take } from '../../inversion/rows.ts';
import { LAG } from '../fit/pick-fit.ts';
import type { Site, Traces } from '../fit/site.ts';
import { Mesh, type MeshPlan } from './mesh.ts';
import { RayPlane, type Station } from './ray-plane.ts';

/** In the fan. A line uses the two that run along it. */
const PLANES = 24;

export interface RayOrder extends Traces {
  readonly site: Omit<Site, 'coarseGrid'>;
  readonly plan: MeshPlan;
  /**
   * The lag, the logarithm of each node's slowness, a term for each level, the shots' times and the azimuthal terms.
   */
  readonly values: Float64Array;
  /** Each node's slowness, in s/m. */
  readonly slowness: Float64Array;
  /** Whether an equation is wanted for each trace, besides its time. */
  readonly withRows: boolean;
}

export interface Rays {
  readonly times: Float64Array;
  /** Metres below the surface at which each ray turns. */
  readonly deepest: Float32Array;
  /** Linear in the `values`. Each target is minus the part of the time that no term holds, so a pick is added to it. */
  readonly rows?: Rows;
  /** Each equation's place among the traces. */
  readonly ofRow: Int32Array;
}

/** Shares the length of a straight piece of ray among the nodes. It is cut at each level, and at each cell. */
function spreadPiece(mesh: Mesh, from: Station, to: Station, length: number, take: Take): void {
  const [high, low] = from.depth < to.depth ? [from, to] : [to, from];
  const drop = low.depth - high.depth;
  for (let level = mesh.levelAbove(high.depth), done = 0; done < 1; level++) {
    const isLast = level >= mesh.depths.length - 2 || mesh.depths[level + 1] >= low.depth;
    const end = isLast ? 1 : (mesh.depths[level + 1] - high.depth) / drop;
    const parts = Math.ceil(((end - done) * length) / mesh.levels[level].cell);
    for (let part = 0; part < parts; part++) {
      const share = done + ((end - done) * (part + 0.5)) / parts;
      const along = high.along + share * (low.along - high.along);
      const across = high.across + share * (low.across - high.across);
      mesh.spread(along, across, high.depth + share * drop, level, ((end - done) * length) / parts, take);
    }
    done = end;
  }
}

/** Shares the length of a whole ray among the nodes, and gives its deepest point. */
function spreadRay(
  mesh: Mesh,
  plane: RayPlane,
  source: Station,
  receiver: Station,
  offset: number,
  take: Take,
): Station {
  let [last, deepest] = [{ ...receiver, share: 1, elevation: NaN }, receiver];
  plane.trace(offset, receiver.depth, (share, depth) => {
    const along = source.along + share * (receiver.along - source.along);
    const across = source.across + share * (receiver.across - source.across);
    const here = { along, across, depth, share, elevation: mesh.surfaceAt(along, across) - depth };
    const length = Math.sqrt(((share - last.share) * offset) ** 2 + (here.elevation - last.elevation) ** 2);
    if (length > 0) spreadPiece(mesh, last, here, length, take);
    if (depth > deepest.depth) deepest = here;
    last = here;
  });
  return deepest;
}

export const raysTask = defineTask('near-surface/rays', (order: RayOrder): Rays => {
  const { stations, traces, site, values, slowness } = order;
  const { x, y, along, across, sources, count } = site.ground;
  const mesh = new Mesh(order.plan);
  const plane = new RayPlane(mesh, slowness);
  const writer = order.withRows ? new RowWriter(values.length) : undefined;
  const [times, deepest] = [new Float64Array(traces.length), new Float32Array(traces.length)];
  const [firstShot, firstAzimuthal] = [values.length - 2 * count - sources, values.length - 2 * count];
  const stationAt = (place: number): Station => ({
    along: along[place],
    across: across[place],
    depth: site.depth[place],
  });
  const rays = Array.from(traces, (trace, index) => {
    const [source, receiver] = [stations.source.ofTrace[trace], sources + stations.receiver.ofTrace[trace]];
    const offset = Math.hypot(x[receiver] - x[source], y[receiver] - y[source]);
    const azimuth = Math.atan2(across[receiver] - across[source], along[receiver] - along[source]);
    return {
      index,
      source,
      receiver,
      offset,
      azimuth,
      plane: (Math.round((PLANES * azimuth) / (2 * Math.PI)) + PLANES) % PLANES,
    };
  });

  let [time, linear] = [0, 0];
  const addTerm: Take = (unknown, factor) => {
    time += factor * values[unknown];
    linear += factor * values[unknown];
    writer?.term(unknown, factor);
  };
  // time = sum of length * slowness, so its derivative by a node's ln(slowness) is that node's share of it.
  const addLength: Take = (node, length) => {
    time += length * slowness[node];
    linear += length * slowness[node] * values[node];
    writer?.term(node, length * slowness[node]);
  };
  const ofRow: number[] = [];
  for (const fan of Map.groupBy(rays, (ray) => ray.source * PLANES + ray.plane).values()) {
    const from = stationAt(fan[0].source);
    plane.aim(from, (2 * Math.PI * fan[0].plane) / PLANES, Math.max(...fan.map(({ offset }) => offset)));
    for (const { index, source, receiver, offset, azimuth } of fan) {
      time = linear = 0;
      const turn = spreadRay(mesh, plane, from, stationAt(receiver), offset, addLength);
      const slope = mesh.valueAt(slowness, turn.along, turn.across, mesh.levelAbove(turn.depth));
      addTerm(LAG, 1);
      addTerm(firstShot + source, 1);
      for (const [place, sign] of [
        [source, -1],
        [receiver, 1],
      ]) {
        addTerm(firstAzimuthal + 2 * place, sign * slope * Math.cos(azimuth));
        addTerm(firstAzimuthal + 2 * place + 1, mesh.levels[0].rows > 1 ? sign * slope * Math.sin(azimuth) : 0);
      }
      times[index] = time;
      deepest[index] = turn.depth;
      writer?.equals(linear - time, Infinity);
      ofRow.push(index);
    }
  }
  return { times, deepest, rows: writer?.finish(), ofRow: Int32Array.from(ofRow) };
});
