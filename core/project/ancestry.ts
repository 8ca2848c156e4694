// Walks up the tree of iterations. The window uses it too.
import type { IterationSummary } from './iterations.ts';

type Placed = Pick<IterationSummary, 'id' | 'parent' | 'kind' | 'steps'>;

/** From the iteration itself back to the root. `iterations` are oldest first. */
export function ancestryOf<Each extends Placed>(iterations: readonly Each[], id: number | null): Each[] {
  const line: Each[] = [];
  for (const each of iterations.toReversed()) if (each.id === (line.length ? line.at(-1)!.parent : id)) line.push(each);
  return line;
}

/** Whether it looked at the near surface. It has no model if none could be fitted. */
export function isFit({ kind, steps }: Placed): boolean {
  return kind === 'field' && steps !== undefined;
}

/** The fit that an iteration's statics go back to. */
export function fitBehind<Each extends Placed>(iterations: readonly Each[], id: number | null): Each | undefined {
  return ancestryOf(iterations, id).find(isFit);
}

/** An iteration's parameters, with those of the near surface and the datum that its statics go back to. */
export function parametersBehind(
  iterations: readonly IterationSummary[],
  id: number,
): Pick<IterationSummary, 'parameters' | 'given'> {
  const line = ancestryOf(iterations, id);
  const ground = line.find(({ kind }) => kind === 'field');
  const makers = ground?.parameters.replacementVelocity !== undefined || ground?.steps ? [ground, line[0]] : [line[0]];
  const values = makers.flatMap(({ parameters }) => Object.entries(parameters));
  return {
    parameters: Object.fromEntries(values.filter(([, value]) => value !== undefined)),
    given: [...new Set(makers.flatMap(({ given }) => given))],
  };
}
