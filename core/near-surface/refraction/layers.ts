// Layers of ground, and the times of waves through them. Layer 0 is the weathering, and the last has no base.
//   direct wave:     time = lag + shot + distance / direct velocity
//   along layer k:   time = lag + shot + (path / velocity k) + delay k (source) + delay k (receiver) + others
//   delay k = sum over the layers j above k, and below the station, of  thickness j * sqrt(1/vj^2 - 1/vk^2)
// `lag` is the bias of all picks, and `shot` a trigger's error. The others take up what would else pass for delays:
//   bend(offset), for rock that grows faster with depth and for wavelets that change;
//   hills * offset * relief, since waves from further off come up more steeply, and so more slowly, through a hill;
//   azimuthal(station) . direction / velocity, for a station that is misplaced or stands over a slope of the refractor.
import { sharedCopy } from '../../base/arrays.ts';
import { clamp, mean } from '../../base/numbers.ts';
import { Grid } from '../../inversion/grid.ts';
import type { Take } from '../../inversion/rows.ts';
import { classPlace } from '../fit/offset-classes.ts';
import { LAG } from '../fit/pick-fit.ts';
import { sharedSite, type Site } from '../fit/site.ts';
import { LEAST_CONTRAST, type OffsetRange } from './branches.ts';

export const DIRECT = 1;
export const HILLS = 2;
export const FIRST_BEND = 3;
const MOST_PATH_STEPS = 6;

/** Layers as a task receives them. Their ground has no links. */
export interface PackedLayers extends Pick<Layers, 'refractors' | 'ranges' | 'values' | 'slowness'> {
  readonly site: Omit<Site, 'coarseGrid'>;
  readonly cell: number;
}

export function unpackLayers({ site, cell, refractors, ranges, ...state }: PackedLayers): Layers {
  return new Layers({ ...site, coarseGrid: new Grid(site.ground, cell) }, refractors, ranges, state);
}

export class Layers {
  readonly site: Site;
  readonly refractors: number;
  /** The offsets at which the user has said that each refractor is seen. */
  readonly ranges: readonly OffsetRange[];
  /** Every unknown: seconds, slownesses in s/m and thicknesses in metres, where the methods below say. */
  readonly values: Float64Array;
  /** Each layer's slowness at each place, as of the last `settle`. */
  readonly slowness: Float64Array[];

  constructor(
    site: Site,
    refractors: number,
    ranges: readonly OffsetRange[],
    state?: Pick<Layers, 'values' | 'slowness'>,
  ) {
    this.site = site;
    this.refractors = refractors;
    this.ranges = ranges;
    this.values = state?.values ?? new Float64Array(this.azimuthalAt(site.ground.count));
    this.slowness =
      state?.slowness ?? Array.from({ length: refractors + 1 }, () => new Float64Array(site.ground.count));
  }

  /** A copy in shared memory. */
  pack(): PackedLayers {
    return {
      site: sharedSite(this.site),
      cell: this.site.coarseGrid.cell,
      refractors: this.refractors,
      ranges: this.ranges,
      values: sharedCopy(Float64Array, this.values),
      slowness: this.slowness.map((values) => sharedCopy(Float64Array, values)),
    };
  }

  /** How far a layer's base departs from the surface's relief: 0 if it follows the hills, and 1 if it is level. */
  levelnessAt(layer: number): number {
    return FIRST_BEND + this.site.classes.length + layer;
  }

  slownessAt(refractor: number, node: number): number {
    return this.levelnessAt(this.refractors) + (refractor - 1) * this.site.coarseGrid.count + node;
  }

  thicknessAt(layer: number, place: number): number {
    return this.slownessAt(this.refractors + 1, 0) + layer * this.site.ground.count + place;
  }

  shotAt(source: number): number {
    return this.thicknessAt(this.refractors, 0) + source;
  }

  /** Two unknowns, along and across: how many metres a station seems to lie from its place. */
  azimuthalAt(place: number): number {
    return this.shotAt(this.site.ground.sources) + 2 * place;
  }

  /** The seconds by which a station's layers delay the deepest head wave, were it at the surface. */
  delayAt(place: number): number {
    let delay = 0;
    for (let layer = 0; layer < this.refractors; layer++) {
      delay += this.values[this.thicknessAt(layer, place)] * this.#delayRate(layer, this.refractors, place);
    }
    return delay;
  }

  meanThickness(layer: number): number {
    return mean(this.values.subarray(this.thicknessAt(layer, 0), this.thicknessAt(layer + 1, 0)));
  }

  meanVelocity(layer: number): number {
    return 1 / mean(this.slowness[layer]);
  }

