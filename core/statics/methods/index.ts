import type { ReferenceMethod } from '../method.ts';
import { correlationMethod, stackPowerMethod } from './cmp-pilot.ts';
import { crsMethod } from './crs.ts';
import { demigrationMethod } from './demigration.ts';
import { eomapMethod } from './eomap.ts';
import { fxMethod, withFxFilter } from './fx.ts';

/** The methods that repeat one kind of reference. */
export const referenceMethods = {
  eomap: withFxFilter(eomapMethod),
  'stack-power': stackPowerMethod,
  correlation: correlationMethod,
  fx: fxMethod,
  demigration: demigrationMethod,
  crs: crsMethod,
} satisfies Record<string, ReferenceMethod>;

export type PlainMethodName = keyof typeof referenceMethods;
export const PLAIN_METHODS = Object.keys(referenceMethods) as PlainMethodName[];
export const METHOD_NAMES = ['auto', ...PLAIN_METHODS] as const;

/** What the window lists. */
export const METHOD_CHOICES = [
  { value: 'auto', label: 'Automatic', hint: 'Needs no velocities and no tuning.' },
  ...Object.entries(referenceMethods).map(([value, { label, hint }]) => ({ value, label, hint })),
];
