// Robust least squares for the layers. The ground is a random walk from station to station. Its step, and the sizes of
// the shots' errors and of the leans, are learned from the picks.
import { limitGarbage } from '../../base/garbage.ts';
import type { Job } from '../../base/job.ts';
import { median, rms } from '../../base/numbers.ts';
import type { Link } from '../../inversion/grid.ts';
import { partsOfFit, solveRows } from '../../inversion/least-squares.ts';
import { receiverSteps } from '../fit/ground.ts';
import { robustSize, robustWeight } from '../../inversion/robust.ts';
import { RowWriter } from '../../inversion/rows.ts';
import { LEAST_CONTRAST, type Branch } from './branches.ts';
import { DIRECT, FIRST_BEND, HILLS, LAG, Layers, type Site } from './layers.ts';
import { findArrivals, FITTING, writePicks, type Traces } from './pick-tasks.ts';

/** Picks err together where the layers are too simple for the ground, so a station's count as no more than these. */
export const INDEPENDENT_PICKS = 8;
/** In periods: the least scatter of picks, the bias that they may share, and their likely bend. */
const LEAST_SCATTER = 0.01;
const LIKELY_LAG = 0.03;
const LIKELY_BEND = 0.03;
/** A direct wave has one velocity here, and is distorted near the source, so it is surely wrong by this many periods. */
const DIRECT_ERROR = 0.05;
/** The share by which a refractor's velocity is likely to change from one node of the lattice to the next. */
export const VELOCITY_STEP = 0.02;
/** The gain in chi-squared, for each station, under which a solution stops. */
const TOLERANCE = 5e-5;

/** The picks that are fitted, an entry for each. */
export interface Observations extends Traces {
  /** Places. */
  readonly source: Int32Array;
  readonly receiver: Int32Array;
  readonly times: Float32Array;
  readonly quality: Float32Array;
  /** The picks of each class of offset, which share a scatter. */
  readonly classes: readonly (readonly number[])[];
  readonly period: number;
  /** For their equations. Fits to the same picks take turns with it. */
  readonly rooms: Uint8Array[];
}

export class LayeredFit {
  readonly layers: Layers;
  readonly picks: Observations;
  /** For each pick: its time less the model's, the wave that the model takes it for, and its class's scatter. */
  readonly misfits: Float64Array;
  readonly waves: Uint8Array;
  readonly scatter: Float64Array;
  /** The typical misfit of all picks, in seconds. */
  misfit = NaN;
  /** The usual size of a shot's own time in seconds, and of a station's lean in metres. */
  shotError: number;
  leanSize: number;
  /** The rms change of delay between stations a metre apart, in seconds. */
  roughness: number;
  readonly #branches: readonly Branch[];
  readonly #weatheringVelocity: (fit: LayeredFit) => number;
  readonly #steps: readonly Link[];

  /** Level layers, which have yet to be compared with the picks. */
  constructor(site: Site, picks: Observations, branches: Branch[], weatheringVelocity: (fit: LayeredFit) => number) {
    this.layers = new Layers(site, branches.length - 1);
    this.picks = picks;
    this.misfits = new Float64Array(picks.times.length);
    this.waves = new Uint8Array(picks.times.length);
    this.scatter = new Float64Array(picks.times.length);
    // All three start large, so that no fault is pressed flat before it has shown.
    this.shotError = picks.period;
    this.leanSize = picks.period / branches.at(-1)!.slowness;
    this.roughness = picks.period / Math.sqrt(site.ground.spacing);
    this.#branches = branches;
    this.#weatheringVelocity = weatheringVelocity;
    this.#steps = receiverSteps(site.ground);
    this.#startLevel();
  }

  async compare(job: Job): Promise<void> {
    const { misfits, picks } = this;
    await findArrivals(job.local(), this.layers, picks, partsOfFit(misfits.length), ({ waves, times }, first) => {
      this.waves.set(waves, first);
      for (let k = 0; k < times.length; k++) misfits[first + k] = picks.times[first + k] - times[k];
    });
    for (const members of picks.classes) {
      const scatter = Math.max(LEAST_SCATTER * picks.period, robustSize(members.map((pick) => misfits[pick])));
      for (const pick of members) this.scatter[pick] = scatter;
    }
    this.misfit = robustSize(misfits);
  }

