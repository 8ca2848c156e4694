// Which of a method's fields the form shows, and what it says in those that are empty.
import type { ParameterValues } from '../controls/parameter-text.ts';
import type { Method } from './settings.ts';

/** In a few words, what the descriptions say of defaults that come from the survey. */
const HINTS: ParameterValues = {
  agc: 'none',
  muteVelocity: 'none',
  inlines: 'all',
  crosslines: 'all',
  cdps: 'all',
  minTime: 0,
  maxTime: 'end of traces',
  aperture: 'half the depth',
  offsetBin: 'one bin',
  maxEquivalentOffset: 'all',
  spacing: 'one bin',
  datum: 'none',
  replacementVelocity: 'as at the datum',
  gamma: 'measured',
  analysisSpacing: '¼ far offset',
  model: 'from velocity',
  smoothing: '½ far offset',
  maxDepth: 'end of traces',
  depthStep: 'one sample',
  tableSpacing: 'one bin or more',
  modelStep: 'from the file',
  modelSpacing: 'from the file',
  modelStart: 0,
  modelUnit: 'from the file',
  offsetStep: 'two shots',
  scaling: 'none',
  move: 'stations',
};

const OWN_HINTS: Readonly<Record<string, ParameterValues>> = {
  csp: { aperture: '½ far offset', gamma: 2 },
  depth: { datum: 'highest station' },
  datum: { datum: 'highest station' },
};

export function hintsFor({ name }: Method, values: ParameterValues, unit: string): ParameterValues {
  return {
    ...HINTS,
    velocity: `picked, or ${unit}/s`,
    ...OWN_HINTS[name],
    ...(values.model !== undefined && { smoothing: 'none' }),
  };
}

/** Fields that bear on nothing yet are left out, unless they are set. */
export function fieldsInUse({ fields }: Method, values: ParameterValues, is3d: boolean): Method['fields'] {
  const isFile = (key: string): boolean => typeof values[key] === 'string';
  const groups: Record<string, boolean> = {
    'Text tables': ['velocity', 'dipTable'].some(isFile),
    'Model files': ['model', 'epsilon', 'delta', 'tilt'].some(isFile),
  };
  const keys: Record<string, boolean> = {
    gamma: values.wave === 'ps',
    flattenGathers: values.keepGathers === true,
    inlines: is3d,
    crosslines: is3d,
    merging: is3d,
    cdps: !is3d,
  };
  return fields.filter(
    ({ key, group = '' }) => key !== 'dipPick' && (key in values || (keys[key] ?? groups[group] ?? true)),
  );
}
