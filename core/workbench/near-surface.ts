// First breaks and the near surface, as the commands, the window and the library all run them.
import type { Job } from '../base/job.ts';
import { parseParameters } from '../base/parameters.ts';
import { describeMisplaced } from '../near-surface/findings.ts';
import { readFirstBreaks } from '../near-surface/first-breaks/files.ts';
import type { FirstBreaks } from '../near-surface/first-breaks/first-breaks.ts';
import { periodOf, pickFirstBreaks } from '../near-surface/first-breaks/pick.ts';
import type { NearSurface } from '../near-surface/model.ts';
import { nearSurfaceStatics, type NearSurfaceOrder, type NearSurfaceStatics } from '../near-surface/near-surface.ts';
import { nearSurfaceParameters, pickingParameters } from '../near-surface/parameters.ts';
import type { NewIteration } from '../project/iterations.ts';
import type { Project } from '../project/project.ts';
import { STATION_FLAGS, type StationTrust } from '../statics/solution.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide, type BySide } from '../survey/survey.ts';
import { tableOptions, type TableValues } from '../survey/tables/parameters.ts';

type Values = Readonly<Record<string, unknown>>;

export interface PickRequest {
  /** Those that the user gave. Any that is for picking makes it pick again. */
  readonly parameters: Values;
  /** A file to read them from instead. */
  readonly picks?: string;
  readonly table?: TableValues;
  readonly repick?: boolean;
}

/** The picks of a file if one is named, else those that the project has, else new ones. The project keeps them. */
export async function firstBreaksOf(
  job: Job,
  opened: OpenedSurvey,
  project: Project | undefined,
  { parameters: given, picks: path, table = {}, repick }: PickRequest,
): Promise<FirstBreaks> {
  const kept = project?.firstBreaks();
  const isNew = path !== undefined || repick || Object.keys(pickingParameters.shape).some((key) => key in given);
  if (kept && !isNew) return kept;
  project?.checkWritable();
  const parameters = parseParameters(nearSurfaceParameters, given);
  const picks =
    path === undefined
      ? await pickFirstBreaks(job, opened.survey, parameters, kept)
      : {
          ...readFirstBreaks(path, opened, tableOptions(table), (message) => job.warn(message)),
          period: await periodOf(job, opened.survey, parameters.firstBreakFrequency),
          zeroPhase: parameters.source === 'vibroseis',
        };
  project?.saveFirstBreaks(picks);
  return picks;
}

/** Marks the stations whose timing or place the first breaks doubt. */
export function withFaults(trust: BySide<StationTrust>, { mistimed, misplaced }: NearSurface): BySide<StationTrust> {
  const marked = bySide((side) => ({ ...trust[side], flags: trust[side].flags.slice() }));
  for (const { station } of mistimed) marked.source.flags[station] |= STATION_FLAGS.mistimed;
  for (const { side, station } of misplaced) marked[side].flags[station] |= STATION_FLAGS.misplaced;
  return marked;
}

/** The fold and quality are those of each station's picks. */
function trustOf({ survey }: OpenedSurvey, picks: FirstBreaks, model: NearSurface): BySide<StationTrust> {
  const trust = bySide((side) => {
    const { ofTrace, count } = survey.stations[side];
    const [fold, qualities] = [new Int32Array(count), new Float64Array(count)];
    survey.live.forEach((trace) => {
      if (!(picks.quality[trace] > 0)) return;
      fold[ofTrace[trace]]++;
      qualities[ofTrace[trace]] += picks.quality[trace];
    });
    return {
      fold,
      quality: Float32Array.from(qualities, (total, station) => total / (fold[station] || 1)),
      uncertainty: Float32Array.from(model.uncertainty[side]),
      flags: Uint8Array.from(fold, (size) => (size === 0 ? STATION_FLAGS['low-fold'] : 0)),
    };
  });
  return withFaults(trust, model);
}

function nameOf({ steps }: NearSurfaceStatics): string {
  const parts = steps.filter(({ name, done }) => done && (name === 'refraction' || name === 'datum'));
  const words = parts.map(({ name }) => name).join(' and ');
  return words ? `${words[0].toUpperCase()}${words.slice(1)} statics` : 'First breaks';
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
    refractors: model.layers.length - 1,
    weatheringVelocity: Math.round(model.layers[0].velocity.receiver[0]),
  };
  return {
    kind: 'field',
    name: nameOf(found),
    parameters: { ...parameters, ...layers, ...level, datum },
    given: Object.keys(given),
    corrections,
    steps,
    nearSurface: model,
    trust: model && corrections.parts?.refraction && trustOf(order.opened, order.picks, model),
    seconds: (performance.now() - started) / 1000,
  };
}

export function warnOfMisplaced(job: Job, opened: OpenedSurvey, model?: NearSurface): void {
  if (model?.misplaced.length) job.warn(describeMisplaced(opened, model.misplaced));
}
