import { z } from 'zod';
import { withGamma } from '../../moveout/converted-waves.ts';
import { compareIterations } from '../../project/compare.ts';
import { countTraceEdits } from '../../project/edits.ts';
import { partOf, partsIn } from '../../survey/corrections.ts';

import { signatureOf } from '../../survey/tables/statics-signature.ts';
import { defineCall } from '../service/call.ts';
import { fieldIteration } from '../solving/field-statics.ts';
import { nearSurfaceOf } from '../iterations/lineage.ts';
import { judgedIteration } from '../iterations/standing.ts';
import { datumFacts, iterationFields, partTable } from '../iterations/tables.ts';
import { editCalls } from './edits.ts';
import { filePath, iterationId, nothing, parameterValues, velocityField } from './inputs.ts';
import { knownVelocity } from './view-context.ts';

const labels = z.strictObject({
  id: iterationId,
  name: z.string().trim().min(1, 'Give the iteration a name.').optional(),
  note: z.string().optional(),
  final: z.boolean().optional(),
});

export const iterationCalls = {
  /** All of it but what has an entry per trace. */
  iteration: defineCall(z.strictObject({ id: iterationId }), ({ id }, { session }) => {
    const { nearSurface: _model, ...iteration } = judgedIteration(session.project, id);
    const { trim, traceFactors, ...corrections } = iteration.corrections;
    return {
      ...iteration,
      corrections,
      hasTrim: trim !== undefined,
      traceEdits: countTraceEdits(traceFactors),
      parts: partsIn(corrections).map((name) => ({ name, values: partOf(corrections, name) })),
      partTable: partTable(corrections),
      datumFacts: datumFacts(corrections, session.project.opened.unit),
    };
  }),

  /** Elevations in metres under each station: of the surface, then of each layer's base. None without a model. */
  layerElevations: defineCall(z.strictObject({ id: iterationId }), ({ id }, { session }) => {
    const model = nearSurfaceOf(session.project, id);
    return model ? [model.surface, ...model.layers.flatMap(({ base }) => base ?? [])] : [];
  }),

  iterationFields: defineCall(nothing, iterationFields),

  labelIteration: defineCall(labels, ({ id, ...changes }, { session }) =>
    session.change((project) => project.iterations.label(id, changes)),
  ),

  compareIterations: defineCall(z.strictObject({ a: iterationId, b: iterationId }), ({ a, b }, { session }) =>
    compareIterations(session.iteration(a), session.iteration(b), session.project.iterations.list()),
  ),

  ...editCalls,

  /** From "headers", "sps" or the path of a table. Returns the id of the new iteration. */
  addFieldStatics: defineCall(
    z.strictObject({ from: filePath, options: parameterValues }),
    ({ from, options }, { session, warn }) =>
      session.change((project) => project.iterations.add(fieldIteration(project.opened, from, options, warn))),
  ),

  /** Given an iteration, as the plain stacking velocities of its wave. */
  velocityPicks: defineCall(z.strictObject({ iteration: iterationId.optional() }), ({ iteration }, { session }) => {
    const picks = session.project.velocityPicks();
    return picks && iteration !== undefined ? withGamma(knownVelocity(session, iteration)!.field) : (picks ?? []);
  }),

  /** `iteration` is the one whose statics they were picked under. */
  saveVelocityPicks: defineCall(
    z.strictObject({ picks: velocityField, iteration: iterationId.optional() }),
    ({ picks, iteration }, { session }) =>
      session.change((project) =>
        project.saveVelocityPicks(
          picks,
          iteration === undefined ? [] : signatureOf(project.opened.survey, session.corrections(iteration)),
        ),
      ),
  ),
};
