// What the calls of the gather, stack, velocity and volume views share.
import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { convertedVelocity } from '../../moveout/converted-waves.ts';
import { pickVelocities, weaknessOf, type PickedVelocities } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { Corrections } from '../../survey/corrections.ts';
import { otherStatics } from '../../survey/tables/statics-signature.ts';
import type { Survey } from '../../survey/survey.ts';
import { surveySource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { ResultCache } from '../../views/cache.ts';
import type { CallContext } from '../service/call.ts';
import type { Session } from '../service/session.ts';
import { viewTreatment } from './treatments.ts';

export const binLine = z
  .strictObject({ kind: z.enum(['inline', 'crossline']), index: z.int().min(0) })
  .default({ kind: 'inline', index: 0 });
export const binNumber = z.int().min(0);

/** Of the memory bound. */
const CACHE_SHARE = 0.1;
const caches = new WeakMap<Survey, ResultCache>();

/** In its keys, name an iteration by `session.versionOf`. */
export function cacheOf({ survey, jobs }: Session): ResultCache {
  if (!caches.has(survey)) caches.set(survey, new ResultCache(CACHE_SHARE * jobs.memoryBytes));
  return caches.get(survey)!;
}

/** None for the traces as recorded, which are then read without being resampled. */
export function correctionsOf(session: Session, iteration: number): Corrections | undefined {
  const { kind, corrections } = session.iteration(iteration);
  return kind === 'root' ? undefined : corrections;
}

/** An iteration's traces, through its own flow or that of the iteration that they are compared with. */
export async function sourceOf(context: CallContext, iteration: number, flowOf = iteration): Promise<TraceSource> {
  const { session } = context;
  return surveySource(session.survey, correctionsOf(session, iteration), await viewTreatment(context, flowOf));
}

export function requireBin({ bins }: Survey, bin: number): void {
  if (bin >= bins.x.length) throw new InputError(`There is no bin ${bin + 1}: the survey has ${bins.x.length}.`);
}

/** Vp / Vs where the iteration, or the solve that it was edited from, is for converted waves. */
export function gammaOf(session: Session, iteration: number): number {
  const { parameters, parent } = session.iteration(iteration);
  if (parameters?.wave === undefined) return parent === null ? 1 : gammaOf(session, parent);
  return parameters.wave === 'ps' ? Number(parameters.gamma) : 1;
}

export function automaticPicks(context: CallContext, iteration: number): Promise<PickedVelocities> {
  const { session, viewJob } = context;
  const gamma = gammaOf(session, iteration);
  return cacheOf(session).get(['picks', session.versionOf(iteration)], async () => {
    const source = await sourceOf(context, iteration);
    return viewJob((job) => pickVelocities(job, source, { gamma }));
  });
}

export interface ViewVelocity {
  readonly field: VelocityField;
  readonly origin: 'saved' | 'iteration' | 'automatic' | 'guess';
  /** Where the picks are weak, or were made under other statics. */
  readonly warning?: string;
}

/** The user's saved picks, or else those that the iteration's solve used. */
export function knownVelocity(session: Session, iteration: number): ViewVelocity | undefined {
  const saved = session.project.velocityPicks();
  const field = saved ?? session.iteration(iteration).velocity;
  return (
    field && {
      field: gammaOf(session, iteration) === 1 ? field : convertedVelocity(field),
      origin: saved ? 'saved' : 'iteration',
      warning:
        saved &&
        otherStatics(
          'The saved velocities',
          session.project.staticsOfPicks(),
          session.project.opened.survey,
          session.corrections(iteration),
        ),
    }
  );
}

/**
 * The iteration that a chain of edits to statics began from. Its automatic picks serve them all, so that an edit
 * changes nothing else.
 */
export function beforeEdits(session: Session, iteration: number): number {
  const { kind, parent, flow } = session.iteration(iteration);
  return kind === 'edit' && !flow ? beforeEdits(session, parent!) : iteration;
}

export async function viewVelocity(context: CallContext, iteration: number): Promise<ViewVelocity> {
  const known = knownVelocity(context.session, iteration);
  if (known) return known;
  return automaticVelocity(await automaticPicks(context, beforeEdits(context.session, iteration)));
}

export function automaticVelocity(picked: PickedVelocities): ViewVelocity {
  const { field, functions } = picked;
  return functions.length ? { field, origin: 'automatic', warning: weaknessOf(picked) } : { field, origin: 'guess' };
}
