import { z } from 'zod';
import { velocityAt } from '../../moveout/velocity-field.ts';
import { referenceSource } from '../../statics/references/preview.ts';
import { layOutVolume } from '../../views/volume-layout.ts';
import { readVolume, tracesIn } from '../../views/volume.ts';
import { defineCall } from '../service/call.ts';
import { iterationId, parameterValues } from './inputs.ts';
import { binLine, binNumber, cacheOf, requireBin, sourceOf, viewVelocity } from './view-context.ts';

export const volumeCalls = {
  /**
   * An iteration's traces along a line of bins, or with `reference` those that such a solve would correlate them with.
   */
  prestackVolume: defineCall(
    z.strictObject({
      line: binLine,
      iteration: iterationId,
      /** The iteration whose flow the traces go through; by default their own. */
      flowOf: iterationId.optional(),
      megabytes: z.number().positive().max(512),
      reference: parameterValues.unwrap().optional(),
    }),
    (input, context) => {
      const { session, viewJob } = context;
      const { line, iteration, flowOf = iteration, megabytes, reference } = input;
      const { survey } = session;
      const velocity = reference && session.project.velocityPicks();
      return cacheOf(session).get(
        ['volume', input, session.versionOf(iteration), session.versionOf(flowOf), velocity],
        () =>
          viewJob(async (job) => {
            const layout = layOutVolume(survey, line, megabytes * 2 ** 20);
            const wanted = tracesIn(layout);
            const source = await sourceOf(context, iteration, flowOf);
            if (!reference || wanted.length === 0) return readVolume(job, source, layout);
            const options = { start: session.corrections(iteration), velocity, treatment: source };
            return readVolume(
              job.part(0.9, 1),
              await referenceSource(job.part(0, 0.9), survey, reference, options, wanted),
              layout,
            );
          }),
      );
    },
  ),

  /** The rms velocity at each sample of the survey below a bin, as stacks would use it. */
  velocityBelow: defineCall(
    z.strictObject({ bin: binNumber, iteration: iterationId }),
    async ({ bin, iteration }, context) => {
      const { bins, time } = context.session.survey;
      requireBin(context.session.survey, bin);
      const { field } = await viewVelocity(context, iteration);
      return { time, velocities: velocityAt(field, bins.x[bin], bins.y[bin], time) };
    },
  ),
};
