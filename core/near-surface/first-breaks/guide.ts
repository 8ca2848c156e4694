// What all the other picks say of each one. It assumes no layers, so that it can follow any ground:
//   time = curve(offset) + bend(midpoint, offset) + ground(source) + ground(receiver) + shot + lean . direction
// `shot` is for triggers, and `lean` for stations that are misplaced or stand over a slope of the refractor.
import { defineTask } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { is3d, type Geometry } from '../../survey/survey.ts';
import { Equations } from '../fit/equations.ts';
import { groundOf, Lattice, type Ground, type Take } from '../fit/ground.ts';
import { Crowd, robustSize, robustWeight } from '../fit/robust.ts';
import { classOf, classPlace } from '../fit/offset-classes.ts';
import type { Expectation, Picked } from './onsets.ts';
import { possibleTimes } from './possible-times.ts';

/** How far each term is expected to stray, in periods: from zero, or for ground and bend from its neighbour. */
const STRAY = { ground: 0.15, bend: 0.15, shot: 1, lean: 0.15, anything: 10 };
const SCATTER_PERIODS = { least: 0.03, most: 0.3 };
const ROUNDS = 6;
const BEND_CLASSES = 3;

export interface Guide {
  readonly classes: readonly number[];
  readonly values: Float64Array;
  /** Of picks about the guide, in seconds for each class of offset. */
  readonly scatter: readonly number[];
  /** And for each shot. Where that is more, its picks may all be astray, and are sought further off. */
  readonly shotScatter: readonly number[];
}

class Terms {
  readonly ground: Ground;
  readonly lattice: Lattice;
  /** Where each kind of unknown starts. The curve comes first. */
  readonly first: Record<'bend' | 'ground' | 'shot' | 'lean' | 'end', number>;
  readonly bendLevels: number;
  readonly #geometry: Geometry;
  readonly #classes: readonly number[];

  constructor(geometry: Geometry, classes: readonly number[]) {
    this.#geometry = geometry;
    this.#classes = classes;
    const { count, sources, spacing } = (this.ground = groundOf(geometry));
    this.lattice = new Lattice(this.ground, Math.max(3 * spacing, classes.at(-1)! / (is3d(geometry) ? 3 : 8)));
    this.bendLevels = Math.floor(classes.length / BEND_CLASSES) + 2;
    const bend = classes.length + 1;
    const ground = bend + this.bendLevels * this.lattice.count;
    this.first = {
      bend,
      ground,
      shot: ground + count,
      lean: ground + count + sources,
      end: ground + 3 * count + sources,
    };
  }

