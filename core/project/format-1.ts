import { withPart, type Corrections } from '../survey/corrections.ts';
import { bySide } from '../survey/survey.ts';

interface Made {
  readonly kind: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly corrections: Corrections;
}

/** Format 1 kept only the total. Its parts follow from how the iteration and its ancestors were made. */
export function withInferredParts({ kind, parameters, corrections }: Made, parent: Corrections): Corrections {
  const { statics } = corrections;
  if (kind !== 'field')
    return parent.parts ? { ...corrections, parts: parent.parts, level: parent.level } : corrections;
  if (parameters.method !== 'elevation') return { ...corrections, parts: { field: statics } };
  const datum = bySide((side) =>
    statics[side].map((total, k) => total - parent.statics[side][k] + (parent.parts?.datum?.[side][k] ?? 0)),
  );
  const { datum: elevation, smoothing, replacementVelocity } = parameters as Record<string, number>;
  return {
    ...corrections,
    parts: withPart(parent, 'datum', datum).parts,
    level: { elevation, smoothing, replacementVelocity },
  };
}
