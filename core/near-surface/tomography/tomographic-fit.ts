// Gauss-Newton steps in the logarithm of slowness, with the rays traced again after each.
import { groupBy, indexRange, sharedCopy } from '../../base/arrays.ts';
import { spans, type Job } from '../../base/job.ts';
import { clamp, interpolate, mean, quantile, sum } from '../../base/numbers.ts';
import type { Rows, RowWriter } from '../../inversion/rows.ts';
import type { BySide } from '../../survey/survey.ts';
import { splitSides } from '../fit/station-network.ts';
import { FITTING, PickFit } from '../fit/pick-fit.ts';
import { sharedSite, type FitOrder, type Observations, type Site } from '../fit/site.ts';
import type { NearSurface, Weathering, WeatheringEvidence } from '../model.ts';
import { FASTEST_ROCK, LEAST_CONTRAST } from '../refraction/branches.ts';
import { expectGround } from './expectations.ts';
import type { Mesh } from './mesh.ts';
import { raysTask, type Rays } from './rays.ts';

const TRACES_PER_TASK = { least: 2 ** 11, most: 2 ** 16, share: 1 / 64 };
/** In m/s. */
const SLOWEST_GROUND = 30;
/** A ray that turns above this share of the base's depth counts as direct. */
const DIRECT_DEPTH = 0.2;
const STEP_SHARE = 0.7;
const WIDEST_ERROR_PERIODS = 0.02;
/** The ground is seen as deep as this share of the rays turn. */
const SEEN_RAYS = 0.8;
/** The base lies where all but this share of the ground has come this close to the velocity at that depth. */
const UNDER_THE_SLOW = { share: 0.1, slowness: 1.1 };

export class TomographicFit extends PickFit {
  readonly values: Float64Array;
  /** Loose, since each round's rays are only nearly those of its solution. */
  protected readonly tolerance = 3e-3;
  /** Rays turn in the slow ground, and so measure it at every place. */
  readonly doubtShare = 1 / 3;
  readonly #order: FitOrder;
  readonly #mesh: Mesh;
  readonly #start: Float64Array;
  readonly #deepest: Float32Array;
  /** The latest rays' equations, each with its pick. */
  #rays: { rows: Rows; picks: Int32Array }[] = [];
  #slowness!: Float64Array;
  /** The unknowns before the latest solution. */
  #before: Float64Array | undefined;
  #baseDepth = 0;
  #rockVelocity = 0;

  /** `profile` is the slowness of each level to start from. */
  constructor(order: FitOrder, site: Site, picks: Observations, mesh: Mesh, profile: Float64Array) {
    super(site, picks, 1 / profile.at(-1)!);
    this.#order = order;
    this.#mesh = mesh;
    this.#start = profile;
    this.#deepest = new Float32Array(picks.times.length);
    this.values = new Float64Array(mesh.first.at(-1)! + profile.length + site.ground.sources + 2 * site.ground.count);
    profile.forEach((slowness, level) =>
      this.values.fill(Math.log(slowness), mesh.first[level], mesh.first[level + 1]),
    );
    this.settle();
  }

