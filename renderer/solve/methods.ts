import type { METHOD_NAMES } from '../../core/statics/methods/index.ts';

export type MethodName = (typeof METHOD_NAMES)[number];

export const METHODS: Record<MethodName, { readonly label: string; readonly hint: string }> = {
  auto: { label: 'Automatic', hint: 'Needs no velocities and no tuning.' },
  eomap: { label: 'EOMAP', hint: 'Equivalent offset mapping, without velocities.' },
  'stack-power': { label: 'Stack power', hint: 'Makes the CMP stack as strong as it can be.' },
  correlation: { label: 'CMP pilot', hint: 'Fits picks, with structure and moveout terms.' },
  fx: { label: 'f-x prediction', hint: 'Predicts along common-offset sections.' },
  demigration: { label: 'De-migration', hint: 'Migrates, and models the traces back.' },
  crs: { label: 'CRS', hint: 'Uses common reflection surface stacks.' },
};
