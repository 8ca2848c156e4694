import { z } from 'zod';
import { InputError } from '../../base/errors.ts';
import { describeParameters } from '../../base/parameters.ts';
import { exportSection } from '../../imaging/export.ts';
import { imagingMethodNamed, imagingMethods } from '../../imaging/methods.ts';
import { sharedImagingParameters } from '../../imaging/parameters.ts';
import { readSlice, SLICE_KINDS, sliceCounts } from '../../imaging/slices.ts';
import { isSettled } from '../../processing/flow.ts';
import type { ImagingRun } from '../../project/imaging-runs.ts';
import { AGC_PERIODS } from '../../signal/gain.ts';
import { signatureOf } from '../../survey/tables/statics-signature.ts';
import { defineCall } from '../service/call.ts';
import { checkOutputPath } from '../exports.ts';
import { imageInProject, imageNotes, recordedSection, type RunDescription } from '../imaging.ts';
import { flowOf, originOf } from '../iterations/lineage.ts';
import type { Session } from '../service/session.ts';
import { filePath, iterationId, nothing, parameterValues } from './inputs.ts';

type Run = ImagingRun & { readonly description: RunDescription };

const run = z.int().min(0);
const count = z.int().min(0);

function runOf(session: Session, id: number): Run {
  return session.project.imaging.get<RunDescription>(id);
}

export const imagingCalls = {
  imagingMethods: defineCall(nothing, () => {
    const [velocity, flow, agc, mute, ...tables] = describeParameters(sharedImagingParameters);
    return imagingMethods.map(({ name, title, summary, parameters, finds }) => ({
      name,
      /** Statics are found in the Near surface view. */
      offered: finds !== 'statics',
      title,
      summary,
      fields: [velocity, flow, agc, mute, ...describeParameters(parameters), ...tables],
    }));
  }),

  /** The defaults that an iteration's statics bring, by parameter key. */
  imagingDefaults: defineCall(
    z.strictObject({ iteration: iterationId }),
    ({ iteration }, { session }): Record<string, number | string | undefined> => {
      const { level, parts } = session.iteration(iteration).corrections;
      return {
        ...(session.project.velocityPicks() && { velocity: 'saved picks' }),
        ...(level?.elevation !== undefined && { datum: level.elevation }),
        ...(level && { replacementVelocity: level.replacementVelocity }),
        ...(level &&
          parts?.refraction && { agc: `${AGC_PERIODS.traces} periods`, muteVelocity: level.replacementVelocity }),
        ...(isSettled(flowOf(session.project, iteration)) && {
          flow: 'saved',
          agc: 'as the flow',
          muteVelocity: 'as the flow',
        }),
      };
    },
  ),

  imagingRuns: defineCall(nothing, (_, { session }) => session.project.imaging.list()),

  /** Returns the id of the new run. */
  runImaging: defineCall(
    z.strictObject({ method: z.string(), iteration: iterationId, parameters: parameterValues }),
    async ({ method: name, iteration, parameters }, { session, longJob }) => {
      const method = imagingMethodNamed(name);
      const { id } = await longJob(method.title, (job) =>
        imageInProject(job, session.project, method, iteration, parameters),
      );
      session.projectChanged();
      return id;
    },
  ),

  /** A run with its figures, and how each of its sections can be cut. */
  imagingRun: defineCall(z.strictObject({ run }), (input, { session }) => {
    const { description, ...record } = runOf(session, input.run);
    const sections = description.sections.map(({ layout, moveout, ...shape }) => ({
      ...shape,
      takesDips: moveout !== undefined,
      slices: sliceCounts({ layout }),
      columns: layout.kind === 'grid' ? layout.columns : undefined,
      grid: layout.kind === 'grid' ? layout : undefined,
    }));
    return { ...record, ...description, sections };
  }),

  imagingSlice: defineCall(
    z.strictObject({ run, section: count, kind: z.enum(SLICE_KINDS), index: count }),
    (input, { session }) =>
      readSlice(recordedSection(runOf(session, input.run), input.section), input.kind, input.index),
  ),

  exportImaging: defineCall(z.strictObject({ run, section: count, path: filePath }), (input, { session, longJob }) => {
    const record = runOf(session, input.run);
    const section = recordedSection(record, input.section);
    const inputs = [...session.project.inputFiles(), ...record.description.inputs, section.path];
    const from = session.iteration(record.iteration);
    const notes = imageNotes(record.description, originOf(session.project, from), from.corrections);
    checkOutputPath(input.path, inputs);
    return longJob('Exporting', (job) => exportSection(job, section, input.path, inputs, notes, session.opened.unit));
  }),

  /** Makes the velocities that a run picked the project's own. */
  keepImagingVelocity: defineCall(z.strictObject({ run }), (input, { session }) => {
    const {
      iteration,
      description: { velocity },
    } = runOf(session, input.run);
    if (!velocity) throw new InputError(`Imaging run ${input.run} picked no velocities.`);
    session.change((project) =>
      project.saveVelocityPicks(velocity, signatureOf(project.opened.survey, session.corrections(iteration))),
    );
  }),

  removeImagingRun: defineCall(z.strictObject({ run }), (input, { session }) =>
    session.change((project) => project.imaging.remove(input.run)),
  ),
};
