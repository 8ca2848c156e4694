import { z } from 'zod';
import { compareIterations } from '../../project/compare.ts';
import { EDIT_ACTIONS, editedIteration } from '../../project/edits.ts';
import { SIDES } from '../../survey/survey.ts';
import { defineCall } from '../call.ts';
import { fieldIteration } from '../field-statics.ts';
import { filePath, iterationId, nothing, parameterValues, velocityField } from './inputs.ts';

const labels = z.strictObject({
  id: iterationId,
  name: z.string().trim().min(1, 'Give the iteration a name.').optional(),
  note: z.string().optional(),
  final: z.boolean().optional(),
});

const edit = z.strictObject({
  parent: iterationId,
  side: z.enum(SIDES),
  station: z.int().min(0),
  action: z.enum(EDIT_ACTIONS),
  staticMs: z.number().optional(),
});

export const iterationCalls = {
  /** All of it but trim statics, which have an entry per trace. */
  iteration: defineCall(z.strictObject({ id: iterationId }), ({ id }, { session }) => {
    const iteration = session.iteration(id);
    const { trim, ...corrections } = iteration.corrections;
    return { ...iteration, corrections, hasTrim: trim !== undefined };
  }),

  labelIteration: defineCall(labels, ({ id, ...changes }, { session }) =>
    session.change((project) => project.iterations.label(id, changes)),
  ),

  compareIterations: defineCall(z.strictObject({ a: iterationId, b: iterationId }), ({ a, b }, { session }) =>
    compareIterations(session.iteration(a), session.iteration(b)),
  ),

  /** Returns the id of the new iteration. */
  editStation: defineCall(edit, ({ parent, ...change }, { session }) =>
    session.change((project) =>
      project.iterations.add(editedIteration(project.opened, session.iteration(parent), change)),
    ),
  ),

  /** From "headers", "sps" or the path of a table. Returns the id of the new iteration. */
  addFieldStatics: defineCall(
    z.strictObject({ from: filePath, options: parameterValues }),
    ({ from, options }, { session, warn }) =>
      session.change((project) => project.iterations.add(fieldIteration(project.opened, from, options, warn))),
  ),

  velocityPicks: defineCall(nothing, (_, { session }) => session.project.velocityPicks() ?? []),

  saveVelocityPicks: defineCall(z.strictObject({ picks: velocityField }), ({ picks }, { session }) =>
    session.change((project) => project.saveVelocityPicks(picks)),
  ),
};
