import { METRES_PER_FOOT } from '../../core/base/numbers.ts';
import type { ParameterField } from '../../core/base/parameters.ts';
import { numberFault, parseNumber } from './format.ts';

export type ParameterValues = Readonly<Record<string, unknown>>;

/** Between a parameter's value and the text that people read and type, in the survey's own length unit. */
export interface ParameterCodec {
  readonly unit?: string;
  readonly write: (value: unknown, digits?: number) => string;
  /** Undefined for an empty text. */
  readonly read: (text: string) => unknown;
  readonly faultOf: (text: string) => string | undefined;
}

export function parameterCodec(field: Partial<ParameterField>, lengthUnit: 'm' | 'ft' = 'm'): ParameterCodec {
  const inFeet = lengthUnit === 'ft' && (field.unit === 'm' || field.unit === 'm/s');
  const scale = inFeet ? METRES_PER_FOOT : 1;
  const numeric = field.type === 'number' || field.type === 'integer';
  const looksNumeric = (text: string): boolean => field.type === 'number-or-text' && /^[\d\s.,]+$/.test(text);

  const write = (value: unknown, digits = 8): string => {
    if (typeof value === 'number') {
      const shown = value / scale;
      return String(Math.abs(shown) >= 10 ** digits ? Math.round(shown) : Number(shown.toPrecision(digits)));
    }
    if (typeof value === 'boolean') return value ? 'on' : 'off';
    if (Array.isArray(value)) return value.map((item) => write(item, digits)).join('; ');
    return typeof value === 'string' ? value : JSON.stringify(value);
  };
  const numberOrText = (text: string): number | string => {
    const number = parseNumber(text);
    return number === undefined ? text.trim() : number * scale;
  };
  const read = (text: string): unknown => {
    if (text.trim() === '') return undefined;
    if (field.type === 'text') return text.trim();
    if (field.type !== 'list') return numberOrText(text);
    const items = text.split(field.file ? ';' : /;|,\s|\s/).filter((item) => item.trim() !== '');
    return items.map((item) => (field.file ? item.trim() : numberOrText(item)));
  };
  const limit = (value?: number): number | undefined => (value === undefined ? undefined : Number(write(value)));
  const unit = inFeet ? field.unit.replace('m', 'ft') : field.unit === 'degrees' ? '°' : field.unit;
  const limits = { unit, min: limit(field.minimum), max: limit(field.maximum), integer: field.type === 'integer' };

  return {
    unit,
    write,
    read,
    faultOf: (text) => (numeric || looksNumeric(text) ? numberFault(text, limits) : undefined),
  };
}

/** What the window has in place of the commands, and of the flags that no form has. */
const IN_THE_WINDOW: readonly [RegExp, string][] = [
  [/"eomap solve"/g, '“Solve”'],
  [/"eomap csp" was given/g, 'the CSP gathers were made with'],
  [/"eomap flow"/g, 'the Processing view'],
  [/"eomap project relink"/g, 'File, Relink the Survey'],
  [/"eomap project list"/g, 'The list of iterations'],
  [/"--flow (\w+)"/g, '“Flow” set to $1'],
  [/give --field-statics/g, 'choose Add Field Statics, and solve from those'],
];

/**
 * The core's messages name parameters by their flags, and steps by their commands. This names them as the window does.
 */
export function withLabels(message: string, fields: readonly ParameterField[]): string {
  const reworded = IN_THE_WINDOW.reduce((text, [command, words]) => text.replace(command, words), message);
  return reworded.replace(/(?<=^|[\s(])--[a-z][a-z-]*/g, (flag) => {
    const field = fields.find((each) => each.flag === flag);
    return field ? `“${field.label}”` : flag;
  });
}
