import { z } from 'zod';
import { indexRange } from '../../base/arrays.ts';
import { runTask } from '../../base/job.ts';

import { TRACE_FIELDS } from '../../formats/segy/trace-fields.ts';

import { withStackingVelocity } from '../../moveout/converted-waves.ts';
import { velocityAt } from '../../moveout/velocity-field.ts';
import { previewReference } from '../../statics/references/preview.ts';
import { traceStatic } from '../../survey/corrections.ts';
import { filledGathers } from '../../survey/gathers.ts';
import { cspTask, narrowed, viewApertures, type OffsetGather } from '../../views/csp.ts';
import { gatherHeaders, gathersBy, offsetClasses, readPacked, type Traces } from '../../views/gather.ts';
import { firstArrivalVelocity, withHeadroom, withoutLinearMoveout, withoutNormalMoveout } from '../../views/moveout.ts';
import { headerWords, TRACE_VALUES } from '../../views/trace-values.ts';
import { flatten as flattenByOffset } from '../../views/velocity-analysis.ts';
import { defineCall, type CallContext } from '../service/call.ts';
import { iterationId, nothing, parameterValues } from './inputs.ts';
import { viewTreatment } from './treatments.ts';
import {
  binLine,
  binNumber,
  cacheOf,
  correctionsOf,
  gammaOf,
  knownVelocity,
  requireBin,
  sourceOf,
  viewVelocity,
} from './view-context.ts';

const kind = z.enum(['source', 'receiver', 'cmp', 'offset']);
const choice = z.strictObject({ kind, key: z.int().min(0), line: binLine, byOffset: z.boolean().optional() });
/** One for each pane. */
const iterations = z.array(iterationId).min(1).max(2);

/** Normal moveout with the velocities of the stacks, or linear moveout at a velocity in m/s. */
const moveout = z.union([z.literal('normal'), z.number().positive()]).optional();

async function moveoutRemover(
  context: CallContext,
  chosen: z.output<typeof moveout>,
  iteration: number,
  traces: Int32Array,
): Promise<(pane: Traces) => Traces> {
  const { survey, project } = context.session;
  if (chosen === undefined || traces.length === 0) return (pane) => pane;
  if (chosen !== 'normal') return (pane) => withoutLinearMoveout(survey, traces, pane, chosen);
  const { field } = await viewVelocity(context, iteration);
  return (pane) => withoutNormalMoveout(survey, traces, pane, field, project.stackMute());
}

/** Up to this many samples, the reference of the whole survey is made once, so that stepping need not wait for it. */
const WHOLE_REFERENCE_SAMPLES = 2 ** 25;
const USUAL_REFRACTOR_VELOCITY = 2000;
const CSP_STRETCH = 0.5;

async function referenceOf(
  context: CallContext,
  iteration: number,
  given: Record<string, unknown>,
  traces: Int32Array,
): Promise<Float32Array> {
  const { session, viewJob } = context;
  const { survey } = session;
  const { samples } = survey.time;
  const { parameters, velocity } = withStackingVelocity(given, session.project.velocityPicks());
  const options = {
    start: session.corrections(iteration),
    velocity,
    treatment: await viewTreatment(context, iteration),
  };
  const preview = (wanted: Int32Array): Promise<Float32Array> =>
    viewJob((job) => previewReference(job, survey, parameters, wanted, options));
  const most = Math.min(WHOLE_REFERENCE_SAMPLES, cacheOf(session).budgetBytes / Float32Array.BYTES_PER_ELEMENT);
  if (survey.traceCount * samples >= most) return preview(traces);
  const key = ['reference', session.versionOf(iteration), parameters, options.velocity];
  const whole = await cacheOf(session).get(key, () => preview(indexRange(0, survey.traceCount)));
  const chosen = new Float32Array(traces.length * samples);
  traces.forEach((trace, row) => chosen.set(whole.subarray(trace * samples, (trace + 1) * samples), row * samples));
  return chosen;
}

