// What all the other picks say of each one: a robust fit, which holds when most picks of an offset or a shot are wrong.
import { defineTask } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import type { Geometry } from '../../survey/survey.ts';
import { Equations } from '../fit/equations.ts';
import type { Take } from '../fit/ground.ts';
import { Crowd, leanThrough, robustSize, robustWeight } from '../fit/robust.ts';
import { classOf } from '../fit/offset-classes.ts';
import { Terms } from './guide-terms.ts';
import type { Expectation, Picked } from './onsets.ts';
import { possibleTimes } from './possible-times.ts';

const SCATTER_PERIODS = { least: 0.03, most: 0.3 };
const ROUNDS = 3;

export interface Guide {
  readonly classes: readonly number[];
  readonly values: Float64Array;
  /** Of picks about the guide, in seconds for each class of offset. */
  readonly scatter: readonly number[];
}

interface GuideOrder {
  readonly geometry: Geometry;
  readonly traces: Int32Array;
  readonly picks: Picked;
  readonly classes: readonly number[];
  readonly period: number;
  /** An earlier fit to start from. */
  readonly start?: Guide;
}

class GuideFit {
  readonly #order: GuideOrder;
  readonly #terms: Terms;
  readonly #values: Float64Array;
  readonly #equations = new Equations();
  /** An entry per row of the equations. */
  readonly #traces: number[] = [];
  readonly #quality: number[] = [];
  readonly #rowsOfClass: number[][];
  readonly #rowsOfPlace: number[][];

  constructor(order: GuideOrder) {
    const { geometry, traces, picks, classes, period, start } = (this.#order = order);
    const terms = (this.#terms = new Terms(geometry, classes));
    const { source, receiver } = geometry.stations;
    this.#rowsOfClass = classes.map(() => []);
    this.#rowsOfPlace = Array.from({ length: terms.ground.count }, () => []);
    traces.forEach((trace, k) => {
      if (Number.isNaN(picks.times[k])) return;
      const row = this.#equations.count;
      this.#rowsOfClass[classOf(classes, geometry.offset[trace])].push(row);
      this.#rowsOfPlace[source.ofTrace[trace]].push(row);
      this.#rowsOfPlace[source.count + receiver.ofTrace[trace]].push(row);
      this.#traces.push(trace);
      this.#quality.push(picks.quality[k]);
      terms.of(trace, this.#equations.term);
      this.#equations.equals(picks.times[k], period);
    });
    terms.restrain(this.#equations, period);
    this.#values = start?.values.slice() ?? new Float64Array(terms.first.end);
  }

  run(): Guide {
    const { classes, start } = this.#order;
    const values = this.#values;
    if (!start) this.#setCurve((kind, earliest) => this.#earliestCrowd(kind, earliest));
    for (let round = start ? ROUNDS : 0; round < 2 * ROUNDS; round++) {
      if (round % ROUNDS === 0) this.#shiftShots();
      if (round === ROUNDS) this.#leanStations();
      this.#reweigh();
      this.#equations.solve(values, 1e-3 * this.#traces.length);
    }
    const scatter = this.#reweigh();
    this.#setCurve((kind) => values[kind]);
    return { classes, values, scatter };
  }

  #misfits(rows: readonly number[]): number[] {
    return rows.map((row) => this.#equations.targets[row] - this.#equations.valueOf(row, this.#values));
  }

  #crowd(rows: readonly number[], values: readonly number[], periods: number): Crowd {
    return new Crowd(
      values,
      rows.map((row) => this.#quality[row]),
      periods * this.#order.period,
    );
  }

  /** Sets the curve outwards from the source, each class within what those before it allow. */
  #setCurve(timeOf: (kind: number, earliest: number) => number): void {
    const { classes, period } = this.#order;
    const curve: number[] = [];
    for (const kind of classes.keys()) {
      const [earliest, latest] = possibleTimes(classes, curve, period);
      curve.push(clamp(timeOf(kind, earliest), earliest, latest));
    }
    this.#values.set(curve);
  }

  /** A wrong pick is nearly always late, on a stronger wave. */
  #earliestCrowd(kind: number, earliest: number): number {
    const { targets } = this.#equations;
    const rows = this.#rowsOfClass[kind].filter((row) => targets[row] >= earliest);
    return (
      this.#crowd(
        rows,
        rows.map((row) => targets[row]),
        1.5,
      ).earliest() ?? Math.max(0, earliest)
    );
  }

  /** The weights give up on distant picks, so a shot whose picks are all far off has to be moved to them. */
  #shiftShots(): void {
    const { first, ground } = this.#terms;
    this.#rowsOfPlace.slice(0, ground.sources).forEach((rows, shot) => {
      this.#values[first.shot + shot] += this.#crowd(rows, this.#misfits(rows), 0.5).awayFromZero();
    });
  }

  /** And likewise a misplaced station, whose picks are late on one side and early on the other. */
  #leanStations(): void {
    const { first, ground } = this.#terms;
    this.#rowsOfPlace.forEach((rows, place) => {
      const directionOf = (k: number): [number, number] => this.#terms.directionOf(this.#traces[rows[k]]);
      const found = leanThrough(this.#misfits(rows), directionOf, this.#order.period / 4);
      if (!found) return;
      this.#values[(place < ground.sources ? first.shot : first.ground) + place] += found[0];
      for (const axis of [0, 1]) this.#values[first.lean + 2 * place + axis] += found[1 + axis];
    });
  }

  /** Gives each class's scatter. */
  #reweigh(): number[] {
    const { period } = this.#order;
    return this.#rowsOfClass.map((rows) => {
      const misfits = this.#misfits(rows);
      const scatter = clamp(robustSize(misfits), SCATTER_PERIODS.least * period, SCATTER_PERIODS.most * period);
      rows.forEach((row, k) => {
        this.#equations.weights[row] = (this.#quality[row] * robustWeight(misfits[k] / scatter) ** 2) / scatter ** 2;
      });
      return scatter;
    });
  }
}

export const guideTask = defineTask('near-surface/guide', (order: GuideOrder) => new GuideFit(order).run());

/** The guide's time for each of the traces, and how far a right pick may lie from it. */
export const expectTask = defineTask(
  'near-surface/expect',
  ({ geometry, traces, guide }: { geometry: Geometry; traces: Int32Array; guide: Guide }): Expectation => {
    const { classes, values, scatter } = guide;
    const terms = new Terms(geometry, classes);
    const [times, deviations] = [new Float32Array(traces.length), new Float32Array(traces.length)];
    let time = 0;
    const add: Take = (unknown, factor) => void (time += factor * values[unknown]);
    for (let k = 0; k < traces.length; k++) {
      time = 0;
      terms.of(traces[k], add);
      times[k] = time;
      deviations[k] = scatter[classOf(classes, geometry.offset[traces[k]])];
    }
    return { times, deviations };
  },
);