  of(trace: number, take: Take): void {
    const { stations, offset } = this.#geometry;
    const { along, across, sources } = this.ground;
    const { first, lattice } = this;
    const source = stations.source.ofTrace[trace];
    const receiver = sources + stations.receiver.ofTrace[trace];
    const place = classPlace(this.#classes, offset[trace]);
    const knot = clamp(Math.floor(place), 0, Math.max(0, this.#classes.length - 2));
    take(knot, 1 - (place - knot));
    take(knot + 1, place - knot);
    const level = clamp(place, 0, this.#classes.length - 1) / BEND_CLASSES;
    const below = first.bend + Math.floor(level) * lattice.count;
    const u = (along[source] + along[receiver]) / 2;
    const v = (across[source] + across[receiver]) / 2;
    lattice.spread(u, v, below, 1 - (level % 1), take);
    lattice.spread(u, v, below + lattice.count, level % 1, take);
    // The nearest arrivals have not been down through the weathering.
    const share = clamp((place + 0.5) / BEND_CLASSES, 0, 1);
    take(first.ground + source, share);
    take(first.ground + receiver, share);
    take(first.shot + source, 1);
    const east = (along[receiver] - along[source]) / (offset[trace] || 1);
    const north = (across[receiver] - across[source]) / (offset[trace] || 1);
    take(first.lean + 2 * source, east);
    take(first.lean + 2 * source + 1, north);
    take(first.lean + 2 * receiver, east);
    take(first.lean + 2 * receiver + 1, north);
  }

  restrain(equations: Equations, period: number): void {
    const { first, ground, lattice } = this;
    const hold = (from: number, to: number, periods: number): void => {
      for (let unknown = from; unknown < to; unknown++) equations.hold(unknown, 0, periods * period);
    };
    hold(first.bend, first.ground, 3 * STRAY.bend);
    hold(first.ground, first.shot, STRAY.anything);
    hold(first.shot, first.lean, STRAY.shot);
    hold(first.lean, first.end, STRAY.lean);
    for (const { one, other, length } of ground.links) {
      equations.tie(
        first.ground + one,
        first.ground + other,
        STRAY.ground * period * Math.sqrt(length / ground.spacing),
      );
    }
    for (let level = 0, from = first.bend; level < this.bendLevels; level++, from += lattice.count) {
      for (const { one, other } of lattice.links) equations.tie(from + one, from + other, STRAY.bend * period);
      for (let node = from; level > 0 && node < from + lattice.count; node++) {
        equations.tie(node, node - lattice.count, STRAY.bend * period);
      }
    }
  }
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

export const guideTask = defineTask('near-surface/guide', (order: GuideOrder): Guide => {
  const { geometry, traces, picks, classes, period, start } = order;
  const terms = new Terms(geometry, classes);
  const equations = new Equations();
  const rowsOfClass = classes.map((): number[] => []);
  const { source } = geometry.stations;
  const rowsOfShot = Array.from({ length: source.count }, (): number[] => []);
  const quality: number[] = [];
  traces.forEach((trace, k) => {
    if (Number.isNaN(picks.times[k])) return;
    rowsOfClass[classOf(classes, geometry.offset[trace])].push(equations.count);
    rowsOfShot[source.ofTrace[trace]].push(equations.count);
    terms.of(trace, equations.term);
    equations.equals(picks.times[k], period);
    quality.push(picks.quality[k]);
  });
  terms.restrain(equations, period);
  const values = start?.values.slice() ?? new Float64Array(terms.first.end);
  const misfitOf = (row: number): number => equations.targets[row] - equations.valueOf(row, values);
  const crowdOf = (rows: number[], width: number, value = misfitOf): Crowd =>
    new Crowd(
      rows.map(value),
      rows.map((row) => quality[row]),
      width,
    );
  /** Sets the curve outwards from the source, each class within what those before it allow. */
  const setCurve = (timeOf: (kind: number, earliest: number) => number): void => {
    const curve: number[] = [];
    for (const kind of classes.keys()) {
      const [earliest, latest] = possibleTimes(classes, curve, period);
      curve.push(clamp(timeOf(kind, earliest), earliest, latest));
    }
    values.set(curve);
  };
  // A wrong pick is nearly always late, on a stronger wave.
  const earliestCrowd = (kind: number, earliest: number): number => {
    const possible = rowsOfClass[kind].filter((row) => equations.targets[row] >= earliest);
    return crowdOf(possible, 1.5 * period, (row) => equations.targets[row]).earliest() ?? Math.max(0, earliest);
  };
  if (!start) setCurve(earliestCrowd);

  const reweigh = (): number[] =>
    rowsOfClass.map((rows) => {
      const misfits = rows.map(misfitOf);
      const scatter = clamp(robustSize(misfits), SCATTER_PERIODS.least * period, SCATTER_PERIODS.most * period);
      rows.forEach((row, k) => {
        equations.weights[row] = (quality[row] * robustWeight(misfits[k] / scatter) ** 2) / scatter ** 2;
      });
      return scatter;
    });
  for (let round = 0; round < (start ? ROUNDS / 2 : ROUNDS); round++) {
    if (round === 0 || round === ROUNDS / 2) {
      rowsOfShot.forEach((rows, shot) => {
        values[terms.first.shot + shot] += crowdOf(rows, period / 2).awayFromZero();
      });
    }
    reweigh();
    equations.solve(values, 1e-3 * quality.length);
  }
  const scatter = reweigh();
  const shotScatter = rowsOfShot.map((rows) => robustSize(rows.map(misfitOf)));
  shotScatter.forEach((size, shot) => size > period && (values[terms.first.shot + shot] = 0));
  setCurve((kind) => values[kind]);
  return { classes, values, scatter, shotScatter };
});

/** The guide's time for each of the traces, and how far a right pick may lie from it. */
export const expectTask = defineTask(
  'near-surface/expect',
  ({ geometry, traces, guide }: { geometry: Geometry; traces: Int32Array; guide: Guide }): Expectation => {
    const { classes, values, scatter, shotScatter } = guide;
    const terms = new Terms(geometry, classes);
    const [times, deviations] = [new Float32Array(traces.length), new Float32Array(traces.length)];
    let time = 0;
    const add: Take = (unknown, factor) => void (time += factor * values[unknown]);
    for (let k = 0; k < traces.length; k++) {
      time = 0;
      terms.of(traces[k], add);
      times[k] = time;
      const ofShot = shotScatter[geometry.stations.source.ofTrace[traces[k]]];
      deviations[k] = Math.max(ofShot, scatter[classOf(classes, geometry.offset[traces[k]])]);
    }
    return { times, deviations };
  },
);
