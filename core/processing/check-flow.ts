// From what a file, a program or the window says of a flow to one that is sure to run.
import { InputError } from '../base/errors.ts';
import { flagOf } from '../base/parameters.ts';
import { quoted } from '../formats/text/decode.ts';
import type { Survey } from '../survey/survey.ts';
import type { Flow, FlowStep, StepValue } from './flow.ts';
import type { StepDefinition, StepField } from './step.ts';
import { STEPS } from './steps/index.ts';

/** A step as someone gave it. */
export interface GivenStep {
  readonly step?: unknown;
  readonly enabled?: unknown;
  readonly values?: Readonly<Record<string, unknown>>;
  readonly reason?: string;
}

/** Says where a step, counted from 0, or one of its fields was given: "flow.yaml, line 4". */
export type PlaceOf = (step: number, field?: string) => string;

/** As files spell a field: low-cut. */
export const spellingOf = (key: string): string => flagOf(key).slice(2);

/** Names match whatever their case, and with a hyphen, an underscore, a space or nothing between words. */
export const folded = (name: unknown): string =>
  String(name)
    .toLowerCase()
    .replace(/[-_\s]/g, '');

const SWITCHES = new Map([
  ...['true', 'yes', 'on'].map((word) => [word, true] as const),
  ...['false', 'no', 'off'].map((word) => [word, false] as const),
]);
const SWITCH_CURE = 'give true or false';

const shown = (value: unknown): string => quoted(typeof value === 'string' ? value : (JSON.stringify(value) ?? ''));
const isNumber = (value: unknown): value is number => Number.isFinite(value);

function curveCure(value: unknown): string | undefined {
  const isPoint = (point: unknown): point is number[] =>
    Array.isArray(point) && point.length === 2 && point.every(isNumber);
  if (!Array.isArray(value) || value.length === 0 || !value.every(isPoint))
    return 'give pairs of an offset in m and a time in ms, such as [[0, 40], [1000, 480]]';
  const rises = value.every(([offset], k) => (k === 0 ? offset >= 0 : offset > value[k - 1][0]));
  return rises ? undefined : 'give offsets that rise, from 0 or more';
}

/** The value in its own type, or the cure. */
function readValue(field: StepField, given: unknown): { value?: StepValue; cure?: string } {
  if (field.type === 'curve') return { value: given as StepValue, cure: curveCure(given) };
  if (field.type === 'boolean')
    return { value: SWITCHES.get(folded(given)), cure: SWITCHES.has(folded(given)) ? undefined : SWITCH_CURE };
  if (field.type === 'choice') {
    const value = field.choices.find((choice) => choice === folded(given));
    return value ? { value } : { cure: `give one of ${field.choices.join(', ')}` };
  }
  const { type, unit, minimum, maximum } = field;
  if (!isNumber(given))
    return { cure: `give a plain number${unit ? ` of ${unit}` : ''}, with a point for decimals and no unit` };
  if (type === 'integer' && !Number.isInteger(given)) return { cure: 'give a whole number' };
  return given >= minimum && given <= maximum
    ? { value: given }
    : { cure: `give ${minimum} to ${maximum}${unit ? ` ${unit}` : ''}` };
}

function checkStep(given: GivenStep, index: number, survey: Survey, placeOf: PlaceOf): FlowStep {
  const definition: StepDefinition | undefined = STEPS.find(({ name }) => folded(name) === folded(given.step));
  if (!definition) {
    const fault =
      given.step === undefined
        ? 'has no name. Begin it with "step:" and'
        : `is ${shown(given.step)}, which is no step. Give`;
    throw new InputError(
      `${placeOf(index)}: step ${index + 1} ${fault} one of ${STEPS.map(({ name }) => name).join(', ')}.`,
    );
  }
  const { name, fields } = definition;
  const refuse = (key: string, fault: string): never => {
    throw new InputError(
      `${placeOf(index, key)}: step ${index + 1} (${name}), ${Object.hasOwn(fields, key) ? spellingOf(key) : key}: ${fault}.`,
    );
  };
  const enabled = SWITCHES.get(folded(given.enabled ?? true)) ?? refuse('enabled', SWITCH_CURE);
  const values: Record<string, StepValue> = {};
  for (const [spelled, value] of Object.entries(given.values ?? {})) {
    const keys = Object.keys(fields);
    const key =
      keys.find((each) => folded(each) === folded(spelled)) ??
      refuse(
        spelled,
        `there is no such field. ${keys.length ? `Give any of ${keys.map(spellingOf).join(', ')}` : 'This step has none'}`,
      );
    if (key in values) refuse(key, 'it is given twice. Remove one');
    const read = readValue(fields[key], value);
    values[key] = read.cure
      ? refuse(key, `it is ${value === null ? 'empty' : shown(value)}; ${read.cure}`)
      : read.value!;
  }
  for (const [key, field] of Object.entries(fields)) {
    if (field.default !== undefined) values[key] ??= field.default;
    else if (enabled && !(key in values)) refuse(key, `it is missing; ${readValue(field, undefined).cure}`);
  }
  const fault = enabled && definition.fault?.(values, survey);
  if (fault) refuse(...fault);
  const ordered = Object.fromEntries(Object.keys(fields).flatMap((key) => (key in values ? [[key, values[key]]] : [])));
  return { step: name, enabled, values: ordered, ...(typeof given.reason === 'string' && { reason: given.reason }) };
}

/** Fills in defaults. A fault is refused with its step, its field and the cure. */
export function checkFlow(
  { steps, origin }: { readonly steps: readonly GivenStep[]; readonly origin?: unknown },
  survey: Survey,
  placeOf: PlaceOf = () => 'The flow',
): Flow {
  if (!Array.isArray(steps)) throw new InputError('A flow needs "steps", a list. For no processing, give "none".');
  return {
    origin: origin === 'designed' ? origin : 'user',
    steps: steps.map((step: GivenStep | null, index) => checkStep(step ?? {}, index, survey, placeOf)),
  };
}