  /** Seconds of delay for each metre of a layer, on the way to a refractor. */
  #delayRate(layer: number, refractor: number, place: number): number {
    return Math.sqrt(this.slowness[layer][place] ** 2 - this.slowness[refractor][place] ** 2);
  }

  /** Brings the velocities at the places up to date. Thicknesses change with them, so that the delays stay. */
  settle(weatheringVelocity: number): void {
    const { ground, coarseGrid } = this.site;
    let local = 0;
    const add: Take = (unknown, factor) => void (local += factor * this.values[unknown]);
    for (let place = 0; place < ground.count; place++) {
      const before = this.slowness.slice(1).map((_, layer) => this.#delayRate(layer, layer + 1, place));
      this.slowness[0][place] = 1 / weatheringVelocity;
      for (let layer = 1; layer <= this.refractors; layer++) {
        local = 0;
        coarseGrid.spread(ground.along[place], ground.across[place], this.slownessAt(layer, 0), 1, add);
        this.slowness[layer][place] = clamp(local, 0, this.slowness[layer - 1][place] / Math.sqrt(LEAST_CONTRAST));
        const rate = this.#delayRate(layer - 1, layer, place);
        if (before[layer - 1] > 0 && rate > 0)
          this.values[this.thicknessAt(layer - 1, place)] *= before[layer - 1] / rate;
      }
    }
  }

  /**
   * Hands over the terms of the sum, for each layer above `last`, of its thickness below the station times its rate.
   * Gives the part of the sum that no unknown holds.
   */
  #belowStation(place: number, last: number, rate: (layer: number) => number, take: Take): number {
    const depth = this.site.depth[place];
    let [top, known] = [0, 0];
    for (let layer = 0; layer < last; layer++) {
      const base = top + this.values[this.thicknessAt(layer, place)];
      if (depth <= Math.max(0, top)) take(this.thicknessAt(layer, place), rate(layer));
      else if (base > depth) {
        for (let above = 0; above <= layer; above++) take(this.thicknessAt(above, place), rate(layer));
        known -= depth * rate(layer);
      }
      top = base;
    }
    return known;
  }

  /** Hands over the terms of one wave's time, and gives the part that no unknown holds. Wave 0 is the direct one. */
  termsOf(wave: number, source: number, receiver: number, take: Take): number {
    const { ground, coarseGrid, elevation, depth, relief, classes } = this.site;
    const { x, y, along, across } = ground;
    const offset = Math.sqrt((x[receiver] - x[source]) ** 2 + (y[receiver] - y[source]) ** 2);
    const underWeathering = depth[source] > 0 ? depth[source] - this.values[this.thicknessAt(0, source)] : 0;
    take(LAG, 1);
    take(this.shotAt(source), 1);
    if (wave === 0) {
      take(DIRECT, Math.hypot(offset, elevation[receiver] - depth[receiver] - elevation[source] + depth[source]));
      return underWeathering > 0 ? Infinity : 0;
    }
    const path = wave === 1 && underWeathering > 0 ? Math.hypot(offset, underWeathering) : offset;
    const steps = Math.min(MOST_PATH_STEPS, Math.floor((1.5 * offset) / coarseGrid.cell) + 1);
    for (let step = 0; step < steps; step++) {
      const share = (step + 0.5) / steps;
      const u = along[source] + share * (along[receiver] - along[source]);
      const v = across[source] + share * (across[receiver] - across[source]);
      coarseGrid.spread(u, v, this.slownessAt(wave, 0), path / steps, take);
    }
    take(HILLS, offset * (relief[source] + relief[receiver]));
    const place = clamp(classPlace(classes, offset), 0, classes.length - 1);
    take(FIRST_BEND + Math.floor(place), 1 - (place % 1));
    take(FIRST_BEND + Math.ceil(place), place % 1);
    const east = (along[receiver] - along[source]) / (offset || 1);
    const north = (across[receiver] - across[source]) / (offset || 1);
    take(this.azimuthalAt(receiver), east * this.slowness[wave][receiver]);
    take(this.azimuthalAt(receiver) + 1, north * this.slowness[wave][receiver]);
    take(this.azimuthalAt(source), -east * this.slowness[wave][source]);
    take(this.azimuthalAt(source) + 1, -north * this.slowness[wave][source]);
    return (
      this.#belowStation(source, wave, (layer) => this.#delayRate(layer, wave, source), take) +
      this.#belowStation(receiver, wave, (layer) => this.#delayRate(layer, wave, receiver), take)
    );
  }

  #total = 0;
  readonly #add: Take = (unknown, factor) => void (this.#total += factor * this.values[unknown]);

  timeOf(wave: number, source: number, receiver: number): number {
    this.#total = 0;
    const known = this.termsOf(wave, source, receiver, this.#add);
    return known + this.#total;
  }

  /** The wave that arrives first, or that the ranges name, and its time. */
  firstArrival(source: number, receiver: number): { wave: number; time: number } {
    if (this.ranges.length > 0) {
      const { x, y } = this.site.ground;
      const offset = Math.hypot(x[receiver] - x[source], y[receiver] - y[source]);
      const wave = 1 + this.ranges.findLastIndex(([from, to]) => offset >= from && offset <= to);
      if (wave > 0) return { wave, time: this.timeOf(wave, source, receiver) };
    }
    const first = { wave: 0, time: Infinity };
    for (let wave = 0; wave <= this.refractors; wave++) {
      const time = this.timeOf(wave, source, receiver);
      if (time >= first.time) continue;
      first.wave = wave;
      first.time = time;
    }
    return first;
  }

  /** The seconds by which the layers under a station hold up a vertical ray, against rock of the given velocity. */
  verticalDelay(place: number, velocity: number): number {
    this.#total = 0;
    const rate = (layer: number): number => this.slowness[layer][place] - 1 / velocity;
    const known = this.#belowStation(place, this.refractors, rate, this.#add);
    return known + this.#total;
  }
}
