// What an iteration has from its ancestors.
import { basename } from 'node:path';
import type { NearSurface } from '../../near-surface/model.ts';
import type { Flow } from '../../processing/flow.ts';
import { ancestryOf, fitBehind, isFit } from '../../project/ancestry.ts';
import { changedInputs, flowInput, surveyInputs, type Inputs } from '../../project/inputs.ts';
import type { Iteration, IterationSummary } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';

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

/** The model that an iteration's statics go back to. An older fit's does not stand in for one that failed. */
export function nearSurfaceOf(project: Project, from: number | Iteration): NearSurface | undefined {
  return nearestIn(project, from, (iteration) => iteration.nearSurface ?? isFit(iteration))?.nearSurface;
}

export function flowOf(project: Project, id: number | null): Flow | undefined {
  return ancestryOf(project.iterations.list(), id).find(({ flow }) => flow)?.flow;
}

const ofOlderFits = new WeakMap<Project, Map<number, Inputs>>();

/** A fit from before inputs were recorded knows only its picks, and those from its model, which is large to read. */
function inputsOf(project: Project, step: IterationSummary): Inputs {
  if (!isFit(step) || step.inputs?.picks !== undefined) return step.inputs ?? {};
  const known = ofOlderFits.get(project) ?? ofOlderFits.set(project, new Map()).get(project)!;
  if (!known.has(step.id)) {
    const model = project.iterations.get(step.id).nearSurface;
    known.set(step.id, { ...(model && { picks: model.picksChecksum }), ...step.inputs });
  }
  return known.get(step.id)!;
}

/** The inputs that have changed since the last solve, and the last fit, behind an iteration. */
export function staleInputs(project: Project, id: number, iterations = project.iterations.list()): string[] {
  const line = ancestryOf(iterations, id);
  const sinceFit = line.filter((each) => each.id >= (fitBehind(iterations, id)?.id ?? 0));
  const lastSolve = sinceFit.find(({ kind }) => kind === 'solve');
  const steps = sinceFit.filter((each) => each.kind === 'field' || each === lastSolve);
  const now = {
    ...surveyInputs(project.opened),
    ...line[0].polarities,
    picks: project.picksChecksum,
    flow: flowInput(line.find(({ flow }) => flow)?.flow),
  };
  return [...new Set(steps.toReversed().flatMap((step) => changedInputs(inputsOf(project, step), now)))];
}

/** Names an iteration at the top of a file. */
export function originOf(project: Project, { id, name }: Pick<Iteration, 'id' | 'name'>): string {
  return `${staleInputs(project, id).length > 0 ? 'out-of-date ' : ''}iteration ${id} (${name}) of ${basename(project.path)}`;
}
