import { extent, mean, rms } from '../base/numbers.ts';
import { subtractStatics } from '../statics/decomposition/problem.ts';
import { bySide, type BySide } from '../survey/survey.ts';
import { parametersBehind } from './ancestry.ts';
import type { Iteration, IterationSummary } from './iterations.ts';

/** Of the second iteration's statics less the first's, in seconds. */
export interface StaticsDifference {
  readonly difference: Float64Array;
  readonly mean: number;
  readonly rms: number;
  readonly largest: number;
  /** Stations that one of the two flips or excludes and the other does not. */
  readonly polarityChanges: number;
}

export interface Comparison {
  /** Every parameter of either iteration. */
  readonly parameters: { readonly key: string; readonly a: unknown; readonly b: unknown; readonly same: boolean }[];
  readonly statics: BySide<StaticsDifference>;
}

/** Given all the project's `iterations`, it compares the parameters of the near surface too. */
export function compareIterations(
  first: Iteration,
  second: Iteration,
  iterations?: readonly IterationSummary[],
): Comparison {
  const [a, b] = [first, second].map((each) => ({ ...each, ...(iterations && parametersBehind(iterations, each.id)) }));
  const parameters = Object.keys({ ...a.parameters, ...b.parameters }).map((key) => {
    const values = { a: a.parameters[key], b: b.parameters[key] };
    return { key, ...values, same: JSON.stringify(values.a) === JSON.stringify(values.b) };
  });
  const differences = subtractStatics(b.corrections.statics, a.corrections.statics);
  const statics = bySide((side) => {
    const difference = differences[side];
    const changed = b.corrections.polarity[side].filter((sign, k) => sign !== a.corrections.polarity[side][k]);
    const largest = Math.max(...extent(difference).map(Math.abs));
    return { difference, mean: mean(difference), rms: rms(difference), largest, polarityChanges: changed.length };
  });
  return { parameters, statics };
}
