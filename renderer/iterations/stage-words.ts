import { capitalise } from '../controls/format.ts';

const ACRONYMS = /\b(eomap|cmp|crs)\b/g;

const PURPOSES: Partial<Record<string, string>> = {
  eomap: 'Needs no velocity',
  'local planes': 'Follows dip, in rising bands',
  'cmp pilot': 'If moveout is hyperbolic',
  'fresh start': 'Escapes cycle skips',
  'wide planes': 'Reaches longer wavelengths',
  'wider planes': 'Reaches longer wavelengths',
  'structure fit': 'Long wavelengths under folds',
  'full band': 'Sharpens; checks polarity',
  'long wavelengths': 'Damps what is unresolved',
};

export function stageTitle(name: string): string {
  return capitalise(name.replace(ACRONYMS, (acronym) => acronym.toUpperCase()));
}

export function stagePurpose(name: string): string {
  return PURPOSES[name] ?? '';
}
