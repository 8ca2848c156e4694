import { InputError } from '../../base/errors.ts';
import type { Pool } from '../../jobs/pool.ts';
import type { Resources } from '../../jobs/resources.ts';
import type { Iteration } from '../../project/iterations.ts';
import type { Project } from '../../project/project.ts';
import type { Corrections } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import type { Survey } from '../../survey/survey.ts';
import type { WorkbenchEvent } from './events.ts';
import { Home } from './home.ts';
import { JobRunner } from './job-runner.ts';

export interface SessionOptions {
  /** By default, those saved in the home folder. */
  readonly resources?: Resources;
  /** Runs every job, in place of worker threads. */
  readonly pool?: Pool;
  /** Folder for preferences, recent projects and the demo. */
  readonly home?: string;
}

const KEPT_ITERATIONS = 8;

/** What the service holds between calls. */
export class Session {
  readonly jobs: JobRunner;
  readonly home: Home;
  readonly #listeners = new Set<(event: WorkbenchEvent) => void>();
  readonly #iterations = new Map<number, Iteration>();
  #project: Project | undefined;

  constructor(options: SessionOptions) {
    const resources = (): Resources => options.resources ?? this.home.resources();
    this.jobs = new JobRunner({ resources, pool: options.pool }, (job) => this.#emit({ type: 'job', job }));
    this.home = new Home(options.home);
  }

  get projectIfOpen(): Project | undefined {
    return this.#project;
  }

  get project(): Project {
    if (!this.#project) throw new InputError('No project is open. Open a project or a survey first.');
    return this.#project;
  }

  /** The survey with what its import found. Refuses while its files are missing or changed. */
  get opened(): OpenedSurvey {
    return this.project.readableSurvey();
  }

  /** The same object until another project is opened or this one relinked, so it can key a WeakMap of caches. */
  get survey(): Survey {
    return this.opened.survey;
  }

  /** Recently used ones are kept in memory. */
  iteration(id: number): Iteration {
    const iteration = this.#iterations.get(id) ?? this.project.iterations.get(id);
    this.#iterations.delete(id);
    this.#iterations.set(id, iteration);
    if (this.#iterations.size > KEPT_ITERATIONS) this.#iterations.delete(this.#iterations.keys().next().value!);
    return iteration;
  }

  corrections(iteration: number): Corrections {
    return this.iteration(iteration).corrections;
  }

  /** Stands for an iteration in the key of a cache. Only the open run of edits changes under its number. */
  versionOf(iteration: number): string {
    const { openRun, runVersion } = this.project.iterations;
    return iteration === openRun?.row.id ? `${iteration}.${runVersion}` : String(iteration);
  }

  /** Fixes the iteration that edits are being added to, before something is made from it. */
  closeRun(): void {
    const project = this.#project;
    if (project?.iterations.openRun && !project.readOnly) this.change(({ iterations }) => iterations.closeRun());
  }

  replaceProject(project: Project | undefined): void {
    this.#project?.close();
    this.#project = project;
    this.projectChanged();
  }

  /** Makes a change to the project, and tells every window of it. */
  change<Result>(make: (project: Project) => Result): Result {
    const result = make(this.project);
    this.projectChanged();
    return result;
  }

  /** Tells every window to read the project again. */
  projectChanged(): void {
    this.#iterations.clear();
    this.#emit({ type: 'project' });
  }

  subscribe(listener: (event: WorkbenchEvent) => void): () => void {
    this.#listeners.add(listener);
    listener({ type: 'job', job: this.jobs.running });
    return () => this.#listeners.delete(listener);
  }

  #emit(event: WorkbenchEvent): void {
    for (const listener of this.#listeners) listener(event);
  }
}
