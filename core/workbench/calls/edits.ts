import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { EDIT_ACTIONS, editedIteration, iterationOfEdits, POLARITY_ACTIONS, withEdit } from '../../project/edits.ts';
import type { Project } from '../../project/project.ts';
import { STATIC_PARTS } from '../../survey/corrections.ts';
import { SIDES } from '../../survey/survey.ts';
import { defineCall } from '../service/call.ts';
import { SOLVING } from '../service/events.ts';
import { PickHistory } from '../service/pick-history.ts';
import type { Session } from '../service/session.ts';
import { iterationId, nothing } from './inputs.ts';

const index = z.int().min(0);
const indices = z.array(index).readonly();
const change = z.strictObject({
  action: z.enum(EDIT_ACTIONS),
  staticMs: z.number().optional(),
  part: z.enum(STATIC_PARTS).optional(),
});
const edit = z.union([
  change.extend({ stations: z.strictObject({ source: indices.optional(), receiver: indices.optional() }) }),
  z.strictObject({ traces: z.array(index).min(1).readonly(), action: z.enum(POLARITY_ACTIONS) }),
]);

/** A solve has read its start already, so an edit made meanwhile would be left on a side branch. */
function editing<Result>(session: Session, make: (project: Project) => Result): Result {
  if (session.jobs.running?.title === SOLVING) session.jobs.refuseIfBusy();
  return session.change(make);
}

export const editCalls = {
  /** Returns the id of a new iteration that has this one edit. */
  editStation: defineCall(
    change.extend({ parent: iterationId, side: z.enum(SIDES), station: index }),
    ({ parent, ...one }, { session }) =>
      editing(session, (project) =>
        project.iterations.add(editedIteration(project.opened, session.iteration(parent), one)),
      ),
  ),

  /** Adds to the open run of edits if `iteration` is that, and otherwise starts one. Returns the run's id. */
  addEdit: defineCall(z.strictObject({ iteration: iterationId, edit }), (input, { session }) =>
    editing(session, ({ iterations, opened }) => {
      const from = session.iteration(input.iteration);
      const corrections = withEdit(opened, from.corrections, input.edit);
      const run = iterations.openRun?.row.id === from.id ? iterations.openRun : undefined;
      if (!run) iterations.closeRun();
      const edits = [...(run?.edits ?? []), input.edit];
      const parent = run ? session.iteration(from.parent!) : from;
      return iterations.saveRun(iterationOfEdits(opened, parent, edits, corrections), edits);
    }),
  ),

  /** Takes back the open run's last edit. Returns it, and the run's id, or its parent's if no edit is left. */
  undoEdit: defineCall(nothing, (_, { session }) =>
    editing(session, ({ iterations, opened }) => {
      const run = iterations.openRun;
      if (!run) throw new InputError('There is no edit to undo. To go further back, select an earlier iteration.');
      const edits = run.edits.slice(0, -1);
      const iteration = iterations.saveRun(iterationOfEdits(opened, session.iteration(run.row.parent!), edits), edits);
      return { iteration, undone: run.edits.at(-1)! };
    }),
  ),

  /** Undoes or redoes a change of first breaks. Returns how many it changed, and the stations that have them all. */
  stepPicks: defineCall(z.strictObject({ direction: z.enum(['undo', 'redo']) }), ({ direction }, { session }) => {
    session.jobs.refuseIfBusy();
    const traces = session.change((project) => PickHistory.of(project).step(direction));
    const stations = SIDES.flatMap((side) => {
      const [station, ...others] = new Set(
        traces.map((trace) => session.project.opened.survey.stations[side].ofTrace[trace]),
      );
      return station >= 0 && others.length === 0 ? [{ side, index: station }] : [];
    });
    return { count: traces.length, stations };
  }),

  /** The next edit then starts a new iteration. */
  closeRun: defineCall(nothing, (_, { session }) => session.closeRun()),
};
