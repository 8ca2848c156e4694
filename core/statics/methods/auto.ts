import { clamp, median, quantile } from '../../base/numbers.ts';
import { longestOffset } from '../../mapping/plan.ts';
import { pickVelocities } from '../../moveout/pick-velocities.ts';
import { constantVelocity, velocityAt, type VelocityField } from '../../moveout/velocity-field.ts';
import { endTime } from '../../signal/time-axis.ts';
import { foldsOf } from '../../survey/gathers.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import type { PassInput, PassPlanner } from './method.ts';
import type { Reference, Schedule } from '../engine/schedule.ts';
import { mixFor, PICKS_WITH_MOVEOUT, planPilotPass } from './cmp-pilot.ts';
import { gammaOf } from './mapping-velocity.ts';
import { planCells, type Cells } from '../references/planes/cells.ts';
import { PlanesPlanner } from '../references/planes/reference.ts';

const LAYOUTS = {
  // A local patch is some 32 stations of a line.
  line: { patchBins: 64, cellBins: 1, leastClasses: 4, mostClasses: 24 },
  // On a map it takes in a few source and receiver lines each way.
  area: { patchBins: 32, cellBins: 2, leastClasses: 1, mostClasses: 3 },
};
const TRACES_PER_CELL = 1.5;
const CLASSES_PER_PATCH = 16;
const WIDENING = 4;
const REACH_PER_SPAN = 0.75;
/** With fewer traces to a bin, as where two lines cross, nothing tells a long static from structure. */
const LEAST_FOLD = 3;
/** A patch over this share of the survey is made to cover it all. */
const NEARLY_WHOLE = 0.6;
/** Below this semblance the data show no hyperbolas, and moveout is left in. */
const LEAST_COHERENCE = 0.03;
const NO_MOVEOUT = constantVelocity(1e9);

async function pickTrend({ job, source, settings }: PassInput): Promise<VelocityField> {
  const picked = await pickVelocities(job.part(0, 0.2), source, { spacing: Infinity, gamma: gammaOf(settings) });
  return picked.coherence >= LEAST_COHERENCE ? picked.trend : NO_MOVEOUT;
}

/** The references of `auto`, fitted to one survey. */
export class AutoReferences {
  /** Sides of patches, in metres: the smallest, those worth trying after it, and the one that covers the survey. */
  readonly localSpan: number;
  readonly wideSpans: number[];
  readonly wholeSpan: number;
  readonly #geometry: Geometry;
  readonly #layout: (typeof LAYOUTS)['line'];
  readonly #planes = new PlanesPlanner();
  readonly #cells = new Map<Int32Array, Cells>();
  #pilotMix: number | undefined;

  constructor(geometry: Geometry, traces: Int32Array) {
    const { columns, rows, columnSpacing } = geometry.bins;
    this.#geometry = geometry;
    this.#layout = LAYOUTS[is3d(geometry) ? 'area' : 'line'];
    this.wholeSpan = Math.max(columns, rows) * columnSpacing;
    const widened = (times: number): number => {
      const span = this.#layout.patchBins * WIDENING ** times * columnSpacing;
      return span < NEARLY_WHOLE * this.wholeSpan ? span : this.wholeSpan;
    };
    this.localSpan = widened(0);
    this.wideSpans = median(foldsOf(geometry.bins, traces)) < LEAST_FOLD ? [] : [...new Set([widened(1), widened(2)])];
  }

  get schedule(): Schedule {
    const planes = (name: string, span?: number): Reference => ({
      name,
      planner: this.planes(span),
      reach: this.reachOf(span),
    });
    return {
      multiscale: planes('local planes'),
      wide: this.wideSpans.map((span, k) => planes(k === 0 ? 'wide planes' : 'wider planes', span)),
      // In 3D a pick of every trace would take too long.
      fallback: is3d(this.#geometry)
        ? undefined
        : {
            name: 'moveout',
            planner: this.pilot,
            reach: 4 * this.wholeSpan,
            longest: 2 * longestOffset(this.#geometry, this.#geometry.live),
            settings: PICKS_WITH_MOVEOUT,
          },
      finish: planes('full band'),
      restart: this.pilot,
      sureReach: this.reachOf(),
    };
  }

  /** The wavelength in metres at which planes over one of the spans follow half of a static, and so hide it. */
  reachOf(span?: number): number {
    // A patch that covers the survey has no taper to shorten it.
    return REACH_PER_SPAN * (span ?? this.localSpan) * (span === this.wholeSpan ? 2 : 1);
  }

  /**
   * Plane waves over patches of one of the spans. The moveout is looked at afresh until the working band is reached.
   */
  planes(span = this.localSpan): PassPlanner {
    return async (input) => {
      const { job, source, settings } = input;
      const cells = this.#cells.get(source.traces) ?? this.#planCells(input);
      this.#cells.set(source.traces, cells);
      const velocity =
        input.velocity && (input.velocityGiven || input.role === 'wide' || input.role === 'finish')
          ? input.velocity
          : await pickTrend(input);
      const whole = span === this.wholeSpan;
      const side = whole ? Infinity : Math.round(span / this.#geometry.bins.columnSpacing / this.#layout.cellBins);
      const patch = {
        lines: side,
        width: is3d(this.#geometry) ? side : CLASSES_PER_PATCH,
        // Over a wide patch, dipping events need a longer window to stay inside.
        slabs: span > this.localSpan ? 4 : 2,
      };
      const seconds =
        (Math.min(settings.windowEnd, 1000 * endTime(source.survey.time)) -
          Math.max(settings.windowStart, 1000 * source.survey.time.start) +
          2 * settings.maxShift) /
        1000;
      this.#planes.reserve(
        job,
        cells,
        Math.ceil(4 * Math.min(settings.highCut, 0.5 / source.survey.time.interval) * seconds) + 1,
      );
      const options = { cells, patch, velocity: this.#centralFunction(velocity, input), unseen: input.unseen };
      return { plan: await this.#planes.plan(job.part(0.2, 1), source, options), velocity };
    };
  }

  /** The CMP stack, with the user's velocities or with fresh picks. */
  readonly pilot: PassPlanner = (input) => {
    const pilotMix = (this.#pilotMix ??= mixFor(this.#geometry, input.source.traces));
    return planPilotPass({ ...input, settings: { pilotMix, ...input.settings } });
  };

  /** One function for the whole survey: lateral changes of velocity would hide long-wavelength statics. */
  #centralFunction(field: VelocityField, { source: { time } }: PassInput): VelocityField[number] {
    if (field.length === 1) return field[0];
    const { x, y, columns, rows } = this.#geometry.bins;
    const centre = (rows >> 1) * columns + (columns >> 1);
    const velocities = [...velocityAt(field, x[centre], y[centre], time)];
    return { x: x[centre], y: y[centre], times: velocities.map((_, k) => time.start + k * time.interval), velocities };
  }

  #planCells({ source, settings }: PassInput): Cells {
    const { cellBins, leastClasses, mostClasses } = this.#layout;
    const cellFold =
      quantile(foldsOf(this.#geometry.bins, source.traces), 0.75) * cellBins ** (is3d(this.#geometry) ? 2 : 1);
    const offsetClasses = clamp(Math.round(cellFold / TRACES_PER_CELL), leastClasses, mostClasses);
    return planCells(this.#geometry, source.traces, { bins: cellBins, offsetClasses, gamma: gammaOf(settings) });
  }
}