  async improve(job: Job, rounds: number): Promise<void> {
    for (let round = 0; round < rounds; round++) {
      limitGarbage();
      await this.#solve(job);
      this.layers.settle(Math.min(this.#weatheringVelocity(this), this.layers.meanVelocity(1) / LEAST_CONTRAST));
      await this.compare(job);
      this.#learn();
    }
  }

  async #solve(job: Job): Promise<void> {
    const { layers, picks, waves } = this;
    const claims = { waves, times: picks.times, deviations: this.#deviations() };
    const rows = await writePicks(job, layers, picks, claims, picks.rooms);
    const restraints = new RowWriter(layers.values.length);
    this.#writeLayers(restraints);
    this.#writeUsualThickness(restraints);
    this.#writeFaults(restraints);
    await solveRows(job, FITTING, [...rows, restraints.finish()], layers.values, TOLERANCE * layers.site.ground.count);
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

  #deviations(): Float64Array {
    const { quality, period } = this.picks;
    const shared = Math.max(1, (2 * quality.length) / this.layers.site.ground.count / INDEPENDENT_PICKS);
    return this.scatter.map((own, pick) => {
      const trust = quality[pick] * robustWeight(this.misfits[pick] / own);
      return (this.waves[pick] > 0 ? own : Math.hypot(own, DIRECT_ERROR * period)) * Math.sqrt(shared / trust);
    });
  }

  #writeLayers(equations: RowWriter): void {
    const { layers } = this;
    const { ground, lattice, elevation } = layers.site;
    const delayPerMetre = Math.sqrt(layers.meanVelocity(0) ** -2 - layers.meanVelocity(layers.refractors) ** -2);
    equations.hold(DIRECT, this.#branches[0].slowness, this.#branches[0].slowness / 2);
    for (let layer = 0; layer < layers.refractors; layer++) {
      const { slowness } = this.#branches[layer + 1];
      const node = (index: number): number => layers.slownessAt(layer + 1, index);
      for (let index = 0; index < lattice.count; index++) equations.hold(node(index), slowness, slowness / 2);
      for (const { one, other } of lattice.links) equations.tie(node(one), node(other), VELOCITY_STEP * slowness);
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
   * Unlike a random walk, weathering keeps coming back to its usual thickness: about once in each cell of the lattice.
   * That restrains the ramps at the ends of a line, which picks from one side cannot tell from a change of velocity.
   */
  #writeUsualThickness(equations: RowWriter): void {
    const { layers } = this;
    const { ground, lattice } = layers.site;
    const [first, usual] = [layers.thicknessAt(0, 0), layers.meanThickness(0)];
    const departures = layers.values.subarray(first, first + ground.count).map((thickness) => thickness - usual);
    const step = this.roughness * Math.sqrt(ground.spacing) * layers.meanVelocity(0);
    const deviation = Math.max(rms(departures), step) * Math.sqrt(Math.max(1, ground.count / lattice.count));
    for (let place = 0; place < ground.count; place++) equations.hold(first + place, usual, deviation);
  }

  /** Shots' errors and leans are mostly small, and now and then very large. */
  #writeFaults(equations: RowWriter): void {
    const { layers } = this;
    const { values } = layers;
    const { ground, classes } = layers.site;
    const { period } = this.picks;
    equations.hold(LAG, 0, LIKELY_LAG * period);
    equations.hold(HILLS, 0, (0.3 * this.#branches.at(-1)!.slowness) / classes.at(-1)!);
    for (const kind of classes.keys()) equations.hold(FIRST_BEND + kind, 0, LIKELY_BEND * period);
    for (let source = 0; source < ground.sources; source++) {
      const at = layers.shotAt(source);
      equations.hold(at, 0, this.shotError / Math.sqrt(robustWeight(values[at] / this.shotError)));
    }
    for (let place = 0; place < ground.count; place++) {
      const at = layers.leanAt(place);
      const trust = robustWeight(Math.hypot(values[at], values[at + 1]) / this.leanSize);
      for (const axis of [0, 1]) equations.hold(at + axis, 0, this.leanSize / Math.sqrt(trust));
    }
  }

  /** No size falls below what the misfit could hide, or a stiff model would confirm itself. */
  #learn(): void {
    const { layers } = this;
    const { period } = this.picks;
    const hidden = Math.max(LEAST_SCATTER * period, this.misfit / 2);
    const next = (size: number, found: number, least: number): number => Math.max(Math.hypot(found, least), size / 3);
    const steps = this.#steps.map(
      ({ one, other, length }) => (layers.delayAt(one) - layers.delayAt(other)) / Math.sqrt(length),
    );
    const shots = layers.values.subarray(layers.shotAt(0), layers.leanAt(0));
    const leans = layers.values.subarray(layers.leanAt(0)).filter(Boolean);
    this.roughness = next(this.roughness, rms(steps), hidden / Math.sqrt(layers.site.ground.spacing));
    this.shotError = next(this.shotError, robustSize(shots), hidden);
    this.leanSize = next(this.leanSize, robustSize(leans), hidden * layers.meanVelocity(layers.refractors));
  }
}
