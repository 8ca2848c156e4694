// Datum, refraction and timing statics: all that can be known of the ground before any reflection is looked at.
import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { extent, median, rms } from '../base/numbers.ts';
import { fixed } from '../base/wording.ts';
import { pickVelocities } from '../moveout/pick-velocities.ts';
import { noCorrections, partOf, withPart, type Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide, SIDES, type BySide } from '../survey/survey.ts';
import { surveySource } from '../survey/traces/trace-source.ts';
import { withDatumStatics } from './datum/datum-statics.ts';
import { replacementVelocityFrom } from './datum/replacement-velocity.ts';
import { describeModel, describeLevel, describeMistimed, describePicks } from './findings.ts';
import type { FirstBreaks } from './first-breaks/first-breaks.ts';
import { areOnMuteEdge } from './first-breaks/mute-edge.ts';
import { fitPicks } from './fit/fit-picks.ts';
import type { NearSurface, Step, Weathering } from './model.ts';
import type { NearSurfaceParameters } from './parameters.ts';

export interface NearSurfaceOrder {
  readonly opened: OpenedSurvey;
  readonly picks: FirstBreaks;
  readonly parameters: NearSurfaceParameters;
  /** Its field statics and its excluded and flipped stations carry over. Its other parts are found anew. */
  readonly start?: Corrections;
  readonly weathering?: Weathering;
}

export interface NearSurfaceStatics {
  readonly corrections: Corrections;
  readonly model?: NearSurface;
  readonly steps: readonly Step[];
}

const NEIGHBOURING_SHOTS = 5;

const done = (name: Step['name'], note: string): Step => ({ name, done: true, note });
const skipped = (name: Step['name'], reason: string): Step => ({ name, done: false, note: `Skipped: ${reason}.` });

function isZero(statics: BySide<Float64Array>): boolean {
  return SIDES.every((side) => statics[side].every((value) => value === 0));
}

/** The start with its field statics alone, or with none if refraction statics are to take their place. */
function fieldOnly(
  { opened, start = noCorrections(opened.survey) }: NearSurfaceOrder,
  keepField: boolean,
): Corrections {
  const { datum, level, trim: _trim, ...rest } = start;
  const bare = { ...rest, statics: noCorrections(opened.survey).statics, parts: {} };
  const field = partOf(start, 'field');
  if (!keepField || isZero(field)) return bare;
  return withPart(start.parts?.datum ? bare : { ...bare, datum, level }, 'field', field);
}

/** Leaves out the shots whose field static stands out from their neighbours' by as much: it has the error already. */
function uncorrected({ survey }: OpenedSurvey, { mistimed }: NearSurface, field: Float64Array): typeof mistimed {
  const { x, y } = survey.stations.source;
  return mistimed.filter(({ station, late }) => {
    const away = x.map((_, other) => Math.hypot(x[other] - x[station], y[other] - y[station]));
    const nearest = Array.from(away.keys()).sort((a, b) => away[a] - away[b]);
    const own = field[station] - median(nearest.slice(0, NEIGHBOURING_SHOTS).map((other) => field[other]));
    return Math.abs(late + own) > Math.abs(late) / 2;
  });
}

function withTiming(opened: OpenedSurvey, corrections: Corrections, model: NearSurface): [Corrections, Step] {
  const mistimed = uncorrected(opened, model, partOf(corrections, 'field').source);
  const timing = noCorrections(opened.survey).statics;
  // Small times are only as good as the model beside them, so they go with its statics.
  if (corrections.parts?.refraction) model.shotTimes?.forEach((late, station) => (timing.source[station] = -late));
  const smallMs = fixed(1000 * rms(timing.source), 1);
  const small = Number(smallMs) > 0 && `Small errors of ${smallMs} ms rms are corrected.`;
  for (const { station, late } of mistimed) timing.source[station] = -late;
  const note = [mistimed.length ? describeMistimed(opened, mistimed) : 'No shot is mistimed.', small]
    .filter(Boolean)
    .join(' ');
  return [isZero(timing) ? corrections : withPart(corrections, 'timing', timing), done('timing', note)];
}

