// How every view stacks, so that lines, slices, cubes and exports agree.
import { z } from 'zod';
import { periodOf } from '../../moveout/pick-velocities.ts';
import type { StackOptions } from '../../moveout/stack.ts';
import { surveySource, type TraceSource } from '../../survey/trace-source.ts';
import { onDatumOf } from '../../views/one-datum.ts';
import type { CallContext } from '../call.ts';
import type { Session } from '../session.ts';
import { iterationId } from './inputs.ts';
import { correctionsOf, gammaOf, viewVelocity, type ViewVelocity } from './view-context.ts';

/** The gain window before stacking, in dominant periods. */
const AGC_PERIODS = 16;

export const stackedPair = z.strictObject({
  before: iterationId,
  after: iterationId,
  /** Whether traces have AGC first. */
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

export function agcWindowOf({ survey }: Session): number {
  return AGC_PERIODS * periodOf(surveySource(survey));
}

export function stackablePair(
  session: Session,
  { before, after, oneDatum }: z.output<typeof stackedPair>,
): Record<'before' | 'after', Stackable> & { moved: boolean } {
  const { survey } = session;
  const own = (id: number): Stackable => {
    // Now, with its key: an edit may come before the source is wanted.
    const corrections = correctionsOf(session, id);
    return { source: () => surveySource(survey, corrections), key: session.versionOf(id) };
  };
  const moved = oneDatum && before !== after && onDatumOf(session.corrections(before), session.corrections(after));
  return {
    before: moved
      ? { source: () => surveySource(survey, moved), key: [before, after].map((id) => session.versionOf(id)) }
      : own(before),
    after: own(after),
    moved: Boolean(moved),
  };
}

/** Both of a pair are stacked with the velocities of the second, so that only their statics differ. */
export async function stackingOf(
  context: CallContext,
  { after, balanced }: z.output<typeof stackedPair>,
): Promise<{ options: Omit<StackOptions, 'by'>; origin: ViewVelocity['origin'] }> {
  const { session } = context;
  const { field: velocity, origin } = await viewVelocity(context, after);
  const agc = balanced ? agcWindowOf(session) : undefined;
  return { options: { agc, velocity, gamma: gammaOf(session, after), mute: session.project.stackMute() }, origin };
}
