import { fitBehind, parametersBehind } from '../../project/ancestry.ts';
import { changedInputs } from '../../project/inputs.ts';
import type { IterationSummary, NewIteration } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import { inputNames } from '../iterations/standing.ts';
import { describeParameter } from '../iterations/tables.ts';

const TOLD_INPUTS = ['geometry', 'time', 'picks', 'exclusions', 'flips', 'flow'];

function changeBetween(project: Project, iterations: IterationSummary[], ids: number[]): string | undefined {
  const [before, after] = ids.map((id) => {
    const { parameters, given } = parametersBehind(iterations, id);
    return Object.fromEntries(given.map((key) => [key, parameters[key]]));
  });
  const keys = Object.keys({ ...after, ...before }).filter(
    (key) => JSON.stringify(before[key]) !== JSON.stringify(after[key]),
  );
  if (keys.length > 0)
    return describeParameter(keys[0], after[keys[0]], project.opened.unit) + (keys.length > 1 ? ', …' : '');
  const [old, now] = ids.map((id) => ({
    ...iterations.find((each) => each.id === id)!.inputs,
    ...fitBehind(iterations, id)?.inputs,
  }));
  const changed = TOLD_INPUTS.find((name) => changedInputs(old, now).includes(name));
  return changed && `New ${inputNames([changed])}`;
}

/** The usual name of a solve or a fit if it is free. Otherwise one that says what is new since the last of its kind. */
export function freeName(project: Project, made: NewIteration): string {
  const iterations = project.iterations.list();
  const isTaken = (name: string): boolean => iterations.some((each) => each.name === name);
  if (!isTaken(made.name)) return made.name;
  const last = iterations.findLast(({ kind, steps }) => kind === made.kind && !steps === !made.steps) ?? iterations[0];
  const id = iterations.at(-1)!.id + 1;
  const change = changeBetween(project, [...iterations, { ...last, ...made, id } as IterationSummary], [last.id, id]);
  const name = change && `${change}: ${made.name.toLowerCase()}`;
  return name && !isTaken(name) ? name : `${name ?? made.name} (${id})`;
}
