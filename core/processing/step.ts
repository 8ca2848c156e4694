// What a step of a flow is. Its fields are plain data and not a schema, since workers load every step and no zod.
import type { ParameterNotes } from '../base/parameters.ts';
import type { TraceBlock } from '../kernels/block.ts';
import type { LiveSamples } from '../signal/gain.ts';
import type { Survey } from '../survey/survey.ts';
import type { Curve } from './flow.ts';
import type { Neighbourhood } from './neighbours.ts';

/** One with no default must be given. */
export type StepField = Pick<ParameterNotes, 'label' | 'description' | 'unit'> &
  (
    | {
        readonly type: 'number' | 'integer';
        readonly minimum: number;
        readonly maximum: number;
        readonly default?: number;
      }
    | { readonly type: 'boolean'; readonly default: boolean }
    | { readonly type: 'choice'; readonly choices: readonly string[]; readonly default: string }
    | { readonly type: 'curve'; readonly default?: undefined }
  );

type Fields = Readonly<Record<string, StepField>>;
type ValueOfType = { number: number; integer: number; boolean: boolean; choice: string; curve: Curve };
type ValuesOf<Own extends Fields> = { readonly [Key in keyof Own]: ValueOfType[Own[Key]['type']] };

/** The first arrivals of the near-surface model. */
export interface Arrivals {
  /** Of each trace as recorded, in seconds; NaN where unknown. */
  readonly times: Float32Array;
  /** Their median at each offset. */
  readonly usual: Curve;
}

/** Some traces on their way through a flow: on the survey's time axis, and before any static. */
export interface Batch {
  readonly traces: Int32Array;
  readonly block: TraceBlock;
  readonly live: LiveSamples;
  /** For a step with a `reach`. */
  readonly around?: Neighbourhood;
}

export interface StepSetting<Learnt> {
  readonly survey: Survey;
  readonly arrivals?: Arrivals;
  readonly learnt: Learnt;
}

/** How a step learns from the survey, as the steps before it leave it. What it observes and learns is plain data. */
interface Learning<Values, Observed, Learnt> {
  /** Some traces of every station in many batches, or a few hundred from all over the survey in one. */
  readonly sample: 'stations' | 'survey';
  /** All that the lesson takes from the step's values. It is not learnt again until this changes. */
  dependsOn(values: Values, survey: Survey): unknown;
  /** Runs in a task. */
  observe(batch: Batch, values: Values, survey: Survey): Observed;
  fit(observed: Observed[], traces: Int32Array, survey: Survey): Learnt;
}

export interface StepDefinition<Own extends Fields = Fields, Observed = unknown, Learnt = unknown> {
  /** As flow files spell it. */
  readonly name: string;
  readonly title: string;
  /** One sentence. */
  readonly summary: string;
  readonly fields: Own;
  readonly isMute?: true;
  /** True if it changes the strength or the shape of what it keeps, where other steps only take something away. */
  readonly reshapes?: true;
  /** True if it spreads into what a mute zeroed, or raises its taper. The mutes before it are then applied again, last. */
  undoesMutes?(values: ValuesOf<Own>): boolean;
  /** Receivers each way along the line whose traces it needs. */
  readonly reach?: number;
  readonly learning?: Learning<ValuesOf<Own>, Observed, Learnt>;
  /** The field at fault and the cure, where values are wrong together or for a survey. */
  fault?(values: ValuesOf<Own>, survey: Survey): readonly [field: keyof Own & string, cure: string] | undefined;
  /** False for an offset, in metres, whose traces take no part. */
  keeps?(values: ValuesOf<Own>, offset: number): boolean;
  /** Makes the function that changes a batch in place. It may outlive any `withHeap`, so it keeps no kernel memory. */
  create(values: ValuesOf<Own>, setting: StepSetting<Learnt>): (batch: Batch) => void;
}

export function defineStep<const Own extends Fields, Observed = undefined, Learnt = undefined>(
  step: StepDefinition<Own, Observed, Learnt>,
): StepDefinition {
  return step as unknown as StepDefinition;
}