  get weathering(): Weathering {
    const thickness = this.site.depth.map((_, place) => this.#baseAt(place));
    const velocity = sum(thickness) / sum(thickness.map((base, place) => this.#timeDown(place, 0, base)));
    return { velocity: Math.min(velocity, this.#rockVelocity / LEAST_CONTRAST), from: this.#evidence() };
  }

  #evidence(): WeatheringEvidence {
    if (this.#order.weathering) return this.#order.weathering.from;
    if (this.#order.details.source.uphole.some((time) => time > 0)) return 'upholes';
    return this.#deepest.some((depth) => depth < DIRECT_DEPTH * this.#baseDepth) ? 'direct arrivals' : 'assumed';
  }

  get rockVelocity(): number {
    return this.#rockVelocity;
  }

  get deepestVelocity(): number {
    return this.#rockVelocity;
  }

  /** Metres under the surface. */
  #baseAt(place: number): number {
    return clamp(this.#baseDepth + this.site.relief[place], this.#mesh.depths[1], this.#mesh.depths.at(-1)!);
  }

  #timeDown(place: number, top: number, bottom: number): number {
    const { along, across } = this.site.ground;
    let time = 0;
    this.#mesh.spreadDown(
      along[place],
      across[place],
      top,
      bottom,
      (node, length) => (time += length * this.#slowness[node]),
    );
    return time;
  }

  delayAt(place: number): number {
    return this.#timeDown(place, 0, this.#baseAt(place)) - this.#baseAt(place) / this.#rockVelocity;
  }

  verticalDelay(place: number, velocity: number): number {
    const [top, base] = [this.site.depth[place], this.#baseAt(place)];
    return base > top ? this.#timeDown(place, top, base) - (base - top) / velocity : 0;
  }

  /** The model has the slopes itself. */
  slopeEffect(): number {
    return 0;
  }

  protected override usualAzimuthal(): number {
    return 0;
  }

  /** Nothing else takes up a misfit that a whole class shares, so a low weight would let it stay. */
  protected override widestError(): number {
    return Math.max(this.misfit, WIDEST_ERROR_PERIODS * this.picks.period);
  }

  isDirect(pick: number): boolean {
    return this.#deepest[pick] < DIRECT_DEPTH * this.#baseDepth;
  }

  #slownessOn(level: number): Float64Array {
    const { along, across } = this.site.ground;
    return along.map((u, place) => this.#mesh.valueAt(this.#slowness, u, across[place], level));
  }

  #findBase(): void {
    const { depths } = this.#mesh;
    const seen = Math.max(depths[1], quantile(this.#deepest, SEEN_RAYS));
    const levels = Array.from(depths, (_, level) => this.#slownessOn(level));
    const usual = levels.map(mean);
    const fastEnough = UNDER_THE_SLOW.slowness * interpolate(depths, usual, seen);
    const under = depths.find(
      (_, level) => level > 0 && quantile(levels[level], 1 - UNDER_THE_SLOW.share) < fastEnough,
    );
    this.#baseDepth = this.#order.baseDepth ?? Math.min(seen, under ?? seen);
    this.#rockVelocity = 1 / interpolate(depths, usual, this.#baseDepth);
  }

  describeGround(): Pick<NearSurface, 'layers' | 'grid'> {
    const [mesh, { ground, elevation }] = [this.#mesh, this.site];
    const { depths, levels, plan } = mesh;
    const { along, across } = levels[0].nodes;
    const onNodes = (values: Float64Array): Float32Array =>
      Float32Array.from({ length: along.length * depths.length }, (_, at) => {
        const node = Math.floor(at / depths.length);
        return mesh.valueAt(values, along[node], across[node], at % depths.length);
      });
    const grid = {
      columns: levels[0].columns,
      along,
      across,
      surface: plan.surface.slice(),
      depths,
      velocity: onNodes(this.#slowness).map((slowness) => 1 / slowness),
      coverage: onNodes(this.#rayCounts()),
      baseDepth: this.#baseDepth,
    };
    const each = (value: (place: number, base: number) => number): BySide<Float64Array> =>
      splitSides(
        ground,
        elevation.map((_, place) => value(place, this.#baseAt(place))),
      );
    const above = {
      velocity: each((place, base) => base / this.#timeDown(place, 0, base)),
      base: each((place, base) => elevation[place] - base),
    };
    return { grid, layers: [above, { velocity: each((place, base) => 1 / this.#timeDown(place, base, base + 1)) }] };
  }

  /** At each node, the length of the rays about it over the width of a cell: roughly how many pass. */
  #rayCounts(): Float64Array {
    const { first, levels } = this.#mesh;
    const counts = new Float64Array(this.values.length);
    for (const { unknowns, columns, factors } of this.#rays.map(({ rows }) => rows))
      columns.forEach((column, term) => (counts[unknowns[column]] += factors[term]));
    levels.forEach(({ cell }, level) => {
      for (let node = first[level]; node < first[level + 1]; node++) counts[node] /= this.#slowness[node] * cell;
    });
    return counts;
  }

  /** Hands over the rays of some shots at a time, with their places among the traces. */
  #traceRays(
    job: Job,
    all: Int32Array,
    withRows: boolean,
    take: (rays: Rays, places: Int32Array) => void,
  ): Promise<void> {
    const { stations } = this.picks;
    const { members } = groupBy(
      indexRange(0, all.length),
      (k) => stations.source.ofTrace[all[k]],
      stations.source.count,
    );
    const { least, most, share } = TRACES_PER_TASK;
    const parts = spans(all.length, clamp(share * all.length, least, most)).map(({ first, count }) =>
      members.subarray(first, first + count),
    );
    const state = {
      site: sharedSite(this.site),
      plan: this.#mesh.plan,
      values: sharedCopy(Float64Array, this.values),
      slowness: this.#slowness,
    };
    const orders = parts.map((part) => ({ ...state, stations, withRows, traces: part.map((k) => all[k]) }));
    return job.each(FITTING, raysTask, orders, (rays, part) => take(rays, parts[part]));
  }

  predict(job: Job, traces: Int32Array, take: (index: number, time: number) => void): Promise<void> {
    return this.#traceRays(job, traces, false, ({ times }, places) =>
      times.forEach((time, k) => take(places[k], time)),
    );
  }

  protected override async predictPicks(job: Job, take: (pick: number, time: number) => void): Promise<void> {
    this.#rays = [];
    await this.#traceRays(job, this.picks.traces, true, ({ times, deepest, rows, ofRow }, places) => {
      places.forEach((pick, k) => {
        take(pick, times[k]);
        this.#deepest[pick] = deepest[k];
      });
      const picks = ofRow.map((k) => places[k]);
      picks.forEach((pick, row) => (rows!.targets[row] += this.picks.times[pick]));
      this.#rays.push({ rows: rows!, picks });
    });
    this.#findBase();
  }

  protected equations(_job: Job, deviations: Float64Array, expected: RowWriter): Promise<Rows[]> {
    for (const { rows, picks } of this.#rays)
      picks.forEach((pick, row) => (rows.weights[row] = deviations[pick] ** -2));
    expectGround(expected, {
      order: this.#order,
      site: this.site,
      mesh: this.#mesh,
      start: this.#start,
      values: this.values,
      misfit: this.misfit / this.picks.period,
    });
    return Promise.resolve(this.#rays.map(({ rows }) => rows));
  }

  protected settle(): void {
    const { values } = this;
    // Rays leave the ground that a step has slowed for ground that it has not, so whole steps would swing to and fro.
    const [low, high] = [-Math.log(FASTEST_ROCK), -Math.log(SLOWEST_GROUND)];
    for (let node = this.#mesh.first[0]; node < this.#mesh.first.at(-1)!; node++) {
      const was = this.#before?.[node] ?? values[node];
      values[node] = clamp(was + STEP_SHARE * (values[node] - was), low, high);
    }
    this.#slowness = sharedCopy(Float64Array, values.map(Math.exp));
    this.#before = values.slice();
  }
}
