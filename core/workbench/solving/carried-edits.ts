// What a solve takes from the iterations before it, and what it leaves behind.
import { counted } from '../../base/wording.ts';
import { ancestryOf, isFit } from '../../project/ancestry.ts';
import { changedInputs, flowInput, polarityInputs } from '../../project/inputs.ts';
import type { Project } from '../../project/project.ts';
import { subtractStatics, type Statics } from '../../statics/decomposition/problem.ts';
import { partOf, withPart, type Corrections } from '../../survey/corrections.ts';
import { bySide, SIDES } from '../../survey/survey.ts';
import { flowOf } from '../iterations/lineage.ts';
import type { PickRequest } from './near-surface.ts';
import { startingIteration } from './residual-solve.ts';

type Warn = (message: string) => void;

const DATUM_KEYS = ['datum', 'floating', 'smoothing'];

function withPolarityOf(corrections: Corrections, { polarity, traceFactors, excludedFlips }: Corrections): Corrections {
  return { ...corrections, polarity, traceFactors, excludedFlips };
}

/** What the edits after iteration `since`, on the way to `id`, have added to some statics. */
function editsTo(project: Project, id: number, since: number, of: (corrections: Corrections) => Statics): Statics[] {
  const staticsIn = (iteration: number): Statics => of(project.iterations.get(iteration).corrections);
  return ancestryOf(project.iterations.list(), id)
    .filter((each) => each.kind === 'edit' && each.id > since)
    .map((edit) => subtractStatics(staticsIn(edit.id), staticsIn(edit.parent!)));
}

/**
 * Says so if statics that were set by hand on the way to `id` are about to be found anew. A fit keeps the field part.
 */
export function warnOfTypedStatics(project: Project, id: number, warn: Warn, keepsField = false): void {
  const since = ancestryOf(project.iterations.list(), id).find(({ kind }) => kind !== 'edit' && kind !== 'solve')!.id;
  const changes = editsTo(project, id, since, (all) => (keepsField ? withPart(all, 'field') : all).statics);
  const typed = SIDES.flatMap((side) =>
    Array.from(changes[0]?.[side].keys() ?? []).filter((k) =>
      changes.some((change) => Math.abs(change[side][k]) > 1e-9),
    ),
  );
  if (typed.length === 0) return;
  warn(
    `This solve does not keep the statics that you set at ${counted(typed.length, 'station')}. Iteration ${id} still has them.`,
  );
}

/**
 * What a fit from an iteration starts with: the field statics behind it as they have been edited, and its own
 * exclusions and flips. Nothing of an earlier fit is in it.
 */
export function startOfFit(project: Project, id: number): Corrections {
  const line = ancestryOf(project.iterations.list(), id);
  const base = line.find((each) => each.kind === 'root' || (each.kind === 'field' && !isFit(each)))!;
  const start = withPolarityOf(project.iterations.get(base.id).corrections, project.iterations.get(id).corrections);
  const field = start.parts?.field;
  if (!field) return start;
  const changes = editsTo(project, id, base.id, (all) => partOf(all, 'field'));
  const edited = bySide((side) =>
    field[side].map((value, k) => changes.reduce((sum, one) => sum + one[side][k], value)),
  );
  return withPart(start, 'field', edited);
}

/** Where a solve starts unless told: from the newest field statics, with the newest exclusions and flips. */
export function usualStart(project: Project, warn: Warn): number {
  const { iterations } = project;
  const [start, newest] = [startingIteration(project), iterations.find('latest')].map((id) => iterations.get(id));
  warnOfTypedStatics(project, newest.id, warn);
  const [own, usual] = [newest, start].map(({ id }) => flowOf(project, id));
  if (own?.origin === 'user' && own.steps.length > 0 && flowInput(own) !== flowInput(usual))
    warn(`This solve does not start from your flow of iteration ${newest.id}. To keep it, give --from ${newest.id}.`);
  if (changedInputs(polarityInputs(start.corrections), polarityInputs(newest.corrections)).length === 0)
    return start.id;
  return iterations.add({
    parent: start.id,
    kind: 'edit',
    name: `Exclusions and flips of iteration ${newest.id}`,
    corrections: withPolarityOf(start.corrections, newest.corrections),
    trust: start.trust,
  });
}

/** For commands and programs, which have no form that remembers it: a datum that was given stays until another is. */
export function withEarlierDatum<Request extends { nearSurface: PickRequest }>(
  project: Project,
  from: number,
  request: Request,
): Request {
  const given = request.nearSurface.parameters;
  const ground = ancestryOf(project.iterations.list(), from).find(({ kind }) => kind === 'field');
  if (!ground || !isFit(ground) || DATUM_KEYS.some((key) => key in given)) return request;
  const kept = DATUM_KEYS.filter((key) => ground.given.includes(key) && ground.parameters[key] !== undefined);
  const parameters = { ...Object.fromEntries(kept.map((key) => [key, ground.parameters[key]])), ...given };
  return { ...request, nearSurface: { ...request.nearSurface, parameters } };
}