async function withDatum(
  job: Job,
  { opened, parameters: given, start }: NearSurfaceOrder,
  corrections: Corrections,
  model?: NearSurface,
): Promise<[Corrections, Step]> {
  const { survey } = opened;
  // A datum that was chosen before stays until another is asked for.
  const level = given.datum !== undefined || given.floating || given.smoothing ? undefined : start?.level;
  const parameters = level
    ? { ...given, datum: level.elevation, floating: !!level.smoothing, smoothing: level.smoothing }
    : given;
  const [low, high] = extent(SIDES.flatMap((side) => extent(survey.stations[side].z)));
  const isLevel = low === high && (parameters.datum ?? high) === high;
  const noRelief = skipped('datum', high === 0 ? 'the survey has no elevations' : 'all stations are at one elevation');
  if (isLevel && !model) return [corrections, noRelief];
  let replacementVelocity =
    model?.replacementVelocity ?? parameters.replacementVelocity ?? start?.level?.replacementVelocity;
  if (replacementVelocity === undefined) {
    const { field, coherence } = await pickVelocities(job, surveySource(survey, corrections));
    if (coherence === 0)
      return [corrections, skipped('datum', 'nothing shows a velocity, so give --replacement-velocity')];
    replacementVelocity = replacementVelocityFrom({ field, coherence });
  }
  const after = await withDatumStatics(job.part(1, 1), opened, corrections, { ...parameters, replacementVelocity });
  return [after, isLevel ? noRelief : done('datum', describeLevel(opened, after.level!))];
}

/** Going on without a model would pass over what the user asked for, or made. */
function refuseIfWanted({ opened, picks, parameters }: NearSurfaceOrder, reason: string): void {
  const { refraction, nearSurface, refractorOffsets } = parameters;
  if (refraction === false) return;
  if (!refraction && nearSurface === 'auto' && !refractorOffsets && !picks.edited.includes(1)) return;
  throw new InputError(
    `The first breaks of ${opened.survey.files[0].path} give no refraction statics: ${reason}. Check the picks and ` +
      'the geometry, or give --no-refraction to go on without.',
  );
}

/** Fits the picks, and gives the statics that follow. A step that does not apply is skipped, and says why. */
export async function nearSurfaceStatics(job: Job, order: NearSurfaceOrder): Promise<NearSurfaceStatics> {
  const { opened, picks, parameters, start } = order;
  const { survey, details, appliedStatics } = opened;
  const { weatheringVelocity } = parameters;
  const fitted = areOnMuteEdge(survey, picks)
    ? 'the earliest events are the edge of a mute'
    : await fitPicks(job.part(0, 0.9), {
        ...parameters,
        geometry: survey,
        details: bySide((side) => ({
          depth: details[side].depth,
          uphole: details[side].uphole.map((time) => (parameters.upholes ? time : 0)),
        })),
        traces: surveySource(survey, start).traces,
        picks,
        weathering: weatheringVelocity ? { velocity: weatheringVelocity, from: 'given' } : order.weathering,
      });
  if (typeof fitted === 'string') refuseIfWanted(order, fitted);
  const model = typeof fitted === 'string' ? undefined : fitted;
  let corrections = fieldOnly(order, !(parameters.refraction && model));
  const steps = [
    typeof fitted === 'string' ? skipped('first breaks', fitted) : done('first breaks', describePicks(opened, picks)),
  ];
  const take = ([next, step]: [Corrections, Step]): void => {
    corrections = next;
    steps.push(step);
  };

  // On records that have had statics, delay times show only what is left, and the elevations no longer hold.
  const already = appliedStatics
    ? 'statics have been applied to these records (trace header bytes 103-104)'
    : corrections.parts?.field && 'field statics are already there. --refraction finds new ones in their place';
  if (already) steps.push(skipped('refraction', already), skipped('datum', 'it belongs to those statics'));
  else {
    const used = parameters.refraction === false ? undefined : model;
    if (used)
      take([withPart(corrections, 'refraction', used.statics), done('refraction', describeModel(opened, used))]);
    else steps.push(skipped('refraction', model ? 'as asked' : 'it needs first breaks'));
    take(await withDatum(job.part(0.9, 1), order, corrections, model));
  }
  if (model) take(withTiming(opened, corrections, model));
  else steps.push(skipped('timing', 'it needs first breaks'));
  return { corrections, model, steps };
}
