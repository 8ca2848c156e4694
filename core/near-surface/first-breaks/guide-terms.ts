// The guide's model of first-break times. It assumes no layers, so that it can follow any ground:
//   time = curve(offset) + bend(midpoint, offset) + ground(source) + ground(receiver) + shot + azimuthal . direction
// `shot` is for triggers, and `azimuthal` for stations that are misplaced or stand over a slope of the refractor.
import { clamp } from '../../base/numbers.ts';
import { Grid } from '../../inversion/grid.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import { networkOf, jointStationsOf, type JointStations } from '../fit/station-network.ts';
import { classPlace } from '../fit/offset-classes.ts';
import { RowWriter, type Rows, type Take } from '../../inversion/rows.ts';

/** How far each term is expected to stray, in periods: from zero, or for ground and bend from its neighbour. */
const STRAY = { ground: 0.15, bend: 0.15, shot: 1, azimuthal: 0.15, anything: 10 };
const BEND_CLASSES = 3;

export class Terms {
  readonly ground: JointStations;
  readonly coarseGrid: Grid;
  /** Where each kind of unknown starts. The curve comes first. */
  readonly first: Record<'bend' | 'ground' | 'shot' | 'azimuthal' | 'end', number>;
  readonly bendLevels: number;
  readonly #geometry: Geometry;
  readonly #classes: readonly number[];

  constructor(geometry: Geometry, classes: readonly number[]) {
    this.#geometry = geometry;
    this.#classes = classes;
    const { count, sources, spacing } = (this.ground = jointStationsOf(geometry));
    this.coarseGrid = new Grid(this.ground, Math.max(3 * spacing, classes.at(-1)! / (is3d(geometry) ? 3 : 8)));
    this.bendLevels = Math.floor(classes.length / BEND_CLASSES) + 2;
    const bend = classes.length + 1;
    const ground = bend + this.bendLevels * this.coarseGrid.count;
    this.first = {
      bend,
      ground,
      shot: ground + count,
      azimuthal: ground + count + sources,
      end: ground + 3 * count + sources,
    };
  }

  of(trace: number, take: Take): void {
    const { stations, offset } = this.#geometry;
    const { along, across, sources } = this.ground;
    const { first, coarseGrid } = this;
    const source = stations.source.ofTrace[trace];
    const receiver = sources + stations.receiver.ofTrace[trace];
    const place = classPlace(this.#classes, offset[trace]);
    const knot = clamp(Math.floor(place), 0, Math.max(0, this.#classes.length - 2));
    take(knot, 1 - (place - knot));
    take(knot + 1, place - knot);
    const level = clamp(place, 0, this.#classes.length - 1) / BEND_CLASSES;
    const below = first.bend + Math.floor(level) * coarseGrid.count;
    const u = (along[source] + along[receiver]) / 2;
    const v = (across[source] + across[receiver]) / 2;
    coarseGrid.spread(u, v, below, 1 - (level % 1), take);
    coarseGrid.spread(u, v, below + coarseGrid.count, level % 1, take);
    // The nearest arrivals have not been down through the weathering.
    const share = clamp((place + 0.5) / BEND_CLASSES, 0, 1);
    take(first.ground + source, share);
    take(first.ground + receiver, share);
    take(first.shot + source, 1);
    const [east, north] = this.directionOf(trace);
    take(first.azimuthal + 2 * source, east);
    take(first.azimuthal + 2 * source + 1, north);
    take(first.azimuthal + 2 * receiver, east);
    take(first.azimuthal + 2 * receiver + 1, north);
  }

  /** From source to receiver, along and across. */
  directionOf(trace: number): [number, number] {
    const { stations, offset } = this.#geometry;
    const { along, across, sources } = this.ground;
    const source = stations.source.ofTrace[trace];
    const receiver = sources + stations.receiver.ofTrace[trace];
    const length = offset[trace] || 1;
    return [(along[receiver] - along[source]) / length, (across[receiver] - across[source]) / length];
  }

  regularisation(period: number): Rows {
    const { first, coarseGrid } = this;
    const [ground, equations] = [networkOf(this.#geometry), new RowWriter(first.end)];
    const hold = (from: number, to: number, periods: number): void => {
      for (let unknown = from; unknown < to; unknown++) equations.hold(unknown, 0, periods * period);
    };
    hold(first.bend, first.ground, 3 * STRAY.bend);
    hold(first.ground, first.shot, STRAY.anything);
    hold(first.shot, first.azimuthal, STRAY.shot);
    hold(first.azimuthal, first.end, STRAY.azimuthal);
    for (const { one, other, length } of ground.links) {
      equations.tie(
        first.ground + one,
        first.ground + other,
        STRAY.ground * period * Math.sqrt(length / ground.spacing),
      );
    }
    for (let level = 0, from = first.bend; level < this.bendLevels; level++, from += coarseGrid.count) {
      for (const { one, other } of coarseGrid.links) equations.tie(from + one, from + other, STRAY.bend * period);
      for (let node = from; level > 0 && node < from + coarseGrid.count; node++) {
        equations.tie(node, node - coarseGrid.count, STRAY.bend * period);
      }
    }
    return equations.finish();
  }
}
