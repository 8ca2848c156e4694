// Layers fitted to the picks. Their thicknesses are a random walk from station to station.
import { spans, type Job } from '../../base/job.ts';
import { median, rms } from '../../base/numbers.ts';
import { partsOfFit } from '../../inversion/least-squares.ts';
import { splitSides } from '../fit/station-network.ts';
import { RowWriter, type Rows } from '../../inversion/rows.ts';
import { PickFit } from '../fit/pick-fit.ts';
import type { Observations, Site } from '../fit/site.ts';
import { VELOCITY_STEP } from '../fit/uncertainty.ts';
import type { Layer, Weathering } from '../model.ts';
import { LEAST_CONTRAST, type Branch, type OffsetRange } from './branches.ts';
import { DIRECT, FIRST_BEND, HILLS, Layers } from './layers.ts';
import { findArrivals, writePicks } from './pick-tasks.ts';

/** The likely bend of picks, in periods. */
const LIKELY_BEND = 0.03;
/** A slope of the weathering's base can make an azimuthal term of this share of its depth. */
const SLOPE_EFFECT = 0.45;
/** A class that lies this many periods from the layers, and this many times the usual misfit, is on another wave. */
const STEP_PERIODS = 0.25;
const STEP_MISFITS = 3;
const TRACES_PER_TASK = 2 ** 16;

export interface LayeredStart {
  readonly branches: Branch[];
  readonly ranges: readonly OffsetRange[];
  readonly weatheringOf: (fit: LayeredFit) => Weathering;
  /** For the picks' equations. Fits to the same picks take turns with it. */
  readonly buffers: Uint8Array[];
}

export class LayeredFit extends PickFit {
  readonly layers: Layers;
  readonly values: Float64Array;
  /** The wave that the model takes each pick for. */
  readonly waves: Uint8Array;
  protected readonly tolerance = 5e-5;
  readonly doubtShare = 1;
  readonly #branches: readonly Branch[];
  readonly #start: LayeredStart;

  /** Level layers, which have yet to be compared with the picks. */
  constructor(site: Site, picks: Observations, start: LayeredStart) {
    super(site, picks, 1 / start.branches.at(-1)!.slowness);
    this.layers = new Layers(site, start.branches.length - 1, start.ranges);
    this.values = this.layers.values;
    this.waves = new Uint8Array(picks.times.length);
    this.#branches = start.branches;
    this.#start = start;
    this.#startLevel();
  }

