import { z } from 'zod';
import { membersOf } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { describeParameters, parseParameters } from '../../base/parameters.ts';
import { createRandom } from '../../base/random.ts';
import { describePicks } from '../../near-surface/findings.ts';
import { writeFirstBreaks } from '../../near-surface/first-breaks/files.ts';
import { setPick, withEdits, type FirstBreaks } from '../../near-surface/first-breaks/first-breaks.ts';
import { SNAPS } from '../../near-surface/first-breaks/own-lobe.ts';
import { pickFirstBreaks } from '../../near-surface/first-breaks/pick.ts';
import { doubtAboutPicks } from '../../near-surface/first-breaks/raw.ts';
import { snapToTrace } from '../../near-surface/first-breaks/snap.ts';
import { onMap, writeLayers, writeModel } from '../../near-surface/model-files.ts';
import { nearSurfaceParameters, pickingParameters, type PickingParameters } from '../../near-surface/parameters.ts';
import type { Iteration } from '../../project/iterations.ts';
import { endTime } from '../../signal/time-axis.ts';
import { signedOffset } from '../../survey/gathers.ts';
import { requirePrestack } from '../../survey/suitability.ts';
import { SIDES, type Side, type Survey } from '../../survey/survey.ts';
import { tableParameters } from '../../survey/tables/parameters.ts';
import { gathersBy } from '../../views/gather.ts';
import { defineCall, type CallContext } from '../service/call.ts';
import { checkOutputPath } from '../exports.ts';
import { firstBreaksOf, ownPicking } from '../solving/near-surface.ts';
import { copyPicks, patched, patchOf, PickHistory } from '../service/pick-history.ts';
import type { Session } from '../service/session.ts';
import { filePath, iterationId, nothing, parameterValues } from './inputs.ts';

const traceList = z.array(z.int().min(0));
/** More points than this only fill the plot. */
const MOST_PLOTTED = 12_000;

/**
 * The iteration that last looked at the near surface on the way to this one. It has no model if none could be fitted.
 */
function fitBehind(session: Session, id: number | null): Iteration | undefined {
  if (id === null) return undefined;
  const iteration = session.iteration(id);
  return iteration.kind === 'field' && iteration.steps ? iteration : fitBehind(session, iteration.parent);
}

function requireTraces({ traceCount }: Survey, traces: readonly number[]): void {
  const beyond = traces.find((trace) => trace >= traceCount);
  if (beyond !== undefined) throw new InputError(`There is no trace ${beyond + 1}: the survey has ${traceCount}.`);
}

/** Picked and modelled times in seconds, NaN where there are none. */
function arrivalsOf(
  session: Session,
  iteration: number,
  traces: readonly number[],
): Pick<FirstBreaks, 'times' | 'quality' | 'edited'> & { modelled: Float32Array } {
  const { picks } = PickHistory.of(session.project);
  const modelled = fitBehind(session, iteration)?.nearSurface?.modelled;
  return {
    times: Float32Array.from(traces, (trace) => picks?.times[trace] ?? NaN),
    quality: Float32Array.from(traces, (trace) => picks?.quality[trace] ?? 0),
    edited: Uint8Array.from(traces, (trace) => picks?.edited[trace] ?? 0),
    modelled: Float32Array.from(traces, (trace) => modelled?.[trace] ?? NaN),
  };
}

/** A long job may be about to save picks, or be fitting them. */
function changePicks(session: Session, change: (history: PickHistory) => void): void {
  session.jobs.refuseIfBusy();
  session.change((project) => change(PickHistory.of(project)));
}

function pickingJob(
  { session, longJob }: CallContext,
  title: string,
  work: (job: Job, history: PickHistory) => Promise<unknown>,
): Promise<void> {
  session.project.checkWritable();
  requirePrestack(session.survey);
  return longJob(title, async (job) => {
    await work(job, PickHistory.of(session.project));
    session.projectChanged();
  });
}

/** The picker learns from the whole survey. Given less, it might put this gather on another lobe than the rest. */
async function pickGather(
  job: Job,
  survey: Survey,
  parameters: PickingParameters,
  { side, station }: { side: Side; station: number },
  earlier: FirstBreaks,
): Promise<FirstBreaks> {
  const { count, groups } = gathersBy(survey, side);
  if (station >= count) throw new InputError(`There is no ${side} ${station + 1}: the survey has ${count}.`);
  const { period, zeroPhase } = earlier;
  const found = await pickFirstBreaks(job, survey, parameters);
  return patched(earlier, { ...patchOf(found, membersOf(groups, station)), period, zeroPhase });
}

