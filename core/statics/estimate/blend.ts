// Sources and receivers stand on one ground, and share as much as the survey shows that they do.
import { clamp } from '../../base/numbers.ts';
import { bySide, SIDES, type BySide } from '../../survey/survey.ts';
import { OTHER_SIDE, type Statics } from '../decomposition/problem.ts';
import type { Model, SideModel } from './estimate.ts';
import type { Field } from './octaves.ts';

/** Likeness is kept under this, so that one side never speaks for the other altogether. */
const MOST_LIKENESS = 0.95;

/** How alike the two sides' fields are where both have stations, from -1 to 1. */
function likenessOf({ source, receiver }: BySide<Model>, fieldsOf: (model: Model) => readonly Field[]): number {
  const [a, b, ofSources, ofReceivers] = [source.support, receiver.support, fieldsOf(source), fieldsOf(receiver)];
  let [both, sources, receivers] = [0, 0, 0];
  for (let field = 0; field < ofSources.length; field++) {
    const [s, r] = [ofSources[field], ofReceivers[field]];
    for (let k = 0; k < a.length; k++) {
      const shared = (a[k] * b[k]) / (a[k] + b[k] || 1);
      both += shared * s[k] * r[k];
      sources += shared * s[k] * s[k];
      receivers += shared * r[k] * r[k];
    }
  }
  return both / (Math.sqrt(sources * receivers) || 1);
}

/** The likeliest signal at a place, from one side's value and the other's. `shared` is the covariance of their signals. */
function blendAt(k: number, own: Model, other: Model, shared: number, noiseLikeness: number): number {
  const ownTotal = own.signal + own.noise[k];
  const otherTotal = other.signal + other.noise[k];
  if (ownTotal === Infinity) return otherTotal === Infinity ? 0 : (shared / otherTotal) * other.values[k];
  if (otherTotal === Infinity) return (own.signal / ownTotal) * own.values[k];
  const cross = shared + noiseLikeness * Math.sqrt(own.noise[k] * other.noise[k]);
  const fromOwn = own.signal * otherTotal - shared * cross;
  const fromOther = shared * ownTotal - own.signal * cross;
  return (fromOwn * own.values[k] + fromOther * other.values[k]) / (ownTotal * otherTotal - cross * cross);
}

/** The likeliest statics: the sum of those of each octave. */
export function blendSides(sides: BySide<SideModel>): Statics {
  const statics = bySide((side) => new Float64Array(sides[side].octaves[0].measured.length).fill(sides[side].level));
  for (const octave of sides.source.octaves.keys()) {
    const models = bySide((side) => sides[side].octaves[octave]);
    const { source, receiver } = models;
    const noiseLikeness = MOST_LIKENESS * likenessOf(models, ({ conflicts }) => conflicts);
    const common =
      likenessOf(models, ({ values }) => [values]) * Math.sqrt(source.power * receiver.power) -
      noiseLikeness * Math.sqrt(source.level * receiver.level);
    const shared = clamp(common, 0, MOST_LIKENESS * Math.sqrt(source.signal * receiver.signal));
    for (const side of SIDES) {
      const [own, other, total] = [models[side], models[OTHER_SIDE[side]], statics[side]];
      for (let station = 0, k = sides[side].first; station < total.length; station++, k++)
        total[station] += own.held[k] + blendAt(k, own, other, shared, noiseLikeness);
    }
  }
  return statics;
}
