import { z } from 'zod';
import { InputError } from './errors.ts';

/** What a schema's `.meta()` says of a parameter. Flags, form fields and the reference page are all made from it. */
export interface ParameterNotes {
  readonly label: string;
  /** One sentence. For a value that may be left out, it also says how the default is derived. */
  readonly description: string;
  /** For a switch that is on by default: one sentence on what its `--no-` flag does. */
  readonly whenOff?: string;
  readonly unit?: 'ms' | 'm' | 'm/s' | 'Hz' | 'degrees' | '%';
  /** Heading in forms and in help. */
  readonly group?: string;
  /** The methods that use it; all of them when absent. */
  readonly methods?: readonly string[];
  /** A path, or for `number | string` schemas a number or a path. */
  readonly file?: boolean;
}

export interface ParameterField extends ParameterNotes {
  readonly key: string;
  readonly flag: string;
  readonly type: 'number' | 'integer' | 'boolean' | 'choice' | 'text' | 'list' | 'number-or-text';
  readonly required: boolean;
  readonly choices?: readonly string[];
  /** A fixed default. One that is derived from the survey is absent here. */
  readonly default?: unknown;
  readonly minimum?: number;
  readonly maximum?: number;
}

/** Annotates a parameter. Units are those people read (ms, not s); convert where the parameter is used. */
export function parameter<Schema extends z.ZodType>(schema: Schema, notes: ParameterNotes): Schema {
  return schema.meta({ ...notes });
}

export function flagOf(key: string): string {
  return `--${key.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

type JsonSchema = z.core.JSONSchema.JSONSchema;

function typeOf(property: JsonSchema): ParameterField['type'] {
  if (property.enum) return 'choice';
  if (property.anyOf || Array.isArray(property.type)) return 'number-or-text';
  if (property.type === 'array') return 'list';
  if (property.type === 'number' || property.type === 'integer' || property.type === 'boolean') return property.type;
  return 'text';
}

/** The fields of a flat parameter schema, as plain data. */
export function describeParameters(schema: z.ZodObject): ParameterField[] {
  const { properties = {}, required = [] } = z.toJSONSchema(schema, { io: 'input' });
  return Object.entries(properties as Record<string, JsonSchema & ParameterNotes>).map(([key, property]) => ({
    key,
    flag: flagOf(key),
    type: typeOf(property),
    required: required.includes(key),
    label: property.label,
    description: property.description,
    whenOff: property.whenOff,
    unit: property.unit,
    group: property.group,
    methods: property.methods,
    file: property.file,
    choices: property.enum?.map(String),
    default: property.default,
    minimum: property.minimum ?? (property.exclusiveMinimum as number | undefined),
    maximum: property.maximum,
  }));
}

const KINDS: Record<string, string | undefined> = {
  int: 'a whole number',
  number: 'a number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
};

/** The cure for a fault that the schema has no words of its own for. */
function plainly(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.code === 'invalid_value') return `give one of ${issue.values.map(String).join(', ')}`;
  if (issue.code === 'invalid_type')
    return issue.input === undefined ? 'give a value' : KINDS[issue.expected] && `give ${KINDS[issue.expected]}`;
  if (issue.code !== 'too_small' && issue.code !== 'too_big') return undefined;
  if (issue.origin === 'string') return issue.code === 'too_small' ? 'it must not be empty' : 'give shorter text';
  if (issue.code === 'too_small')
    return issue.inclusive ? `give ${issue.minimum} or more` : `give more than ${issue.minimum}`;
  return issue.inclusive ? `give ${issue.maximum} or less` : `give less than ${issue.maximum}`;
}

/** Validates parameters, naming each wrong one by its flag. */
export function parseParameters<Schema extends z.ZodType>(schema: Schema, values: unknown): z.output<Schema> {
  const parsed = schema.safeParse(values, { error: plainly });
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) =>
    path.length ? `${flagOf(String(path[0]))}: ${message}` : message,
  );
  throw new InputError(`${faults.join('; ')}.`);
}
