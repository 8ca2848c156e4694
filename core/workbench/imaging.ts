// Imaging in a project: running a method on an iteration, and finding its results again.
import { statSync } from 'node:fs';
import { constants, copyFile, open } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { explainFileError, InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { parseParameters } from '../base/parameters.ts';
import { Checkpoints } from '../imaging/checkpoint.ts';
import type { ImagingMethod, ImagingResult } from '../imaging/method.ts';
import { filesNamedIn, sharedImagingParameters } from '../imaging/parameters.ts';
import { runImaging, type ImagingOptions } from '../imaging/run.ts';
import { bytesOf, type Section, type SectionShape } from '../imaging/section.ts';
import { flowNotes } from '../processing/describe.ts';
import type { ImagingRun } from '../project/imaging-runs.ts';
import type { Project } from '../project/project.ts';
import { noCorrections, type Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { levelNotes } from '../survey/tables/level-notes.ts';
import { tableOptions } from '../survey/tables/parameters.ts';
import { basisOf, flowChoiceOf, hintIfRaw, withFlow, type Basis, type GivenFlow } from './solving/flows.ts';
import { savedPicks, chosenVelocity } from './solving/velocity-choice.ts';

type Values = Readonly<Record<string, unknown>>;
export type SectionRole = 'image' | 'gathers' | 'attribute';

/** What the project keeps of a run. The samples of section k are in the file `k.f32` of the run's folder. */
export interface RunDescription extends Pick<ImagingResult, 'figures' | 'derived' | 'velocity' | 'flow'> {
  readonly sections: readonly (SectionShape & { readonly role: SectionRole })[];
  /** Files that it read besides the survey. */
  readonly inputs: readonly string[];
  /** The iteration that holds the statics it found. */
  readonly madeIteration?: number;
}

/** Parts a run's values into the options that all methods share, and the method's own parameters. */
export async function splitShared(
  job: Job,
  opened: OpenedSurvey,
  project: Project | undefined,
  basis: Basis,
  { flow: givenFlow, ...values }: Values,
): Promise<{ options: ImagingOptions; own: Values }> {
  const { velocity: choice, agc, muteVelocity, ...request } = parseParameters(sharedImagingParameters, values);
  const warn = (message: string): void => job.warn(message);
  const corrections = basis.corrections ?? noCorrections(opened.survey);
  const velocity =
    chosenVelocity(choice, opened, project, { ...request, warn }, corrections) ??
    savedPicks(project, corrections, warn);
  const { flow, model } = await withFlow(
    job.part(0, 0),
    opened,
    basis,
    flowChoiceOf(givenFlow as GivenFlow | undefined, opened.survey),
  );
  await hintIfRaw(job, opened, { flow });
  return {
    options: {
      corrections: basis.corrections,
      velocity,
      flow,
      model,
      agc,
      muteVelocity,
      tables: tableOptions(request),
    },
    own: Object.fromEntries(Object.entries(values).filter(([key]) => !(key in sharedImagingParameters.shape))),
  };
}

/** Lines for the text header of an image. The section itself gives its datum. */
export function imageNotes(
  { flow }: Pick<ImagingResult, 'flow'>,
  statics: string,
  corrections?: Corrections,
): string[] {
  const level = corrections?.level && { replacementVelocity: corrections.level.replacementVelocity };
  return [`Statics: ${statics}.`, ...levelNotes(level, 'm'), ...flowNotes(flow)];
}

function samplesPath(folder: string, section: number): string {
  return join(folder, `${section}.f32`);
}

async function keep(section: Section, path: string): Promise<void> {
  try {
    await copyFile(section.path, path, constants.COPYFILE_FICLONE);
    await using file = await open(path, 'r+');
    await file.sync();
  } catch (error) {
    throw explainFileError(error, 'write', path);
  }
}

export interface RecordedRun {
  readonly id: number;
  readonly madeIteration?: number;
  readonly result: ImagingResult;
}

/** Runs a method on an iteration's statics, and records it. Statics that it finds become a new iteration. */
export async function imageInProject(
  job: Job,
  project: Project,
  method: ImagingMethod,
  iteration: number,
  values: Values,
): Promise<RecordedRun> {
  project.checkWritable();
  project.checkFiles();
  const started = performance.now();
  const from = project.iterations.get(iteration);
  const opened = project.readableSurvey();
  const { options, own } = await splitShared(job, opened, project, basisOf(project, from), values);
  using checkpoints = new Checkpoints(join(`${project.path}-cache`, 'unfinished'));
  const result = await runImaging(job, method, opened, own, { ...options, solvedVelocity: from.velocity, checkpoints });

  const { image, gathers, attributes = [], figures, derived } = result;
  const sections = [
    { ...image, role: 'image' as const },
    ...(gathers ? [{ ...gathers, role: 'gathers' as const }] : []),
    ...attributes.map((attribute) => ({ ...attribute, role: 'attribute' as const })),
  ];
  const folder = project.imaging.newFolder();
  for (const [index, section] of sections.entries()) await keep(section, samplesPath(folder, index));
  const seconds = (performance.now() - started) / 1000;
  const [keptImage, keptNext] = sections.map(({ role: _role, ...section }, k) => ({
    ...section,
    path: samplesPath(folder, k),
  }));
  const recorded = project.write(() => {
    const madeIteration =
      result.corrections &&
      project.iterations.add({
        parent: iteration,
        kind: 'field',
        name: method.title,
        corrections: result.corrections,
        seconds,
        parameters: { method: method.name, ...own, ...derived },
      });
    const description: RunDescription = {
      figures,
      derived,
      velocity: result.velocity,
      flow: result.flow,
      madeIteration,
      sections: sections.map(({ path: _scratch, ...shape }) => shape),
      inputs: filesNamedIn(method, values).map((path) => resolve(path)),
    };
    const id = project.imaging.add({
      iteration,
      method: method.name,
      parameters: values,
      seconds,
      description,
      folder,
    });
    return { id, madeIteration };
  });
  checkpoints.finish();
  return { ...recorded, result: { ...result, image: keptImage, gathers: gathers && keptNext } };
}

/** One of a recorded run's sections, counted from 0. */
export function recordedSection(run: ImagingRun & { readonly description: RunDescription }, index: number): Section {
  const shape = run.description.sections[index];
  if (!shape) throw new InputError(`Imaging run ${run.id} has no section ${index + 1}.`);
  const path = samplesPath(run.folder, index);
  if (!run.cached || statSync(path, { throwIfNoEntry: false })?.size !== bytesOf(shape)) {
    throw new InputError(
      `The samples of imaging run ${run.id} were in a cache that is gone or cut short. Run it again.`,
    );
  }
  return { ...shape, path };
}
