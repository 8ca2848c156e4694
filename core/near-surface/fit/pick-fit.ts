// What fits of any model to first breaks share: robust weights, and the terms for faults of the field work.
//   time = the model's + lag + shot + azimuthal(station) . direction / velocity
// `lag` is the bias of all picks, `shot` a trigger's error, and `azimuthal` the way from a station's place to where it
// seems to stand. Their sizes, and the roughness of the ground, are learned from the picks.
import { limitGarbage } from '../../base/garbage.ts';
import type { Job } from '../../base/job.ts';
import { median, rms } from '../../base/numbers.ts';
import type { Link } from '../../inversion/grid.ts';
import { solveRows } from '../../inversion/least-squares.ts';
import { robustSize, robustWeight } from '../../inversion/robust.ts';
import { RowWriter, type Rows } from '../../inversion/rows.ts';
import type { NearSurface, Weathering } from '../model.ts';
import type { CurvePoint } from '../refraction/branches.ts';
import { receiverSteps } from './station-network.ts';
import type { FitOrder, Observations, Site } from './site.ts';

export const FITTING = 'Fitting the near surface';
/** The first unknown of every fit. The last are a time for each shot, and then two azimuthal terms for each place. */
export const LAG = 0;
/** Picks err together where the model is too simple for the ground, so a station's count as no more than these. */
export const INDEPENDENT_PICKS = 8;
/** In periods: the least scatter of picks, and the bias that they may share. */
const LEAST_SCATTER = 0.01;
const LIKELY_LAG = { onsets: 0.03, peaks: 0.5 };
/** A direct wave is distorted near the source, so it is surely wrong by this many periods. */
const DIRECT_ERROR = 0.05;

export interface NearSurfaceMethod {
  /** A fit that has settled, or the reason why there is none. `curve` is the picks' mean time against offset. */
  fit(job: Job, order: FitOrder, site: Site, picks: Observations, curve: CurvePoint[]): Promise<PickFit | string>;
  /** Giving one of these parameters chooses the method. */
  readonly parameters: readonly (keyof FitOrder)[];
}

export abstract class PickFit {
  readonly site: Site;
  readonly picks: Observations;
  /** For each pick: its time less the model's, and its class's scatter. */
  readonly misfits: Float64Array;
  readonly scatter: Float64Array;
  /** The typical misfit of all picks, in seconds. */
  misfit = NaN;
  /** The usual size of a shot's own time in seconds, and of a station's azimuthal term in metres. */
  shotError: number;
  azimuthalSize: number;
  /** The rms change of delay between stations a metre apart, in seconds. */
  roughness: number;
  /** False if the last solution stopped short of its tolerance. */
  isConverged = true;
  readonly #steps: readonly Link[];

  abstract readonly values: Float64Array;
  /** The gain in chi-squared, for each station, under which a solution stops. */
  protected abstract readonly tolerance: number;
  /** The share of the doubt in one weathering velocity that holds for this model. */
  abstract readonly doubtShare: number;
  /**
   * Mean velocities in m/s: of the slow ground, with the evidence for it, of the rock under it, and of the deepest
   * seen.
   */
  abstract get weathering(): Weathering;
  abstract get rockVelocity(): number;
  abstract get deepestVelocity(): number;
  /** The seconds by which the ground under a place delays the deepest wave. */
  abstract delayAt(place: number): number;
  /** The seconds by which it holds up a vertical ray from the station, against rock of the given velocity. */
  abstract verticalDelay(place: number, velocity: number): number;
  /** The metres of apparent displacement that a slope of the ground could cause there, unknown to the model. */
  abstract slopeEffect(place: number): number;
  /** Whether a pick's wave has kept to the top of the ground. */
  abstract isDirect(pick: number): boolean;
  abstract describeGround(): Pick<NearSurface, 'layers' | 'grid'>;
  /** Hands over the model's time for each of the traces, with its place among them. */
  abstract predict(job: Job, traces: Int32Array, take: (index: number, time: number) => void): Promise<void>;
  /** The picks' equations, given their standard deviations. What is expected of the ground goes to `expected`. */
  protected abstract equations(job: Job, deviations: Float64Array, expected: RowWriter): Promise<Rows[]>;
  /** Takes in the `values` of a new solution. */
  protected abstract settle(): void;

  constructor(site: Site, picks: Observations, rockVelocity: number) {
    this.site = site;
    this.picks = picks;
    this.misfits = new Float64Array(picks.times.length);
    this.scatter = new Float64Array(picks.times.length);
    // All three start large, so that no fault is pressed flat before it has shown.
    this.shotError = picks.period;
    this.azimuthalSize = picks.period * rockVelocity;
    this.roughness = picks.period / Math.sqrt(site.ground.spacing);
    this.#steps = receiverSteps(site.ground);
  }

