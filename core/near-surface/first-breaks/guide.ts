// What all the other picks say of each one: a robust fit, which holds when most picks of an offset or a shot are wrong.
import { groupBy, indexRange, membersOf, sharedCopy, sharedFilter, type Groups } from '../../base/arrays.ts';
import { defineTask, type Job } from '../../base/job.ts';
import { clamp, median } from '../../base/numbers.ts';
import { bySide, SIDES, type BySide, type Geometry } from '../../survey/survey.ts';
import { misfitsOf, partsOfFit, solveRows } from '../../inversion/least-squares.ts';
import { classOf } from '../fit/offset-classes.ts';
import { ModeFinder, fitAzimuthalTerm, robustSize, robustWeight } from '../../inversion/robust.ts';
import { buffersFor, rowsIn, RowWriter, type Rows, type Take } from '../../inversion/rows.ts';
import { Terms } from './guide-terms.ts';
import type { Expectation, Picked } from './onsets.ts';
import { possibleTimes } from './possible-times.ts';

const SCATTER_PERIODS = { least: 0.03, most: 0.3 };
const ROUNDS = 3;
const LABEL = 'Fitting first breaks';

export interface Guide {
  readonly classes: readonly number[];
  readonly values: Float64Array;
  /** Of picks about the guide, in seconds for each class of offset. */
  readonly scatter: readonly number[];
}

interface GuideOrder {
  readonly geometry: Geometry;
  readonly traces: Int32Array;
  readonly classes: readonly number[];
  readonly period: number;
}

/** An equation for each trace, which has yet to be given its pick and weight. */
export const guideRowsTask = defineTask(
  'near-surface/guide rows',
  ({ geometry, traces, classes, buffer }: GuideOrder & { buffer: Uint8Array }): Rows => {
    const terms = new Terms(geometry, classes);
    const writer = new RowWriter(terms.first.end);
    for (const trace of traces) {
      terms.of(trace, writer.term);
      writer.equals(0, Infinity);
    }
    return writer.finish(buffer);
  },
);

export const misfitsTask = defineTask(
  'near-surface/misfits',
  ({ bytes, values }: { bytes: Uint8Array; values: Float64Array }) => misfitsOf(rowsIn(bytes), values),
);

/**
 * What every fit to picks of the same traces shares. The fits take turns, since each writes its picks and weights
 * there.
 */
export interface GuideEquations extends GuideOrder {
  readonly terms: Terms;
  /** Each trace's class of offset. */
  readonly kinds: Int32Array;
  readonly regularisation: Rows;
  readonly parts: readonly Rows[];
}

export async function guideEquations(job: Job, order: GuideOrder): Promise<GuideEquations> {
  const { geometry, traces, classes, period } = order;
  const cuts = partsOfFit(traces.length);
  const buffers = buffersFor(cuts);
  const orders = cuts.map(({ first, count }, part) => ({
    ...order,
    buffer: buffers[part],
    traces: traces.subarray(first, first + count),
  }));
  const [terms, parts] = [new Terms(geometry, classes), [] as Rows[]];
  await job.local().each(LABEL, guideRowsTask, orders, (rows) => parts.push(rows));
  const kinds = traces.map((trace) => classOf(classes, geometry.offset[trace]));
  return { ...order, terms, kinds, parts, regularisation: terms.regularisation(period) };
}

function valuesAt(values: Float32Array | Float64Array, rows: Int32Array): number[] {
  const found: number[] = [];
  for (let k = 0; k < rows.length; k++) found.push(values[rows[k]]);
  return found;
}

export class GuideFit {
  readonly #equations: GuideEquations;
  readonly #picks: Picked;
  readonly #values: Float64Array;
  readonly #isFirst: boolean;
  /** An entry for each trace. One without a pick has no weight, and is in no group. */
  readonly #weights: Float64Array;
  readonly #misfits: Float64Array;
  readonly #byClass: Groups;
  readonly #byStation: BySide<Groups>;

