import type { ReferenceMethod } from './method.ts';
import type { Reference, Schedule } from '../engine/schedule.ts';
import type { SolveState } from '../engine/solve-state.ts';
import { AutoReferences } from './auto.ts';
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

export function scheduleOf({ settings, survey, traces, expectation }: SolveState): Schedule {
  const { method: name } = settings;
  const auto = new AutoReferences(survey, traces).schedule;
  // A reference that cannot check what it assumes of the geology leaves long wavelengths to first breaks, where it can.
  const defers = expectation.startUncertainty !== undefined && settings.longestWavelength === 0;
  const limited = (reference: Reference): Reference =>
    defers ? { ...reference, settings: { longestWavelength: auto.sureReach } } : reference;
  if (name === 'auto') return { ...auto, multiscale: limited(auto.multiscale), finish: limited(auto.finish) };
  const method: ReferenceMethod = referenceMethods[name as PlainMethodName];
  const own = { name, planner: method.createPlanner(), reach: method.reach(settings, survey) };
  const scout = method.holdsOwnTrace && auto.multiscale;
  if (own.reach <= auto.sureReach) return { scout, multiscale: own, wide: [], finish: own, sureReach: own.reach };
  const wide = limited(own);
  return { scout, multiscale: wide, wide: [wide], finish: wide, sureReach: auto.sureReach };
}
