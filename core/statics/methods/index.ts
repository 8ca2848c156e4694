import type { ReferenceMethod } from '../method.ts';
import { correlationMethod, stackPowerMethod } from './cmp-pilot.ts';
import { crsMethod } from './crs.ts';
import { demigrationMethod } from './demigration.ts';
import { eomapMethod } from './eomap.ts';
import { fxMethod, withFxFilter } from './fx.ts';
import type { PlainMethodName } from './names.ts';

export const referenceMethods: Record<PlainMethodName, ReferenceMethod> = {
  eomap: withFxFilter(eomapMethod),
  'stack-power': stackPowerMethod,
  correlation: correlationMethod,
  fx: fxMethod,
  demigration: demigrationMethod,
  crs: crsMethod,
};
