import { z } from 'zod';
import { InputError } from './errors.ts';

/** What a schema's `.meta()` says of a parameter. Flags, form fields and the reference page are all made from it. */
export interface ParameterNotes {
  readonly label: string;
  /** One sentence. For a value that may be left out, it also says how the default is derived. */
  readonly description: string;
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

/** Validates parameters, naming each wrong one by its flag. */
export function parseParameters<Schema extends z.ZodType>(schema: Schema, values: unknown): z.output<Schema> {
  const parsed = schema.safeParse(values);
  if (parsed.success) return parsed.data;
  const faults = parsed.error.issues.map(({ path, message }) =>
    path.length ? `${flagOf(String(path[0]))}: ${message}` : message,
  );
  throw new InputError(`${faults.join('; ')}.`);
}
