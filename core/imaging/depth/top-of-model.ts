// The top of a depth model, as far down as first breaks know it better than reflections do.
import { interpolate } from '../../base/numbers.ts';
import { elevationRange } from '../../mapping/plan.ts';
import type { NearSurface } from '../../near-surface/model.ts';
import { columnOf, nodeAt, velocityUnder } from '../../near-surface/velocity-grid.ts';
import type { Geometry } from '../../survey/survey.ts';

export interface KnownGround {
  readonly survey: Geometry;
  readonly datum: number;
  /** That of the statics. It fills the model above the ground. */
  readonly replacementVelocity?: number;
  readonly nearSurface?: Pick<NearSurface, 'surface' | 'layers' | 'grid'>;
  /** True if refraction statics have replaced the slow ground, so that the traces no longer show it. */
  readonly isReplaced?: boolean;
}

export interface Top {
  /** Metres below the datum. */
  readonly bottom: number;
  readonly velocityAt: (depth: number) => number;
}

export function topOfModel(known: KnownGround, along: number): Top {
  const { survey, datum, replacementVelocity: fill, nearSurface, isReplaced } = known;
  if (!fill) return { bottom: 0, velocityAt: () => NaN };
  if (!nearSurface) return { bottom: Math.max(0, datum - elevationRange(survey)[0]), velocityAt: () => fill };
  const here = ({ receiver }: NearSurface['surface']): number =>
    interpolate(survey.stations.receiver.along, receiver, along);
  const { layers, grid } = nearSurface;
  const surface = datum - here(nearSurface.surface);
  const bases = layers.flatMap(({ base }) => (base ? datum - here(base) : []));
  const filled = isReplaced ? bases.at(-1)! : surface;
  const withFill = (bottom: number, ground: Top['velocityAt']): Top => ({
    bottom: Math.max(0, bottom, bases.at(-1)!),
    velocityAt: (depth) => (depth < filled ? fill : ground(depth)),
  });
  if (!grid) return withFill(0, (depth) => here(layers.at(bases.findIndex((base) => depth < base))!.velocity));
  const node = nodeAt(grid, along);
  const seen = grid.depths[columnOf(grid, grid.coverage, node).findLastIndex((rays) => rays > 1)] ?? 0;
  const velocityAt = velocityUnder(grid, node);
  return withFill(surface + seen, (depth) => velocityAt(depth - surface));
}