  get weathering(): Weathering {
    return { velocity: this.layers.meanVelocity(0), from: this.#start.weatheringOf(this).from };
  }

  get rockVelocity(): number {
    return this.layers.meanVelocity(1);
  }

  get deepestVelocity(): number {
    return this.layers.meanVelocity(this.layers.refractors);
  }

  delayAt(place: number): number {
    return this.layers.delayAt(place);
  }

  verticalDelay(place: number, velocity: number): number {
    return this.layers.verticalDelay(place, velocity);
  }

  slopeEffect(place: number): number {
    return SLOPE_EFFECT * this.values[this.layers.thicknessAt(0, place)];
  }

  isDirect(pick: number): boolean {
    return this.waves[pick] === 0;
  }

  describeGround(): { layers: Layer[] } {
    const { ground, elevation } = this.site;
    let base = elevation;
    const layers = this.layers.slowness.map((slowness, layer) => {
      const velocity = splitSides(
        ground,
        slowness.map((value) => 1 / value),
      );
      if (layer === this.layers.refractors) return { velocity };
      base = base.map((top, place) => top - Math.max(0, this.values[this.layers.thicknessAt(layer, place)]));
      return { velocity, base: splitSides(ground, base) };
    });
    return { layers };
  }

  predict(job: Job, traces: Int32Array, take: (index: number, time: number) => void): Promise<void> {
    // No equation is written after this, and their memory is wanted for the times.
    this.#start.buffers.length = 0;
    const order = { stations: this.picks.stations, traces };
    return findArrivals(job, this.layers, order, spans(traces.length, TRACES_PER_TASK), ({ times }, first) =>
      times.forEach((time, k) => take(first + k, time)),
    );
  }

  protected override predictPicks(job: Job, take: (pick: number, time: number) => void): Promise<void> {
    return findArrivals(job, this.layers, this.picks, partsOfFit(this.waves.length), ({ waves, times }, first) => {
      this.waves.set(waves, first);
      times.forEach((time, k) => take(first + k, time));
    });
  }

  protected equations(job: Job, deviations: Float64Array, expected: RowWriter): Promise<Rows[]> {
    const { layers, picks, waves } = this;
    const { classes } = this.site;
    this.#writeLayers(expected);
    this.#writeUsualThickness(expected);
    expected.hold(HILLS, 0, (0.3 * this.#branches.at(-1)!.slowness) / classes.at(-1)!);
    for (const kind of classes.keys()) expected.hold(FIRST_BEND + kind, 0, this.#likelyBend(kind));
    return writePicks(job, layers, picks, { waves, times: picks.times, deviations }, this.#start.buffers);
  }

  /** In seconds. Where a thin fast bed dies out, the picks of whole classes step on to a later wave. */
  #likelyBend(kind: number): number {
    const { classes, period } = this.picks;
    const step = Math.abs(this.values[FIRST_BEND + kind] + median(classes[kind].map((pick) => this.misfits[pick])));
    const isStep = step > STEP_PERIODS * period && step > STEP_MISFITS * this.misfit;
    return isStep ? step : LIKELY_BEND * period;
  }

  protected settle(): void {
    this.layers.settle(Math.min(this.#start.weatheringOf(this).velocity, this.rockVelocity / LEAST_CONTRAST));
  }

  /** Level layers, with the intercepts of the branches. */
  #startLevel(): void {
    const { layers } = this;
    const branches = this.#branches;
    const { depth, ground } = layers.site;
    const thicknesses: number[] = [];
    layers.values[DIRECT] = branches[0].slowness;
    for (let wave = 1; wave < branches.length; wave++) {
      const { slowness, intercept } = branches[wave];
      const rate = (layer: number): number => Math.sqrt(branches[layer].slowness ** 2 - slowness ** 2);
      const left = thicknesses.reduce((rest, thickness, layer) => rest - thickness * rate(layer), intercept / 2);
      thicknesses.push(Math.max(0, left) / rate(wave - 1));
      layers.values.fill(slowness, layers.slownessAt(wave, 0), layers.slownessAt(wave + 1, 0));
    }
    // A buried charge has skipped some of the weathering, or all of it.
    thicknesses[0] += Math.min(thicknesses[0], median(depth.subarray(0, ground.sources)) / 2);
    thicknesses.forEach((thickness, layer) => {
      layers.values.fill(thickness, layers.thicknessAt(layer, 0), layers.thicknessAt(layer + 1, 0));
    });
    layers.settle(1 / branches[0].slowness);
  }

  #writeLayers(equations: RowWriter): void {
    const { layers } = this;
    const { ground, coarseGrid, elevation } = layers.site;
    const delayPerMetre = Math.sqrt(layers.meanVelocity(0) ** -2 - layers.meanVelocity(layers.refractors) ** -2);
    equations.hold(DIRECT, this.#branches[0].slowness, this.#branches[0].slowness / 2);
    for (let layer = 0; layer < layers.refractors; layer++) {
      const { slowness } = this.#branches[layer + 1];
      const node = (index: number): number => layers.slownessAt(layer + 1, index);
      for (let index = 0; index < coarseGrid.count; index++) equations.hold(node(index), slowness, slowness / 2);
      for (const { one, other } of coarseGrid.links) equations.tie(node(one), node(other), VELOCITY_STEP * slowness);
      equations.hold(layers.levelnessAt(layer), layer > 0 ? 1 : 0, 0.3);
      for (const { one, other, length } of ground.links) {
        for (let above = 0; above <= layer; above++) {
          equations.term(layers.thicknessAt(above, one), 1);
          equations.term(layers.thicknessAt(above, other), -1);
        }
        equations.term(layers.levelnessAt(layer), elevation[other] - elevation[one]);
        equations.equals(0, (this.roughness * Math.sqrt(length)) / delayPerMetre);
      }
    }
  }

  /**
   * Unlike a random walk, weathering keeps coming back to its usual thickness: about once in each cell of the coarse
   * grid. That restrains the ramps at the ends of a line, which picks from one side cannot tell from a change of
   * velocity.
   */
  #writeUsualThickness(equations: RowWriter): void {
    const { layers } = this;
    const { ground, coarseGrid } = layers.site;
    const [first, usual] = [layers.thicknessAt(0, 0), layers.meanThickness(0)];
    const departures = layers.values.subarray(first, first + ground.count).map((thickness) => thickness - usual);
    const step = this.roughness * Math.sqrt(ground.spacing) * layers.meanVelocity(0);
    const deviation = Math.max(rms(departures), step) * Math.sqrt(Math.max(1, ground.count / coarseGrid.count));
    const leeway = LIKELY_BEND * this.picks.period * layers.meanVelocity(0);
    for (let place = 0; place < ground.count; place++) {
      equations.hold(first + place, usual, deviation);
      // No thickness is negative. Where many would be, the picks' common lag gives way instead.
      if (layers.values[first + place] < 0) equations.hold(first + place, 0, leeway);
    }
  }
}