export const nearSurfaceCalls = {
  nearSurfaceFields: defineCall(nothing, () => describeParameters(nearSurfaceParameters)),

  pickingFields: defineCall(nothing, () => describeParameters(pickingParameters)),

  pickTableFields: defineCall(nothing, () => describeParameters(tableParameters)),

  /** The project's picks in brief, or null. `doubt` says why they may not be of first breaks. */
  pickSummary: defineCall(nothing, (_, { session: { project } }) => {
    const history = PickHistory.of(project);
    const { picks, checksum } = history;
    if (!picks) return null;
    return {
      description: describePicks(project.opened, picks),
      doubt: doubtAboutPicks(project.opened.survey, picks),
      edited: picks.edited.reduce((sum, isEdited) => sum + isEdited, 0),
      period: picks.period,
      checksum,
      canUndo: history.can('undo'),
      canRedo: history.can('redo'),
    };
  }),

  /** The fit that an iteration's statics go back to, or null. Its model is without the time of each trace. */
  nearSurfaceFit: defineCall(z.strictObject({ iteration: iterationId }), ({ iteration }, { session }) => {
    const fit = fitBehind(session, iteration);
    if (!fit) return null;
    const { id, steps = [], nearSurface } = fit;
    if (!nearSurface) return { id, steps, model: undefined };
    const { modelled: _modelled, ...model } = nearSurface;
    const grid = model.grid && onMap(session.project.opened.survey, model.grid);
    return { id, steps, model: { ...model, grid } };
  }),

  arrivals: defineCall(
    z.strictObject({ iteration: iterationId, traces: traceList }),
    ({ iteration, traces }, { session }) => {
      requireTraces(session.project.opened.survey, traces);
      return arrivalsOf(session, iteration, traces);
    },
  ),

  /** Of all live traces or a random choice of them, by rising offset: in metres, and signed on a 2D line. */
  arrivalsByOffset: defineCall(z.strictObject({ iteration: iterationId }), ({ iteration }, { session }) => {
    const { survey } = session.project.opened;
    // Evenly spaced traces could all be of one channel.
    const [random, share] = [createRandom(1), MOST_PLOTTED / survey.live.length];
    const chosen = Array.from(survey.live.filter(() => random.uniform() < share))
      .map((trace) => ({ trace, offset: signedOffset(survey, trace) }))
      .sort((a, b) => a.offset - b.offset);
    const traces = chosen.map(({ trace }) => trace);
    return {
      ...arrivalsOf(session, iteration, traces),
      offsets: Float64Array.from(chosen, ({ offset }) => offset),
      thinned: share < 1,
    };
  }),

  /** Makes picks the user's own. A time is in seconds as recorded, and null deletes the pick. */
  editPicks: defineCall(
    z.strictObject({
      picks: z.array(z.strictObject({ trace: z.int().min(0), time: z.number().nullable() })),
      snap: z.enum(SNAPS).optional(),
    }),
    ({ picks: edits, snap }, { session }) =>
      changePicks(session, (history) => {
        const { survey } = session.project.opened;
        requireTraces(
          survey,
          edits.map(({ trace }) => trace),
        );
        const picks = copyPicks(history.requirePicks());
        for (const { trace, time } of edits) {
          if (time !== null && (time < survey.time.start || time > endTime(survey.time)))
            throw new InputError(`The pick of trace ${trace + 1} would lie outside its record.`);
          const isSnapped = snap && time !== null;
          setPick(
            picks,
            trace,
            isSnapped ? snapToTrace(session.survey, trace, time, picks.period, snap) : (time ?? NaN),
          );
        }
        history.save(picks);
      }),
  ),

  undoPicks: defineCall(nothing, (_, { session }) => changePicks(session, (history) => history.step('undo'))),

  redoPicks: defineCall(nothing, (_, { session }) => changePicks(session, (history) => history.step('redo'))),

  /** Picks every trace, or one station's again. The user's own picks stay unless `dropEdits` is set. */
  pickFirstBreaks: defineCall(
    z.strictObject({
      parameters: parameterValues,
      gather: z.strictObject({ side: z.enum(SIDES), station: z.int().min(0) }).optional(),
      dropEdits: z.boolean().optional(),
    }),
    ({ parameters: given, gather, dropEdits }, context) => {
      const parameters = parseParameters(pickingParameters, given);
      const { survey } = context.session;
      return pickingJob(context, 'Picking first breaks', async (job, history) => {
        const found = await (gather
          ? pickGather(job, survey, parameters, gather, history.requirePicks())
          : pickFirstBreaks(job, survey, parameters));
        const origin = gather ? undefined : ownPicking(context.session.opened, given);
        history.save(dropEdits ? found : withEdits(found, history.picks), origin);
      });
    },
  ),

  /** From CSV or .sgt, in place of all the project's picks. */
  importPicks: defineCall(
    z.strictObject({ path: filePath, table: tableParameters.optional() }),
    ({ path, table }, context) => {
      const { opened, project } = context.session;
      return pickingJob(context, 'Importing first breaks', (job, history) =>
        history.following(() => firstBreaksOf(job, opened, project, { parameters: {}, picks: path, table })),
      );
    },
  ),

  /** The velocities on a grid, in the format that the name ends in, or with `byStation` the layers as CSV. */
  exportModel: defineCall(
    z.strictObject({ iteration: iterationId, path: filePath, byStation: z.boolean().optional() }),
    ({ iteration, path, byStation }, { session }) => {
      const { opened } = session.project;
      const [model, inputs] = [fitBehind(session, iteration)?.nearSurface, session.project.inputFiles()];
      if (!model) throw new InputError(`Iteration ${iteration} has no model of the near surface. Choose Fit first.`);
      checkOutputPath(path, inputs);
      return byStation
        ? writeLayers(path, opened, model, inputs, opened.unit)
        : writeModel(path, opened.survey, model, inputs, opened.unit);
    },
  ),

  /** As .sgt if the name ends so, and else as CSV. */
  exportPicks: defineCall(z.strictObject({ path: filePath }), ({ path }, { session: { project } }) => {
    const inputs = project.inputFiles();
    checkOutputPath(path, inputs);
    return writeFirstBreaks(path, project.opened, PickHistory.of(project).requirePicks(), inputs, project.opened.unit);
  }),
};
