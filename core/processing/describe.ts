// A flow in words, for headers, tables and messages.
import { METRES_PER, type LengthUnit } from '../formats/text/units.ts';
import type { FlowStep } from './flow.ts';
import { stepNamed } from './steps/index.ts';

type Described = Pick<FlowStep, 'step' | 'values'> & Partial<FlowStep>;

/** Its values in the survey's own unit of length: "low cut 12 Hz, high cut 60 Hz". */
export function settingsText({ step, values }: Described, lengthUnit: LengthUnit = 'm'): string {
  const length = (metres: number): number =>
    Number((metres / METRES_PER[lengthUnit]).toPrecision(lengthUnit === 'm' ? 10 : 4));
  const texts = Object.entries(values).map(([key, value]) => {
    const { label, unit } = stepNamed(step).fields[key];
    if (typeof value === 'object')
      return value.map(([offset, ms]) => `${ms} ms at ${length(offset)} ${lengthUnit}`).join(', ');
    if (typeof value === 'boolean') return value ? label.toLowerCase() : '';
    const isLength = unit === 'm' || unit === 'm/s';
    return `${label.toLowerCase()} ${isLength ? `${length(Number(value))} ${unit.replace('m', lengthUnit)}` : `${value}${unit ? ` ${unit}` : ''}`}`;
  });
  return texts.filter(Boolean).join(', ');
}

/** Lines for a SEG-Y text header. */
export function flowNotes(flow: { readonly steps: readonly Described[] } | undefined): string[] {
  const steps = flow?.steps.filter(({ enabled = true }) => enabled) ?? [];
  const lines = steps.map((step, k) => `Flow ${k + 1}: ${[step.step, settingsText(step)].filter(Boolean).join(', ')}.`);
  return lines.length > 0 ? lines : ['No processing flow.'];
}
