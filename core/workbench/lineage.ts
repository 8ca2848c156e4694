// What an iteration has from its ancestors.
import { basename } from 'node:path';
import type { NearSurface } from '../near-surface/model.ts';
import type { Flow } from '../processing/flow.ts';
import type { Iteration } from '../project/iterations.ts';
import type { Project } from '../project/project.ts';

/** The iteration itself, or else its nearest ancestor, that passes a test. */
export function nearestIn(
  project: Project,
  from: number | Iteration,
  test: (iteration: Iteration) => unknown,
): Iteration | undefined {
  const iteration = typeof from === 'number' ? project.iterations.get(from) : from;
  if (test(iteration)) return iteration;
  return iteration.parent === null ? undefined : nearestIn(project, iteration.parent, test);
}

/** The model that an iteration's statics go back to. */
export function nearSurfaceOf(project: Project, from: number | Iteration): NearSurface | undefined {
  return nearestIn(project, from, ({ nearSurface }) => nearSurface)?.nearSurface;
}

export function flowOf(project: Project, id: number | null): Flow | undefined {
  const iterations = project.iterations.list();
  for (let at = id; at !== null;) {
    const { flow, parent } = iterations.find((each) => each.id === at)!;
    if (flow) return flow;
    at = parent;
  }
  return undefined;
}

/** Names an iteration at the top of a file. */
export function originOf(project: Project, { id, name }: Pick<Iteration, 'id' | 'name'>): string {
  return `iteration ${id} (${name}) of ${basename(project.path)}`;
}