  /** Views of the unknowns: seconds for each source, and metres along and across for each place. */
  get shotTimes(): Float64Array {
    const { count, sources } = this.site.ground;
    return this.values.subarray(-2 * count - sources, -2 * count);
  }

  get azimuthalTerms(): Float64Array {
    return this.values.subarray(-2 * this.site.ground.count);
  }

  protected predictPicks(job: Job, take: (pick: number, time: number) => void): Promise<void> {
    return this.predict(job, this.picks.traces, take);
  }

  async compare(job: Job): Promise<void> {
    const { misfits, picks } = this;
    await this.predictPicks(job.local(), (pick, time) => (misfits[pick] = picks.times[pick] - time));
    for (const members of picks.classes) {
      const scatter = Math.max(LEAST_SCATTER * picks.period, robustSize(members.map((pick) => misfits[pick])));
      for (const pick of members) this.scatter[pick] = scatter;
    }
    this.misfit = robustSize(misfits);
  }

  async improve(job: Job, rounds: number): Promise<void> {
    for (let round = 0; round < rounds; round++) {
      limitGarbage();
      const expected = new RowWriter(this.values.length);
      const rows = await this.equations(job, this.#deviations(), expected);
      this.#writeFaults(expected);
      const tolerance = this.tolerance * this.site.ground.count;
      const { reason } = await solveRows(job, FITTING, [...rows, expected.finish()], this.values, tolerance);
      this.isConverged = reason === 'converged';
      this.settle();
      await this.compare(job);
      this.#learn();
    }
  }

  #deviations(): Float64Array {
    const { quality, period } = this.picks;
    const shared = Math.max(1, (2 * quality.length) / this.site.ground.count / INDEPENDENT_PICKS);
    return this.scatter.map((own, pick) => {
      const trust = quality[pick] * robustWeight(this.misfits[pick] / own);
      const error = this.isDirect(pick) ? Math.hypot(own, DIRECT_ERROR * period) : Math.min(own, this.widestError());
      return error * Math.sqrt(shared / trust);
    });
  }

  /** In seconds. No class of offset is weighted as if its picks were worse than this. */
  protected widestError(): number {
    return Infinity;
  }

  /** Shots' errors and azimuthal terms are mostly small, and now and then very large. */
  #writeFaults(equations: RowWriter): void {
    const { shotTimes, azimuthalTerms, shotError, azimuthalSize, picks } = this;
    const firstAzimuthal = this.values.length - azimuthalTerms.length;
    equations.hold(LAG, 0, LIKELY_LAG[picks.areOnsets ? 'onsets' : 'peaks'] * picks.period);
    shotTimes.forEach((time, source) =>
      equations.hold(
        firstAzimuthal - shotTimes.length + source,
        0,
        shotError / Math.sqrt(robustWeight(time / shotError)),
      ),
    );
    for (let at = 0; at < azimuthalTerms.length; at += 2) {
      const trust = robustWeight(Math.hypot(azimuthalTerms[at], azimuthalTerms[at + 1]) / azimuthalSize);
      for (const axis of [0, 1]) equations.hold(firstAzimuthal + at + axis, 0, azimuthalSize / Math.sqrt(trust));
    }
  }

  /** The metres by which sound stations seem to be displaced. */
  protected usualAzimuthal(): number {
    return robustSize(this.azimuthalTerms.filter(Boolean));
  }

  /** No size falls below what the misfit could hide, or a stiff model would confirm itself. */
  #learn(): void {
    const hidden = Math.max(LEAST_SCATTER * this.picks.period, this.misfit / 2);
    const next = (size: number, found: number, least: number): number => Math.max(Math.hypot(found, least), size / 3);
    const delays = this.site.depth.map((_, place) => this.delayAt(place));
    const steps = this.#steps.map(({ one, other, length }) => (delays[one] - delays[other]) / Math.sqrt(length));
    this.roughness = next(this.roughness, rms(steps), hidden / Math.sqrt(this.site.ground.spacing));
    // A time that all shots share is the ground's, which it cannot be told from.
    const shared = median(this.shotTimes);
    this.shotError = next(this.shotError, robustSize(this.shotTimes.map((time) => time - shared)), hidden);
    this.azimuthalSize = next(this.azimuthalSize, this.usualAzimuthal(), hidden * this.deepestVelocity);
  }
}
