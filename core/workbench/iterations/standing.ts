// How an iteration stands now. The window, the report, tables and --json all take its verdict from here.
import { ancestryOf } from '../../project/ancestry.ts';
import type { Iteration, IterationSummary } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import { levelOf, type Standing } from '../../statics/solution.ts';
import { staleInputs } from './lineage.ts';

export type Judged<Each> = Omit<Each, 'verdict'> & { readonly verdict?: Standing };

const INPUT_NAMES: Readonly<Record<string, string>> = { time: 'time axis', samples: 'coding of the samples' };

/** Such as "picks and time axis". */
export function inputNames(inputs: readonly string[]): string {
  const names = inputs.map((name) => INPUT_NAMES[name] ?? name);
  return [names.slice(0, -1).join(', '), names.at(-1)].filter(Boolean).join(' and ');
}

/** An edit has the verdict of the iteration that it began from. */
function verdictOf(project: Project, id: number, iterations: IterationSummary[]): Standing | undefined {
  const origin = ancestryOf(iterations, id).find(({ kind }) => kind !== 'edit')!;
  const { verdict } = origin;
  const stale = staleInputs(project, id, iterations);
  if (stale.length > 0) {
    const summary = `Out of date: these statics were found before a change of the ${inputNames(stale)}. Solve again.`;
    const level = verdict && levelOf(verdict) === 'none' ? 'none' : 'doubtful';
    return { supported: true, ...verdict, level, summary, stale };
  }
  if (!verdict || origin.id === id) return verdict;
  return { ...verdict, summary: `${verdict.summary} The statics have been edited since iteration ${origin.id}.` };
}

export function judgedIterations(project: Project): Judged<IterationSummary>[] {
  const iterations = project.iterations.list();
  return iterations.map((each) => ({ ...each, verdict: verdictOf(project, each.id, iterations) }));
}

export function judgedIteration(project: Project, id: number): Judged<Iteration> {
  return { ...project.iterations.get(id), verdict: verdictOf(project, id, project.iterations.list()) };
}

/** What must be said wherever statics with this verdict are used. */
export function warningOf(verdict: Standing | undefined): string | undefined {
  return verdict?.stale || (verdict?.supported === false && levelOf(verdict) !== 'good') ? verdict.summary : undefined;
}