  /** `start` is an earlier fit to start from. */
  constructor(equations: GuideEquations, picks: Picked, start?: Guide) {
    const { geometry, traces, classes, terms } = (this.#equations = equations);
    this.#picks = picks;
    this.#isFirst = !start;
    this.#values = sharedCopy(Float64Array, start?.values ?? new Float64Array(terms.first.end));
    this.#misfits = new Float64Array(traces.length);
    this.#weights = new Float64Array(traces.length);
    this.#write(
      'targets',
      picks.times.map((time) => time || 0),
    );
    const picked = sharedFilter(indexRange(0, traces.length), (row) => !Number.isNaN(picks.times[row]));
    this.#byClass = groupBy(picked, equations.kinds, classes.length);
    this.#byStation = bySide((side) => {
      const { ofTrace, count } = geometry.stations[side];
      return groupBy(picked, (row) => ofTrace[traces[row]], count);
    });
  }

  async run(job: Job): Promise<Guide> {
    const { classes, parts, regularisation } = this.#equations;
    const values = this.#values;
    if (this.#isFirst) this.#setCurve((kind, earliest) => this.#earliestMode(kind, earliest));
    for (let round = this.#isFirst ? 0 : ROUNDS; round < 2 * ROUNDS; round++) {
      await this.#compare(job);
      if (round % ROUNDS === 0) this.#shiftShots();
      if (round === ROUNDS) this.#fitAzimuthalTerms();
      this.#reweigh();
      this.#write('weights', this.#weights);
      await solveRows(job, LABEL, [...parts, regularisation], values, 1e-3 * this.#byClass.members.length);
    }
    await this.#compare(job);
    const scatter = this.#reweigh();
    const usual = this.#centreShots();
    this.#setCurve((kind) => values[kind] + usual);
    return { classes, values, scatter };
  }

  #write(key: 'targets' | 'weights', values: Float32Array | Float64Array): void {
    let done = 0;
    for (const rows of this.#equations.parts) rows[key].set(values.subarray(done, (done += rows[key].length)));
  }

  #compare(job: Job): Promise<void> {
    const orders = this.#equations.parts.map(({ bytes }) => ({ bytes, values: this.#values }));
    let done = 0;
    return job.local().each(LABEL, misfitsTask, orders, (misfits) => {
      this.#misfits.set(misfits, done);
      done += misfits.length;
    });
  }

  #mode(rows: Int32Array, values: Float32Array | Float64Array, periods: number): ModeFinder {
    return new ModeFinder(
      valuesAt(values, rows),
      valuesAt(this.#picks.quality, rows),
      periods * this.#equations.period,
    );
  }

  /** Sets the curve outwards from the source, each class within what those before it allow. */
  #setCurve(timeOf: (kind: number, earliest: number) => number): void {
    const { classes, period } = this.#equations;
    const curve: number[] = [];
    for (const kind of classes.keys()) {
      const [earliest, latest] = possibleTimes(classes, curve, period);
      curve.push(clamp(timeOf(kind, earliest), earliest, latest));
    }
    this.#values.set(curve);
  }

  /** Takes out the time that most shots have, and gives it. Picks cannot tell it from the curve, so it drifts. */
  #centreShots(): number {
    const { first } = this.#equations.terms;
    const shots = this.#values.subarray(first.shot, first.azimuthal);
    const usual = median(shots);
    shots.set(shots.map((time) => time - usual));
    return usual;
  }

  /** A wrong pick is nearly always late, on a stronger wave. */
  #earliestMode(kind: number, earliest: number): number {
    const { times } = this.#picks;
    const rows = membersOf(this.#byClass, kind).filter((row) => times[row] >= earliest);
    return this.#mode(rows, times, 1.5).earliest() ?? Math.max(0, earliest);
  }

  /** The weights give up on distant picks, so a shot whose picks are all far off has to be moved to them. */
  #shiftShots(): void {
    const { first, ground } = this.#equations.terms;
    for (let shot = 0; shot < ground.sources; shot++) {
      const rows = membersOf(this.#byStation.source, shot);
      const shift = this.#mode(rows, this.#misfits, 0.5).awayFromZero();
      this.#values[first.shot + shot] += shift;
      if (shift) for (const row of rows) this.#misfits[row] -= shift;
    }
  }

  /** And likewise a misplaced station, whose picks are late on one side and early on the other. */
  #fitAzimuthalTerms(): void {
    const { terms, traces, period, geometry } = this.#equations;
    const { first, ground } = terms;
    for (const side of SIDES) {
      for (let station = 0; station < geometry.stations[side].count; station++) {
        const rows = membersOf(this.#byStation[side], station);
        const found = fitAzimuthalTerm(
          valuesAt(this.#misfits, rows),
          (k) => terms.directionOf(traces[rows[k]]),
          period / 4,
        );
        if (!found) continue;
        const place = side === 'source' ? station : ground.sources + station;
        const changes = new Map([
          [(side === 'source' ? first.shot : first.ground) + place, found[0]],
          [first.azimuthal + 2 * place, found[1]],
          [first.azimuthal + 2 * place + 1, found[2]],
        ]);
        for (const [unknown, change] of changes) this.#values[unknown] += change;
        for (const row of rows)
          terms.of(traces[row], (unknown, factor) => (this.#misfits[row] -= factor * (changes.get(unknown) ?? 0)));
      }
    }
  }

  /** Gives each class's scatter. */
  #reweigh(): number[] {
    const { classes, period } = this.#equations;
    const [misfits, weights, { quality }] = [this.#misfits, this.#weights, this.#picks];
    return classes.map((_, kind) => {
      const rows = membersOf(this.#byClass, kind);
      const size = robustSize(valuesAt(misfits, rows));
      const scatter = clamp(size, SCATTER_PERIODS.least * period, SCATTER_PERIODS.most * period);
      for (let k = 0; k < rows.length; k++)
        weights[rows[k]] = quality[rows[k]] * (robustWeight(misfits[rows[k]] / scatter) / scatter) ** 2;
      return scatter;
    });
  }
}

/** The guide's time for each of the traces, and how far a right pick may lie from it: at least `tolerance` seconds. */
export const expectTask = defineTask(
  'near-surface/expect',
  ({
    geometry,
    traces,
    guide,
    tolerance,
  }: Pick<GuideOrder, 'geometry' | 'traces'> & { guide: Guide; tolerance: number }): Expectation => {
    const { classes, values } = guide;
    const scatter = guide.scatter.map((own) => Math.hypot(own, tolerance));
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
