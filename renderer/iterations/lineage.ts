import type { IterationSummary } from '../../core/project/iterations.ts';
import type { Stage } from '../../core/statics/solution.ts';

export interface OwnedStage extends Stage {
  /** The iteration whose solve it belongs to. */
  readonly owner: number;
  /** Counts from 1, through all the solves. */
  readonly number: number;
  /** Whether it begins a run of stages of one name. */
  readonly leads: boolean;
}

/** Every stage of every solve that led to an iteration, oldest first. */
export function stagesLeadingTo(iterations: readonly IterationSummary[], id: number | null): OwnedStage[] {
  const iteration = iterations.find((each) => each.id === id);
  if (!iteration) return [];
  const earlier = stagesLeadingTo(iterations, iteration.parent);
  const own = iteration.stages.map((stage, k, all) => ({
    ...stage,
    owner: iteration.id,
    number: earlier.length + k + 1,
    leads: stage.name !== all[k - 1]?.name,
  }));
  return [...earlier, ...own];
}
