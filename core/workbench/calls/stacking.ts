// How every view stacks, so that lines, slices, cubes and exports agree.
import { z } from 'zod';
import type { StackOptions } from '../../moveout/stack.ts';
import { surveySource, type TraceSource } from '../../survey/traces/trace-source.ts';
import { onDatumOf } from '../../views/one-datum.ts';
import { viewingAgc } from '../../views/viewing-agc.ts';
import type { CallContext } from '../service/call.ts';
import { flowOf } from '../iterations/lineage.ts';
import type { Session } from '../service/session.ts';
import { iterationId } from './inputs.ts';
import { viewTreatment } from './treatments.ts';
import { correctionsOf, gammaOf, viewVelocity, type ViewVelocity } from './view-context.ts';

export const stackedPair = z.strictObject({
  before: iterationId,
  after: iterationId,
  /** Whether traces with no flow have AGC first. */
  balanced: z.boolean().default(true),
  /** Whether `before` is moved to the datum of `after`. */
  oneDatum: z.boolean().default(false),
});

export interface Stackable {
  /** Made only when it is needed: leaving out excluded traces takes longer than a cached slice does. */
  readonly source: () => TraceSource;
  /** Names the source in a cache. */
  readonly key: unknown;
}

export function agcWindowOf({ survey, project }: Session, iteration: number): number | undefined {
  return viewingAgc(survey, flowOf(project, iteration));
}

/** Both go through the flow of the second, so that only their statics differ. */
export async function stackablePair(
  context: CallContext,
  { before, after, oneDatum }: z.output<typeof stackedPair>,
): Promise<Record<'before' | 'after', Stackable> & { moved: boolean }> {
  const { session } = context;
  const { survey } = session;
  // Now, with their keys: an edit may come before a source is wanted.
  const versions = [before, after].map((id) => session.versionOf(id));
  const [first, second] = [before, after].map((id) => correctionsOf(session, id));
  const moved = oneDatum && before !== after && onDatumOf(session.corrections(before), session.corrections(after));
  const treatment = await viewTreatment(context, after);
  return {
    before: {
      source: () => surveySource(survey, moved || first, treatment),
      key: moved || (treatment.processing && before !== after) ? [...versions, Boolean(moved)] : versions[0],
    },
    after: { source: () => surveySource(survey, second, treatment), key: versions[1] },
    moved: Boolean(moved),
  };
}

/** Both of a pair are stacked with the velocities of the second, too. */
export async function stackingOf(
  context: CallContext,
  { after, balanced }: z.output<typeof stackedPair>,
): Promise<{ options: Omit<StackOptions, 'by'> } & Omit<ViewVelocity, 'field'>> {
  const { session } = context;
  const { field: velocity, ...about } = await viewVelocity(context, after);
  const agc = balanced ? agcWindowOf(session, after) : undefined;
  return { options: { agc, velocity, gamma: gammaOf(session, after), mute: session.project.stackMute() }, ...about };
}
