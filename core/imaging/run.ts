import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { parseParameters } from '../base/parameters.ts';
import { pickVelocities } from '../moveout/pick-velocities.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide } from '../survey/survey.ts';
import { surveySource, type TraceSource } from '../survey/trace-source.ts';
import { balanced } from './balance.ts';
import type { ImagingMethod, ImagingResult } from './method.ts';

type ImagedSurvey = Pick<OpenedSurvey, 'survey' | 'details' | 'unit' | 'appliedStatics'>;

export interface ImagingOptions {
  readonly corrections?: Corrections;
  /** The user's rms velocities. */
  readonly velocity?: VelocityField;
  /** Those that came with the statics, for want of the user's. */
  readonly solvedVelocity?: VelocityField;
  /** Seconds of automatic gain control before the method; none unless given. */
  readonly agc?: number;
}

async function pickedVelocity(job: Job, source: TraceSource): Promise<VelocityField> {
  const { field, coherence } = await pickVelocities(job, source);
  if (coherence === 0) throw new InputError('No velocities could be picked from these traces. Give --velocity.');
  job.warn('No velocities were given, so they were picked on CMP gathers. Give --velocity to use your own.');
  return field;
}

/** Elevation statics leave a station on its datum, with no hole and no weathering under it. */
function detailsOnDatum(details: ImagedSurvey['details'], { datum }: Partial<Corrections> = {}): typeof details {
  if (!datum) return details;
  return bySide((side) => {
    const unlessMoved = (value: number, station: number): number => (Number.isNaN(datum[side][station]) ? value : 0);
    const { depth, uphole } = details[side];
    return { ...details[side], depth: depth.map(unlessMoved), uphole: uphole.map(unlessMoved) };
  });
}

/** Checks the parameters and runs a method. The result's sections last until the job ends. */
export async function runImaging(
  job: Job,
  method: ImagingMethod,
  { survey, details, unit, appliedStatics }: ImagedSurvey,
  parameters: Readonly<Record<string, unknown>> = {},
  { corrections, velocity: given, solvedVelocity, agc }: ImagingOptions = {},
): Promise<ImagingResult> {
  const checked = parseParameters(method.parameters, parameters);
  const recorded = surveySource(survey, corrections);
  if (recorded.traces.length === 0)
    throw new InputError('Every trace is dead or excluded, so there is nothing to image.');
  const source = agc ? await balanced(job.part(0, 0.02), recorded, agc) : recorded;
  const knownVelocity = given ?? solvedVelocity;
  let field = knownVelocity && Promise.resolve(knownVelocity);
  const velocity = (): Promise<VelocityField> => (field ??= pickedVelocity(job.part(0, 0.05), source));
  const input = { job, source, unit, knownVelocity, velocityGiven: given !== undefined, velocity };
  const result = await method.run(
    { ...input, recorded: { survey, details }, details: detailsOnDatum(details, corrections) },
    checked,
  );
  const usedElevations = method.finds === 'statics' || result.image.datum !== undefined;
  if (appliedStatics && usedElevations) {
    job.warn(
      'The headers say that statics have been applied (bytes 103-104). If those were to a datum, elevations have now ' +
        'counted twice: use the uncorrected survey, with the statics as a table or an iteration.',
    );
  }
  return result;
}
