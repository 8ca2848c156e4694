import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { imagingMethodNamed } from '../imaging/methods.ts';
import type { Section as SectionFile } from '../imaging/section.ts';
import type { IterationKind, IterationLabels } from '../project/iterations.ts';
import { Project as ProjectFile } from '../project/project.ts';
import { levelOf, type VerdictLevel } from '../statics/solution.ts';
import { usualStart, withEarlierDatum } from '../workbench/solving/carried-edits.ts';
import { EXPORT_FORMAT_NAMES, exportIteration, type ExportFormat } from '../workbench/exports.ts';
import { basisOf, flowChoiceOf, saveFlow, withFlow, type Basis, type GivenFlow } from '../workbench/solving/flows.ts';
import {
  imageInProject,
  imageNotes,
  recordedSection,
  type RunDescription,
  type SectionRole,
} from '../workbench/imaging.ts';
import { flowOf, originOf } from '../workbench/iterations/lineage.ts';
import { resumeInProject, solveInProject } from '../workbench/solving/residual-solve.ts';
import { judgedIteration, judgedIterations } from '../workbench/iterations/standing.ts';
import { solveAllInProject } from '../workbench/solving/total-solve.ts';
import { imageOf, type Image, type ImageRequest } from './imaging.ts';
import { givenIn, pickBreaks, residualRequest, sizeOf, totalRequest } from './requests.ts';
import type { FirstBreaks, PickRequest, SolveAllRequest, SolveRequest, Subject, SurveySize } from './requests.ts';
import { warnerOf, withJob, type RunOptions } from './run.ts';
import { staticsOf, type Statics } from './statics.ts';

/** A number, a name, "final" or "latest". Where it may be left out, the final iteration, or else the newest. */
export type IterationChoice = number | string;

export interface Iteration extends IterationLabels {
  readonly id: number;
  readonly parent: number | null;
  readonly kind: IterationKind;
  /** ISO 8601, in UTC. */
  readonly created: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The verdict on its statics. It is never good once they are out of date. */
  readonly level?: VerdictLevel;
}

export interface ImagingRun {
  readonly id: number;
  readonly iteration: number;
  readonly method: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  /** False once the cache has been deleted. */
  readonly cached: boolean;
}

export interface InProject {
  /** Where the solve starts. By default the newest field statics, or else no statics. */
  readonly from?: IterationChoice;
  readonly name?: string;
  readonly note?: string;
}

/** Its calls need the project to be open still. Its `image` is recorded there. */
export interface SavedStatics extends Statics {
  readonly iteration: number;
  /** In any format of `eomap project export`, the report included. Resolves with the paths written. */
  export(path: string, format: ExportFormat, run?: RunOptions): Promise<readonly string[]>;
  /** Saves a new iteration with these statics and another flow. */
  withFlow(flow: GivenFlow, run?: RunOptions): Promise<SavedStatics>;
}

export interface Project extends SurveySize {
  readonly path: string;
  readonly readOnly: boolean;
  /** Oldest first. */
  iterations(): Iteration[];
  statics(iteration?: IterationChoice): SavedStatics;
  label(iteration: IterationChoice, labels: Partial<IterationLabels>): void;
  solve(request?: SolveRequest & InProject, run?: RunOptions): Promise<SavedStatics>;
  solveAll(request?: SolveAllRequest & InProject, run?: RunOptions): Promise<SavedStatics>;
  /** Goes on with the newest solve that was cancelled or killed. */
  resume(run?: RunOptions): Promise<SavedStatics>;
  /** The picks that the project has, unless it has none or `request` asks for something. New ones are saved. */
  pickFirstBreaks(request?: PickRequest, run?: RunOptions): Promise<FirstBreaks>;
  /** Oldest first. */
  imagingRuns(): ImagingRun[];
  imagingRun(id: number): Image;
  /** Finds the survey's files again, by content, among these files and folders. */
  relink(places: string | readonly string[]): void;
  /** Lets another writer in. */
  close(): void;
  [Symbol.dispose](): void;
}

function recordedImage(project: ProjectFile, id: number, run: RunOptions): Image {
  const recorded = project.imaging.get<RunDescription>(id);
  const { sections, inputs, ...rest } = recorded.description;
  const withRole = (wanted: SectionRole): SectionFile[] =>
    sections.flatMap(({ role }, index) => (role === wanted ? [recordedSection(recorded, index)] : []));
  const from = project.iterations.get(recorded.iteration);
  const notes = imageNotes(rest, originOf(project, from), from.corrections);
  return imageOf(
    { ...rest, image: withRole('image')[0], gathers: withRole('gathers')[0], attributes: withRole('attribute') },
    { method: recorded.method, inputs: [...project.inputFiles(), ...inputs], notes, run },
  );
}

