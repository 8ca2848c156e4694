import type { METHOD_NAMES } from '../../core/statics/methods/names.ts';

export type MethodName = (typeof METHOD_NAMES)[number];

export const METHODS: Record<MethodName, { readonly label: string; readonly hint: string }> = {
  auto: { label: 'Automatic', hint: 'Needs no velocities and no tuning, and stops by itself.' },
  eomap: { label: 'EOMAP', hint: 'Reference traces by equivalent offset mapping. Needs no velocities.' },
  'stack-power': { label: 'Stack power', hint: 'Makes the CMP stack as strong as it can be.' },
  correlation: { label: 'CMP pilot', hint: 'Fits picks against a CMP pilot, with structure and moveout terms.' },
  fx: { label: 'f-x prediction', hint: 'Reference traces predicted along common-offset sections.' },
  demigration: { label: 'De-migration', hint: 'Reference traces by migration and de-migration.' },
  crs: { label: 'CRS', hint: 'Correlates with common reflection surface stacks.' },
};
