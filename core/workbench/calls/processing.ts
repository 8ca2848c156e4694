import { resolve } from 'node:path';
import { z } from 'zod';
import { guessedSteps } from '../../flow-design/design.ts';
import { pickVelocities } from '../../moveout/pick-velocities.ts';
import { stack } from '../../moveout/stack.ts';
import { checkFlow } from '../../processing/check-flow.ts';
import { readFlow } from '../../processing/flow-file.ts';
import { enabledSteps, type Flow } from '../../processing/flow.ts';
import { STEPS, stepNamed } from '../../processing/steps/index.ts';
import { latenessOf } from '../../processing/steps/top-mute.ts';
import { is3d } from '../../survey/survey.ts';
import { surveySource, type Treatment } from '../../survey/traces/trace-source.ts';
import { binsOfLine } from '../../views/bin-line.ts';
import { gatherHeaders, readPacked, type Traces } from '../../views/gather.ts';
import { defineCall } from '../service/call.ts';
import { checkOutputPath } from '../exports.ts';
import { basisOf, saveFlow, withFlow, writeFlow } from '../solving/flows.ts';
import { originOf } from '../iterations/lineage.ts';
import { filePath, givenFlow, iterationId, nothing } from './inputs.ts';
import { viewTreatment } from './treatments.ts';
import { automaticVelocity, binLine, cacheOf, correctionsOf, gammaOf, knownVelocity } from './view-context.ts';

/** A flow that is being edited, on the statics of an iteration. */
const draft = z.strictObject({ iteration: iterationId, flow: givenFlow });

export const processingCalls = {
  flowSteps: defineCall(nothing, () =>
    STEPS.map(({ name, title, summary, fields }) => ({ name, title, summary, fields })),
  ),

  guessedSteps: defineCall(z.strictObject({ iteration: iterationId }), ({ iteration }, { session, viewJob }) => {
    const { model, isZeroPhase } = basisOf(session.project, session.iteration(iteration));
    return viewJob((job) => guessedSteps(job, surveySource(session.survey), { model, isZeroPhase: isZeroPhase?.() }));
  }),

  designFlow: defineCall(z.strictObject({ iteration: iterationId }), ({ iteration }, { session, longJob }) =>
    longJob('Designing the flow', async (job): Promise<Flow> => {
      const basis = { ...basisOf(session.project, session.iteration(iteration)), flow: undefined };
      return (await withFlow(job, session.opened, basis, 'auto')).flow!;
    }),
  ),

  /** A shot in recorded time: as it is, through the flow, and what the steps that only take away have taken. */
  flowGather: defineCall(
    draft.extend({ source: z.int().min(0) }),
    async ({ iteration, flow: given, source }, context) => {
      const { survey } = context.session;
      const flow = checkFlow(given, survey);
      const headers = gatherHeaders(survey, {
        kind: 'source',
        key: source,
        line: { kind: 'inline', index: 0 },
        byOffset: is3d(survey),
      });
      const { traces } = headers;
      const read = ({ processing }: Treatment): Traces =>
        readPacked({ survey, traces, time: survey.time, processing }, traces);
      const treatment = await viewTreatment(context, iteration, flow, traces);
      const removing = { ...flow, steps: enabledSteps(flow).filter(({ step }) => !stepNamed(step).reshapes) };
      const [before, left] = [read({}), read(await viewTreatment(context, iteration, removing, traces))];
      const lateAt = latenessOf(survey, treatment.processing?.arrivals);
      return {
        headers,
        before,
        after: read(treatment),
        removed: { time: survey.time, samples: before.samples.map((value, k) => value - left.samples[k]) },
        /** Seconds by which a top mute that follows the first breaks moves on each trace. */
        lateness: Float32Array.from(traces, lateAt),
      };
    },
  ),

  /** A line of the CMP stack through the flow. Unless velocities are known, they are picked through it too. */
  flowStack: defineCall(draft.extend({ line: binLine }), async ({ iteration, flow: given, line }, context) => {
    const { session, viewJob } = context;
    const { survey, project } = session;
    const flow = checkFlow(given, survey);
    const source = surveySource(
      survey,
      correctionsOf(session, iteration),
      await viewTreatment(context, iteration, flow),
    );
    const [gamma, known, mute] = [gammaOf(session, iteration), knownVelocity(session, iteration), project.stackMute()];
    const key = ['flow stack', session.versionOf(iteration), enabledSteps(flow), line, known, mute];
    return cacheOf(session).get(key, () =>
      viewJob(async (job) => {
        const { field: velocity, ...about } =
          known ?? automaticVelocity(await pickVelocities(job.part(0, 0.5), source, { gamma }));
        const options = { by: 'cmp', keys: binsOfLine(survey, line).bins, velocity, gamma, mute } as const;
        return { stack: await stack(job.part(0.5, 1), source, options), ...about };
      }),
    );
  }),

  /** Returns the id of a new iteration with the same statics. */
  saveFlow: defineCall(draft, ({ iteration, flow }, { session }) =>
    session.change((project) => saveFlow(project, iteration, checkFlow(flow, project.opened.survey))),
  ),

  importFlow: defineCall(z.strictObject({ path: filePath }), ({ path }, { session }) =>
    readFlow(resolve(path), session.project.opened.survey),
  ),

  exportFlow: defineCall(draft.extend({ path: filePath }), ({ iteration, flow, path }, { session }) => {
    const { project } = session;
    checkOutputPath(path, project.inputFiles());
    return writeFlow(
      path,
      checkFlow(flow, project.opened.survey),
      originOf(project, session.iteration(iteration)),
      project.inputFiles(),
    );
  }),
};
