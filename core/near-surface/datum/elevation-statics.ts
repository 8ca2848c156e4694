import { sharedCopy } from '../../base/arrays.ts';
import { defineTask } from '../../base/job.ts';
import { interpolate } from '../../base/numbers.ts';
import { bySide, is3d, type BySide, type Geometry } from '../../survey/survey.ts';

/** An entry per source. */
export interface Upholes {
  /** Metres from the surface down to the charge. */
  readonly depth: Float64Array;
  /** Seconds from the charge up to the surface; 0 where none was recorded. */
  readonly uphole: Float64Array;
}

export interface ElevationInput {
  readonly geometry: Geometry;
  /** Its elevation at each station, in metres. */
  readonly datum: BySide<Float64Array>;
  /** The replacement velocity, in m/s. */
  readonly velocity: number;
  readonly upholes?: Upholes;
}

/**
 * Seconds to add at each station, as if it stood on the datum and rays were vertical. A buried charge is taken to lie
 * below the weathering, so the uphole times say how much longer than replacement rock the weathering takes; receivers
 * lose that time too.
 */
export function elevationStatics({ geometry, datum, velocity, upholes }: ElevationInput): BySide<Float64Array> {
  const weathering = upholes && weatheringDelays(geometry, upholes, velocity);
  return bySide((side) =>
    sharedCopy(
      Float64Array,
      geometry.stations[side].z.map(
        (z, station) => (datum[side][station] - z) / velocity - (weathering?.[side][station] ?? 0),
      ),
    ),
  );
}

export const elevationStaticsTask = defineTask('near-surface/elevation statics', elevationStatics);

function weatheringDelays(geometry: Geometry, { depth, uphole }: Upholes, velocity: number): BySide<Float64Array> {
  const { stations } = geometry;
  const { along, across } = stations.source;
  const holes = [...uphole.keys()].filter((source) => uphole[source] > 0).sort((a, b) => along[a] - along[b]);
  const delays = holes.map((source) => uphole[source] - depth[source] / velocity);
  const places = holes.map((source) => along[source]);
  const delayAt = (u: number, v: number): number => {
    if (holes.length === 0) return 0;
    if (!is3d(geometry)) return interpolate(places, delays, u);
    let [total, weights] = [0, 0];
    for (let hole = 0; hole < holes.length; hole++) {
      const weight = 1 / ((places[hole] - u) ** 2 + (across[holes[hole]] - v) ** 2 + 1e-6) ** 2;
      total += weight * delays[hole];
      weights += weight;
    }
    return total / weights;
  };
  return bySide((side) =>
    stations[side].along.map((u, station) =>
      side === 'source' && depth[station] > 0 ? 0 : delayAt(u, stations[side].across[station]),
    ),
  );
}