export function projectOf(file: ProjectFile, usualRun: RunOptions): Project {
  let state: 'idle' | 'busy' | 'closed' = 'idle';
  const open = (): ProjectFile => {
    if (state === 'closed') throw new InputError(`The project ${file.path} has been closed. Open it again.`);
    return file;
  };
  const refuseIfBusy = (): void => {
    if (state === 'busy') throw new InputError(`A call on the project ${file.path} is still running. Await it first.`);
  };
  /** One at a time: a second imaging run would clear away the first one's unrecorded files. */
  const alone = async <Result>(work: () => Promise<Result>): Promise<Result> => {
    open();
    refuseIfBusy();
    state = 'busy';
    try {
      return await work();
    } finally {
      state = 'idle';
    }
  };
  const subject = (): Subject => {
    file.checkFiles();
    return { opened: file.readableSurvey(), project: file };
  };
  const parentOf = (job: Job, from?: IterationChoice): number =>
    from === undefined ? usualStart(file, (message) => job.warn(message)) : file.iterations.find(from);

  function savedStatics(id: number, usual: RunOptions): SavedStatics {
    const exportAs: SavedStatics['export'] = (path, format, run = usual) =>
      alone(() => {
        if (!EXPORT_FORMAT_NAMES.includes(format))
          throw new InputError(`There is no format "${format}". Choose from ${EXPORT_FORMAT_NAMES.join(', ')}.`);
        return withJob(run, (job) => exportIteration(job, file, id, format, path));
      });
    const image = (name: string, request: ImageRequest = {}, run = usual): Promise<Image> =>
      alone(async () => {
        const made = await withJob(run, (job) =>
          imageInProject(job, file, imagingMethodNamed(name), id, givenIn(request)),
        );
        return recordedImage(file, made.id, run);
      });
    const iteration = judgedIteration(file, id);
    const inProject = (): Basis & { inputs: string[] } => {
      open().checkFiles();
      file.readableSurvey();
      return { ...basisOf(file, iteration), inputs: file.inputFiles() };
    };
    return {
      ...staticsOf(file.opened, { ...iteration, flow: flowOf(file, id) }, usual, inProject),
      iteration: id,
      withFlow: (given, run = usual) =>
        saved(run, async (job) => {
          const { opened } = subject();
          const { flow } = await withFlow(job, opened, inProject(), flowChoiceOf(given ?? 'saved', opened.survey));
          return saveFlow(file, id, flow!);
        }),
      export: exportAs,
      writeTable: (path, format = 'csv') => exportAs(path, format),
      async writeCorrected(path, run) {
        await exportAs(path, 'segy', run);
      },
      image,
    };
  }
  const saved = (run: RunOptions, solve: (job: Job) => Promise<number>): Promise<SavedStatics> =>
    alone(async () => savedStatics(await withJob(run, solve), run));

  const close = (): void => {
    refuseIfBusy();
    state = 'closed';
    file.close();
  };
  return {
    ...sizeOf(file.opened),
    path: file.path,
    readOnly: file.readOnly,
    iterations: () =>
      judgedIterations(open()).map(({ id, parent, kind, created, parameters, name, note, final, verdict }) => {
        return { id, parent, kind, created, parameters, name, note, final, level: verdict && levelOf(verdict) };
      }),
    statics: (choice) => savedStatics(open().iterations.find(choice), usualRun),
    label: (choice, labels) => open().iterations.label(file.iterations.find(choice), labels),
    solve: ({ from, name, note, ...given } = {}, run = usualRun) =>
      saved(run, (job) =>
        solveInProject(job, file, {
          ...residualRequest(subject(), given, run),
          name,
          note,
          parent: parentOf(job, from),
        }),
      ),
    solveAll: ({ from, name, note, ...given } = {}, run = usualRun) =>
      saved(run, (job) => {
        const [request, parent] = [{ ...totalRequest(subject(), given, run), name, note }, parentOf(job, from)];
        return solveAllInProject(job, file, withEarlierDatum(file, parent, request), parent);
      }),
    resume: (run = usualRun) => saved(run, (job) => resumeInProject(job, file)),
    pickFirstBreaks: (request = {}, run = usualRun) => alone(() => pickBreaks(subject(), request, run)),
    imagingRuns: () =>
      open()
        .imaging.list()
        .map(({ id, iteration, method, parameters, cached }) => ({ id, iteration, method, parameters, cached })),
    imagingRun: (id) => recordedImage(open(), id, usualRun),
    relink: (places) => open().relink([places].flat()),
    close,
    [Symbol.dispose]: close,
  };
}

/** Opens for writing, unless `readOnly`, which is let in beside a writer. `run` is the default for its later work. */
export async function openProject(
  path: string,
  { readOnly = false }: { readonly readOnly?: boolean } = {},
  run: RunOptions = {},
): Promise<Project> {
  const file = ProjectFile.open(path, readOnly ? 'read' : 'write');
  for (const warning of file.fileWarnings) warnerOf(run)(warning);
  return projectOf(file, run);
}
