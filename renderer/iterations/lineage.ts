import type { IterationSummary } from '../../core/project/iterations.ts';
import type { Stage } from '../../core/statics/solution.ts';

export interface OwnedStage extends Stage {
  /** The iteration whose solve it belongs to. */
  readonly owner: number;
}

/** Every stage of every solve that led to an iteration, oldest first. */
export function stagesLeadingTo(iterations: readonly IterationSummary[], id: number | null): OwnedStage[] {
  const iteration = iterations.find((each) => each.id === id);
  if (!iteration) return [];
  const own = iteration.stages.map((stage) => ({ ...stage, owner: iteration.id }));
  return [...stagesLeadingTo(iterations, iteration.parent), ...own];
}
