import { InvalidArgumentError, Option } from 'commander';
import { describeParameters, parseParameters, type ParameterField } from '../core/base/parameters.ts';
import { resourceParameters } from '../core/jobs/resources.ts';
import type { Command, FlagSets } from './command.ts';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

/** Every flag of a command, each once. */
export function fieldsOf(command: Command): ParameterField[] {
  const schemas = [...Object.values(command.flags), ...(command.workers === false ? [] : [resourceParameters])];
  const fields = schemas.flatMap(describeParameters);
  return [...Map.groupBy(fields, ({ key }) => key).values()].map(([field, ...twins]) => {
    if (twins.every(({ description }) => description === field.description)) return field;
    throw new Error(`Two different parameters of one command are both named ${field.flag}.`);
  });
}

/** The flag as help shows it, such as `--max-static <ms>`. */
export function usageOf({ flag, type, unit, file, default: fixed }: ParameterField): string {
  if (type === 'boolean') return fixed === true ? negated(flag) : flag;
  const number = unit ?? 'n';
  if (type === 'number' || type === 'integer') return `${flag} <${number}>`;
  if (type === 'number-or-text') return `${flag} <${number}|${file ? 'file' : 'text'}>`;
  return `${flag} <${type === 'choice' ? 'choice' : file ? 'file' : 'text'}>`;
}

export function helpOf({
  description,
  whenOff,
  type,
  choices,
  methods,
  required,
  default: fixed,
}: ParameterField): string {
  const shownDefault = type === 'boolean' || type === 'list' ? undefined : (fixed as string | number | undefined);
  return [
    whenOff ?? description,
    choices && `One of: ${choices.join(', ')}.`,
    type === 'list' && 'May be repeated.',
    methods && `For ${methods.join(', ')}.`,
    shownDefault !== undefined && `Default: ${shownDefault}.`,
    required && 'Required.',
  ]
    .filter(Boolean)
    .join(' ');
}

function negated(flag: string): string {
  return flag.replace('--', '--no-');
}

function readValue({ type }: ParameterField, text: string, earlier: unknown): unknown {
  if (type === 'list') return [...((earlier as string[] | undefined) ?? []), text];
  if (type === 'number-or-text') return NUMBER.test(text) ? Number(text) : text;
  if (type !== 'number' && type !== 'integer') return text;
  if (!NUMBER.test(text)) throw new InvalidArgumentError('Give a plain number, with a point for decimals and no unit.');
  return Number(text);
}

/** Defaults stay in the schemas, so a flag that is not given has no value. */
export function optionsOf(field: ParameterField): Option[] {
  const option = new Option(usageOf(field), helpOf(field)).helpGroup(`${field.group ?? 'Options'}:`);
  if (field.type === 'boolean') {
    return [option, new Option(option.negate ? field.flag : negated(field.flag)).hideHelp()];
  }
  return [option.makeOptionMandatory(field.required).argParser((text, earlier) => readValue(field, text, earlier))];
}

/** Hands each set the values that are its own, validated. */
export function parseFlags(sets: FlagSets, values: Record<string, unknown>): Record<string, Record<string, unknown>> {
  return Object.fromEntries(
    Object.entries(sets).map(([name, schema]) => {
      const own = Object.entries(values).filter(([key]) => key in schema.shape);
      return [name, parseParameters(schema, Object.fromEntries(own))];
    }),
  );
}
