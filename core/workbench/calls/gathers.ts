import { z } from 'zod';
import { indexRange } from '../../base/arrays.ts';
import { runTask } from '../../base/job.ts';
import { previewReference } from '../../statics/preview.ts';
import { filledGathers } from '../../survey/gathers.ts';
import { cspTask, narrowed, viewApertures, type OffsetGather } from '../../views/csp.ts';
import { gatherHeaders, gathersBy, offsetClasses, readPacked } from '../../views/gather.ts';
import { defineCall, type CallContext } from '../call.ts';
import { iterationId, nothing, parameterValues } from './inputs.ts';
import {
  binLine,
  binNumber,
  cacheOf,
  correctionsOf,
  gammaOf,
  knownVelocity,
  requireBin,
  sourceOf,
} from './view-context.ts';

const kind = z.enum(['source', 'receiver', 'cmp', 'offset']);
const choice = z.strictObject({ kind, key: z.int().min(0), line: binLine, byOffset: z.boolean().optional() });
/** One for each pane. */
const iterations = z.array(iterationId).min(1).max(2);

/** Up to this many samples, the reference of the whole survey is made once, so that stepping need not wait for it. */
const WHOLE_REFERENCE_SAMPLES = 2 ** 25;

async function referenceOf(
  { session, viewJob }: CallContext,
  iteration: number,
  parameters: Record<string, unknown>,
  traces: Int32Array,
): Promise<Float32Array> {
  const { survey } = session;
  const { samples } = survey.time;
  const options = { start: session.corrections(iteration), velocity: session.project.velocityPicks() };
  const preview = (wanted: Int32Array): Promise<Float32Array> =>
    viewJob((job) => previewReference(job, survey, parameters, wanted, options));
  const most = Math.min(WHOLE_REFERENCE_SAMPLES, cacheOf(session).budgetBytes / Float32Array.BYTES_PER_ELEMENT);
  if (survey.traceCount * samples >= most) return preview(traces);
  const key = ['reference', iteration, parameters, options.velocity];
  const whole = await cacheOf(session).get(key, () => preview(indexRange(0, survey.traceCount)));
  const chosen = new Float32Array(traces.length * samples);
  traces.forEach((trace, row) => chosen.set(whole.subarray(trace * samples, (trace + 1) * samples), row * samples));
  return chosen;
}

export const gatherCalls = {
  /** The grid of bins, and the apertures that CSP gathers are shown with until another is chosen. */
  binGrid: defineCall(nothing, (_, { session: { survey } }) => {
    const { columns, rows, columnSpacing, rowSpacing, x, y } = survey.bins;
    const occupied = filledGathers(gathersBy(survey, 'cmp'));
    const meanFold = survey.live.length / occupied.length;
    return {
      columns,
      rows,
      columnSpacing,
      rowSpacing,
      x,
      y,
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
  gather: defineCall(z.strictObject({ choice, iterations }), ({ choice, iterations }, { session }) => {
    const { survey } = session;
    const headers = gatherHeaders(survey, choice);
    const { traces } = headers;
    const panes = iterations.map((id) =>
      readPacked({ survey, traces, time: survey.time, corrections: correctionsOf(session, id) }, traces),
    );
    return { headers, panes };
  }),

  /** What a solve with these parameters, starting from this iteration, would correlate the gather with. */
  gatherReference: defineCall(
    z.strictObject({ choice, iteration: iterationId, parameters: parameterValues }),
    async ({ choice, iteration, parameters }, context) => {
      const { survey } = context.session;
      const headers = gatherHeaders(survey, choice);
      return {
        headers,
        pane: { time: survey.time, samples: await referenceOf(context, iteration, parameters, headers.traces) },
      };
    },
  ),

  /** Every pane is mapped with the velocities known to the last iteration, or asymptotically where there are none. */
  cspGather: defineCall(
    z.strictObject({ bin: binNumber, aperture: z.number().positive().max(1e6), iterations }),
    async ({ bin, aperture, iterations }, { session, viewJob }) => {
      requireBin(session.survey, bin);
      const last = iterations.at(-1)!;
      const shared = { bin, aperture, velocity: knownVelocity(session, last)?.field, gamma: gammaOf(session, last) };
      const form = (id: number): Promise<OffsetGather> =>
        viewJob((job) =>
          runTask(job, 'Forming the CSP gather', cspTask, narrowed({ ...shared, source: sourceOf(session, id) })),
        );
      return { exact: shared.velocity !== undefined, panes: await Promise.all(iterations.map(form)) };
    },
  ),
};