export const gatherCalls = {
  /** The grid of bins, and the apertures that CSP gathers are shown with until another is chosen. */
  binGrid: defineCall(nothing, (_, { session: { survey } }) => {
    const { columns, rows, columnSpacing, rowSpacing, x, y, numbers } = survey.bins;
    const occupied = filledGathers(gathersBy(survey, 'cmp'));
    const meanFold = survey.live.length / occupied.length;
    return {
      columns,
      rows,
      columnSpacing,
      rowSpacing,
      x,
      y,
      numbers,
      occupied,
      meanFold,
      apertures: viewApertures(survey, meanFold),
    };
  }),

  /** The gathers of one kind that have traces; for common offsets, also the offset of each key. */
  gatherKeys: defineCall(z.strictObject({ kind, line: binLine }), ({ kind, line }, { session: { survey } }) => {
    if (kind !== 'offset') return { keys: filledGathers(gathersBy(survey, kind)) };
    const { keys, offsets } = offsetClasses(survey, line);
    return { keys, offsets };
  }),

  // Read on the service's own thread: it takes milliseconds, and would otherwise queue behind a stack or a reference.
  gather: defineCall(
    z.strictObject({ choice, iterations, moveout, plotted: z.enum(TRACE_VALUES.map(({ name }) => name)).optional() }),
    async ({ choice, iterations, moveout, plotted }, context) => {
      const { session } = context;
      const { survey, opened } = session;
      const headers = gatherHeaders(survey, choice);
      const { traces } = headers;
      const flatten = await moveoutRemover(context, moveout, iterations.at(-1)!, traces);
      const { recordByte = TRACE_FIELDS.record.byte, channelByte = TRACE_FIELDS.channel.byte } =
        session.project.importOptions;
      const [records, channels] = headerWords(
        survey,
        traces,
        [recordByte, channelByte].map((byte) => ({ byte, type: 'int32' })),
      );
      const time = typeof moveout === 'number' ? withHeadroom(survey.time) : survey.time;
      const value = TRACE_VALUES.find(({ name }) => name === plotted);
      const panes = iterations.map((id) => {
        const corrections = session.corrections(id);
        return {
          ...flatten(readPacked({ survey, traces, time, corrections: correctionsOf(session, id) }, traces)),
          /** Seconds. */
          statics: Float32Array.from(traces, (trace) => traceStatic(survey, corrections, trace)),
          /** Of the single traces, whatever their stations have. */
          factors: Int8Array.from(traces, (trace) => corrections.traceFactors?.[trace] ?? 1),
          plotted: value && Float64Array.from(value.read(opened, corrections, traces)),
        };
      });
      return { headers, records, channels, panes };
    },
  ),

  /** What can be plotted above a gather. */
  traceValues: defineCall(nothing, () => TRACE_VALUES.map(({ name, label, unit }) => ({ name, label, unit }))),

  /** In m/s; a usual one where the traces show none. */
  firstArrivalVelocity: defineCall(
    nothing,
    (_, { session: { survey, project } }) =>
      firstArrivalVelocity(survey, project.firstBreaks()?.times) ?? USUAL_REFRACTOR_VELOCITY,
  ),

  /** What a solve with these parameters, starting from this iteration, would correlate the gather with. */
  gatherReference: defineCall(
    z.strictObject({ choice, iteration: iterationId, parameters: parameterValues, moveout }),
    async ({ choice, iteration, parameters, moveout }, context) => {
      const { survey } = context.session;
      const headers = gatherHeaders(survey, choice);
      const flatten = await moveoutRemover(context, moveout, iteration, headers.traces);
      const samples = await referenceOf(context, iteration, parameters, headers.traces);
      return { headers, pane: flatten({ time: survey.time, samples }) };
    },
  ),

  /**
   * Every pane is mapped through the flow of the last iteration, with the velocities known to it, or asymptotically
   * where there are none.
   */
  cspGather: defineCall(
    z.strictObject({
      bin: binNumber,
      aperture: z.number().positive().max(1e6),
      iterations,
      flattened: z.boolean().optional(),
    }),
    async ({ bin, aperture, iterations, flattened }, context) => {
      const { session, viewJob } = context;
      requireBin(session.survey, bin);
      const last = iterations.at(-1)!;
      const shared = { bin, aperture, velocity: knownVelocity(session, last)?.field, gamma: gammaOf(session, last) };
      const form = async (id: number): Promise<OffsetGather> => {
        const choice = narrowed({ ...shared, source: await sourceOf(context, id, last) });
        return viewJob((job) => runTask(job, 'Forming the CSP gather', cspTask, choice));
      };
      const [exact, panes] = [shared.velocity !== undefined, await Promise.all(iterations.map(form))];
      if (!flattened) return { exact, panes };
      const { x, y } = session.survey.bins;
      const velocities = velocityAt((await viewVelocity(context, last)).field, x[bin], y[bin], panes[0].time);
      return { exact, panes: panes.map((pane) => flattenByOffset(pane, velocities, CSP_STRETCH)) };
    },
  ),
};
