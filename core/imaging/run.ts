import { statSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { parseParameters } from '../base/parameters.ts';
import { pickVelocities, weaknessOf } from '../moveout/pick-velocities.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { withStoredFlow } from '../processing/store.ts';
import { partOf, withPart, type Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { bySide, type Survey } from '../survey/survey.ts';
import { surveySource, treated, type TraceSource } from '../survey/traces/trace-source.ts';
import type { Checkpoints } from './checkpoint.ts';
import { imagingTreatment, usualFlags, type ImagingFlow } from './flow.ts';
import { hasVerticalArray } from './migration/plan.ts';
import type { ImagingInput, ImagingMethod, ImagingResult } from './method.ts';

type ImagedSurvey = Pick<OpenedSurvey, 'survey' | 'details' | 'unit' | 'appliedStatics'>;

export interface ImagingOptions extends ImagingFlow, Pick<ImagingInput, 'tables'> {
  readonly corrections?: Corrections;
  /** The user's rms velocities. */
  readonly velocity?: VelocityField;
  /** Those that came with the statics, for want of the user's. */
  readonly solvedVelocity?: VelocityField;
  /** Where a long method keeps its finished tiles. Its sections then last until these are finished. */
  readonly checkpoints?: Checkpoints;
}

async function pickedVelocity(job: Job, source: TraceSource): Promise<VelocityField> {
  const { field, coherence } = await pickVelocities(job, source);
  if (coherence === 0) throw new InputError('No velocities could be picked from these traces. Give --velocity.');
  const weakness = weaknessOf({ coherence });
  if (weakness) job.warn(weakness);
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

/**
 * The statics without their vertical move to the datum, which would bend diffractions. The weathering stays replaced,
 * and `level` still gives the datum and the replacement velocity.
 */
function onGround(survey: Survey, corrections: Corrections): Corrections {
  const { datum, level, ...rest } = corrections;
  if (!datum || !level || hasVerticalArray(survey)) return corrections;
  // The datum part may also hold the weathering that upholes showed.
  const part = partOf(corrections, 'datum');
  const kept = bySide((side) =>
    part[side].map(
      (seconds, k) => seconds - ((datum[side][k] - survey.stations[side].z[k]) / level.replacementVelocity || 0),
    ),
  );
  return withPart({ ...rest, level }, 'datum', kept);
}

/** Checks the parameters and runs a method. The result's sections last until the job ends. */
export async function runImaging(
  job: Job,
  method: ImagingMethod,
  { survey, details, unit, appliedStatics }: ImagedSurvey,
  parameters: Readonly<Record<string, unknown>> = {},
  { corrections: chosen, velocity: given, solvedVelocity, tables, checkpoints, ...flags }: ImagingOptions = {},
): Promise<ImagingResult> {
  const checked = parseParameters(method.parameters, parameters);
  const recorded = surveySource(survey, chosen);
  if (recorded.traces.length === 0)
    throw new InputError('Every trace is dead or excluded, so there is nothing to image.');
  const { flow, treatment } = await imagingTreatment(job.part(0, 0.01), recorded, flags);
  const { store } = await withStoredFlow(job.part(0.01, 0.02), treated(recorded, treatment));
  const corrections = chosen && method.fromGround?.(checked) ? onGround(survey, chosen) : chosen;
  // Without a flow, the flags' mute and gain live in the store alone, and picking still balances the traces itself.
  const known = flags.flow && treatment;
  const source = { ...surveySource(survey, corrections, known), store };
  const knownVelocity = given ?? solvedVelocity;
  let field = knownVelocity && Promise.resolve(knownVelocity);
  const velocity = (): Promise<VelocityField> =>
    (field ??= pickedVelocity(job.part(0, 0.05), { ...treated(recorded, known), store }));
  const resume: ImagingInput['resume'] =
    checkpoints &&
    ((recipe, shapes) => {
      const changed = survey.files.map(({ path }) => statSync(path).mtimeMs);
      return checkpoints.open([recipe, survey, changed, corrections, treatment], shapes);
    });
  const input = { job, source, unit, tables, knownVelocity, velocityGiven: given !== undefined, velocity, resume };
  const result = await method.run(
    {
      ...input,
      nearSurface: flags.model,
      recorded: { survey, details },
      details: detailsOnDatum(details, corrections),
    },
    checked,
  );
  const usedElevations = method.finds === 'statics' || result.image.datum !== undefined;
  if (appliedStatics && usedElevations) {
    job.warn(
      'The headers say that statics have been applied (bytes 103-104). If those were to a datum, elevations have now ' +
        'counted twice: use the uncorrected survey, with the statics as a table or an iteration.',
    );
  }
  const datum = result.image.datum ?? (corrections?.datum && corrections.level?.elevation);
  const usual = usualFlags(recorded, flags.flow);
  const derived = {
    ...(usual.agc && { agc: Math.round(flags.agc ?? usual.agc) }),
    ...(usual.muteVelocity && { muteVelocity: flags.muteVelocity ?? usual.muteVelocity }),
    ...result.derived,
  };
  return { ...result, image: { ...result.image, datum }, derived, flow };
}
