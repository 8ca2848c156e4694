// First breaks and the near surface, as the commands, the window and the library all run them.
import type { Job } from '../../base/job.ts';
import { mean } from '../../base/numbers.ts';
import { parseParameters } from '../../base/parameters.ts';
import { roughly } from '../../base/wording.ts';
import { describeMisplaced } from '../../near-surface/findings.ts';
import { readFirstBreaks } from '../../near-surface/first-breaks/files.ts';
import type { FirstBreaks } from '../../near-surface/first-breaks/first-breaks.ts';
import { periodOf, pickFirstBreaks } from '../../near-surface/first-breaks/pick.ts';
import type { NearSurface } from '../../near-surface/model.ts';
import { nearSurfaceStatics, type NearSurfaceOrder, type NearSurfaceStatics } from '../../near-surface/near-surface.ts';
import { nearSurfaceParameters, pickingParameters } from '../../near-surface/parameters.ts';
import { changedInputs, checksum, surveyInputs, type PickOrigin } from '../../project/inputs.ts';
import type { NewIteration } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import { trustFromPicks } from '../../statics/verdict/pick-trust.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { tableOptions, type TableValues } from '../../survey/tables/parameters.ts';

type Values = Readonly<Record<string, unknown>>;

export interface PickRequest {
  /** Those that the user gave. */
  readonly parameters: Values;
  /** A file to read them from instead. */
  readonly picks?: string;
  readonly table?: TableValues;
  readonly repick?: boolean;
  /** Set by a solve. Picks that a solve made follow the next one's parameters, whether set or not. */
  readonly forSolve?: boolean;
}

/** The record of picks that the user has asked for with these parameters. */
export function ownPicking(opened: OpenedSurvey, parameters: Values): PickOrigin {
  return { inputs: surveyInputs(opened), parameters, isOwn: true };
}

function areCurrent(opened: OpenedSurvey, origin: PickOrigin, wanted: Values): boolean {
  const [before, parameters] = [origin.parameters, wanted].map((given) =>
    checksum(parseParameters(pickingParameters, given)),
  );
  return changedInputs({ ...origin.inputs, parameters: before }, { ...surveyInputs(opened), parameters }).length === 0;
}

/**
 * The picks of a file if one is named, else the project's if they are up to date, else new ones. The project keeps
 * them.
 */
export async function firstBreaksOf(
  job: Job,
  opened: OpenedSurvey,
  project: Project | undefined,
  { parameters: given, picks: path, table = {}, repick, forSolve = false }: PickRequest,
): Promise<FirstBreaks> {
  const [kept, origin] = [project?.firstBreaks(), project?.originOfPicks()];
  const asked = Object.fromEntries(Object.entries(given).filter(([key]) => key in pickingParameters.shape));
  const isAsked = Object.keys(asked).length > 0;
  const isNew = !kept || path !== undefined || repick || (isAsked && !forSolve);
  const keepsParameters = !isNew && !isAsked && (origin!.isOwn || !forSolve);
  const wanted = keepsParameters ? origin!.parameters : asked;
  if (!isNew && areCurrent(opened, origin!, wanted)) return kept;
  project?.checkWritable();
  const parameters = parseParameters(nearSurfaceParameters, { ...given, ...wanted });
  const picks =
    path === undefined
      ? await pickFirstBreaks(job, opened.survey, parameters, kept)
      : {
          ...readFirstBreaks(path, opened, tableOptions(table), (message) => job.warn(message)),
          period: await periodOf(job, opened.survey, parameters.firstBreakFrequency),
          zeroPhase: parameters.source === 'vibroseis',
        };
  const isOwn = keepsParameters ? origin!.isOwn : !forSolve;
  const made = path === undefined ? { ...ownPicking(opened, wanted), isOwn } : { parameters: wanted, isOwn: true };
  project?.saveFirstBreaks(picks, made);
  return picks;
}

function nameOf({ steps }: NearSurfaceStatics): string {
  const parts = steps.filter(({ name, done }) => done && (name === 'refraction' || name === 'datum'));
  const words = parts.map(({ name }) => name).join(' and ');
  return words
    ? `${words[0].toUpperCase()}${words.slice(1)} statics`
    : steps[0].done
      ? 'First breaks'
      : 'No near-surface statics';
}

/** Datum, refraction and timing statics, as an iteration. */
export async function nearSurfaceIteration(
  job: Job,
  order: Omit<NearSurfaceOrder, 'parameters'>,
  given: Values,
): Promise<Omit<NewIteration, 'parent'>> {
  const started = performance.now();
  const parameters = parseParameters(nearSurfaceParameters, given);
  const found = await nearSurfaceStatics(job, { ...order, parameters });
  const { corrections, model, steps } = found;
  const { elevation: datum, ...level } = corrections.level ?? {};
  const layers = model && {
    ...(model.grid ? { baseDepth: Number(roughly(model.grid.baseDepth)) } : { refractors: model.layers.length - 1 }),
    weatheringVelocity: Math.round(mean(model.layers[0].velocity.receiver)),
  };
  return {
    kind: 'field',
    name: nameOf(found),
    parameters: { ...parameters, ...layers, ...level, datum },
    given: Object.keys(given),
    corrections,
    steps,
    nearSurface: model,
    trust: model && corrections.parts?.refraction && trustFromPicks(order.opened.survey, order.picks, model),
    seconds: (performance.now() - started) / 1000,
  };
}

export function warnOfMisplaced(job: Job, opened: OpenedSurvey, model?: NearSurface): void {
  if (model?.misplaced.length) job.warn(describeMisplaced(opened, model.misplaced));
}
