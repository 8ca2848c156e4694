import { resolve } from 'node:path';
import { z } from 'zod';
import type { Job } from '../../base/job.ts';
import { describeParameters, parseParameters } from '../../base/parameters.ts';
import { METHOD_CHOICES } from '../../statics/methods/index.ts';
import { staticsParameters } from '../../statics/settings/parameters.ts';
import { deriveSettings } from '../../statics/settings/derive-settings.ts';
import { velocityTableParameters } from '../../survey/tables/parameters.ts';
import { defineCall, type CallContext } from '../service/call.ts';
import { SOLVING } from '../service/events.ts';
import { flowChoiceOf } from '../solving/flows.ts';
import { PickHistory } from '../service/pick-history.ts';
import { resumeInProject, solveInProject, type AskedSolve } from '../solving/residual-solve.ts';
import { solveAllInProject } from '../solving/total-solve.ts';
import { describedVelocity } from '../solving/velocity-choice.ts';
import { filePath, givenFlow, iterationId, nothing, parameterValues } from './inputs.ts';
import { viewTreatment } from './treatments.ts';

const request = z.strictObject({
  parent: iterationId,
  parameters: parameterValues,
  /** "picks" for the project's own, a constant in m/s, or the path of a table. */
  velocity: z.union([z.number(), filePath]).optional(),
  velocityTable: velocityTableParameters.optional(),
  reference: filePath.optional(),
  /** As --flow takes it, or the steps themselves. */
  flow: z.union([filePath, givenFlow]).optional(),
  name: z.string().optional(),
});

function solveRequest(
  { velocity: choice, velocityTable, reference, flow, ...rest }: z.output<typeof request>,
  { session: { project }, warn }: CallContext,
): AskedSolve & { parent: number } {
  parseParameters(staticsParameters, rest.parameters);
  const velocity = describedVelocity(choice, project.opened, project, { ...velocityTable, warn });
  return {
    ...rest,
    ...velocity,
    flow: flowChoiceOf(flow, project.opened.survey),
    reference: reference && resolve(reference),
  };
}

/** However a solve ends, it may have left an iteration or a checkpoint. */
function solving({ longJob, session }: CallContext, solve: (job: Job) => Promise<number>): Promise<number> {
  return longJob(SOLVING, (job) => solve(job).finally(() => session.projectChanged()));
}

export const solveCalls = {
  /** The form's fields alone, which need no traces to be read. */
  solveFields: defineCall(nothing, () => describeParameters(staticsParameters)),

  solveMethods: defineCall(nothing, () => METHOD_CHOICES),

  velocityTableFields: defineCall(nothing, () => describeParameters(velocityTableParameters)),

  /**
   * The form's fields, and the value that each has for this survey, given the parameters set and the statics to start
   * from.
   */
  staticsFields: defineCall(
    z.strictObject({ parameters: parameterValues, iteration: iterationId.optional() }),
    async ({ parameters, iteration }, context) => {
      const { session, viewJob } = context;
      const from =
        iteration === undefined
          ? {}
          : { start: session.corrections(iteration), treatment: await viewTreatment(context, iteration) };
      const { settings } = await viewJob((job) => deriveSettings(job, session.survey, parameters, from));
      return { fields: describeParameters(staticsParameters), derived: { ...settings } as Record<string, unknown> };
    },
  ),

  /** Residual statics alone. Returns the id of the new iteration. */
  solve: defineCall(request, (input, context) => {
    const asked = solveRequest(input, context);
    return solving(context, (job) => solveInProject(job, context.session.project, asked));
  }),

  /** First breaks, datum and refraction statics, then residual statics. Returns the id of the last new iteration. */
  solveAll: defineCall(
    request.extend({ nearSurface: parameterValues, residual: z.boolean().optional() }),
    ({ nearSurface: parameters, residual, ...input }, context) => {
      const { project } = context.session;
      const { parent, ...asked } = solveRequest(input, context);
      const whole = { ...asked, nearSurface: { parameters }, residual };
      return solving(context, (job) =>
        PickHistory.of(project).following(() => solveAllInProject(job, project, whole, parent)),
      );
    },
  ),

  resumeSolve: defineCall(z.strictObject({ id: z.int().optional() }), ({ id }, context) =>
    solving(context, (job) => resumeInProject(job, context.session.project, id)),
  ),

  discardSolve: defineCall(z.strictObject({ id: z.int() }), ({ id }, { session }) => {
    session.jobs.refuseIfBusy();
    session.change((project) => project.unfinished.remove(id));
  }),

  /** Stops the long job, and returns once it has cleared up. */
  cancel: defineCall(nothing, (_, { session }) => session.jobs.cancel()),
};
