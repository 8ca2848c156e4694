import { lstatSync, realpathSync, rmSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../base/errors.ts';
import { writeOutput } from '../base/output-file.ts';
import { hasProjectExtension, PROJECT_EXTENSION } from '../base/product.ts';
import type { StackMute } from '../moveout/mute.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import { checksumOf, type FirstBreaks } from '../near-surface/first-breaks/first-breaks.ts';
import { noCorrections } from '../survey/corrections.ts';
import type { ImportOptions } from '../survey/import/parameters.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { Database, type Access } from './database.ts';
import { readNamedDocument, replaceNamedDocument } from './documents.ts';
import { ImagingRuns } from './imaging-runs.ts';
import type { PickOrigin } from './inputs.ts';
import { Iterations, type NewIteration } from './iterations.ts';
import { faultOf, LinkedFiles, type LinkedFile } from './linked-files.ts';
import { readSurvey, withLinkedPaths, writeSurvey, type StoredSurvey } from './stored-survey.ts';
import { UnfinishedSolves } from './unfinished-solves.ts';

/** Call it before a long import too, so that a wrong name fails at once. */
export function checkNewProjectPath(path: string): void {
  if (!hasProjectExtension(path)) {
    throw new InputError(`A project's name ends in ${PROJECT_EXTENSION}. Use ${path}${PROJECT_EXTENSION}.`);
  }
  if (exists(path))
    throw new InputError(`${path} already exists, and is never overwritten. Open it, or choose another name.`);
}

function exists(path: string): boolean {
  try {
    return Boolean(lstatSync(path));
  } catch {
    return false;
  }
}

/** Through any link, since relative paths and the cache start from where the file really is. */
function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return dirname(path) === path ? resolve(path) : join(realPath(dirname(path)), basename(path));
  }
}

/** One `.eomap` file: a survey's geometry, and everything that has been worked out from it. */
export class Project {
  readonly path: string;
  readonly readOnly: boolean;
  readonly iterations: Iterations;
  readonly unfinished: UnfinishedSolves;
  readonly imaging: ImagingRuns;
  readonly #database: Database;
  readonly #links: LinkedFiles;
  readonly #stored: StoredSurvey;
  #files: readonly LinkedFile[];
  #opened: OpenedSurvey;
  #picksChecksum: number | undefined;

  private constructor(database: Database, stored = readSurvey(database)) {
    this.path = database.path;
    this.readOnly = database.access === 'read';
    this.iterations = new Iterations(database);
    this.unfinished = new UnfinishedSolves(database);
    this.imaging = new ImagingRuns(database);
    this.#database = database;
    this.#links = new LinkedFiles(database);
    this.#stored = stored;
    if (!this.readOnly) this.iterations.closeRun();
    this.#files = this.#links.locate();
    this.#opened = withLinkedPaths(this.#stored.opened, this.#files);
  }

  /**
   * The project takes its name only once it is whole. `start` becomes its first iteration, and `fill` adds the rest.
   */
  static async create(
    path: string,
    opened: OpenedSurvey,
    options: ImportOptions,
    start?: NewIteration,
    fill?: (project: Project) => unknown,
  ): Promise<Project> {
    checkNewProjectPath(path);
    let stored: StoredSurvey | undefined;
    await writeOutput(path, opened.inputs, (partial) => {
      Database.create(partial, realPath(path), (database) => {
        stored = writeSurvey(database, opened, options);
        const iterations = new Iterations(database);
        iterations.add({ parent: null, kind: 'root', name: 'As recorded', corrections: noCorrections(opened.survey) });
        if (start) iterations.add(start);
        fill?.(new Project(database, stored));
      });
      checkNewProjectPath(path);
      // SQLite would play the journal of a deleted project of this name back into the new one.
      rmSync(`${path}-journal`, { force: true });
    });
    return Project.#connect(path, 'write', stored);
  }

  static open(path: string, access: Access): Project {
    return Project.#connect(path, access);
  }

  static #connect(path: string, access: Access, stored?: StoredSurvey): Project {
    const database = Database.open(realPath(path), access);
    try {
      return new Project(database, stored);
    } catch (error) {
      database.close();
      throw error;
    }
  }

  /** Enough for statics and maps, even while the survey's files are away. To read traces, use `readableSurvey`. */
  get opened(): OpenedSurvey {
    return this.#opened;
  }

  get importOptions(): ImportOptions {
    return this.#stored.options;
  }

  get files(): readonly LinkedFile[] {
    return this.#files;
  }

  /** Why traces cannot be read, and the cure. */
  get surveyFault(): string | undefined {
    return this.#files.map((file) => (file.role === 'traces' ? faultOf(file) : undefined)).find(Boolean);
  }

  /** About files that have been touched since the import, though nothing that was checked has changed. */
  get fileWarnings(): string[] {
    return this.#files
      .filter(({ state }) => state === 'alike')
      .map(
        ({ path }) =>
          `${path} has another date than at import. It is too large to check whole, but the parts sampled are the same. ` +
          'If it was only copied, relink the project to it to end this warning.',
      );
  }

  isAt(path: string): boolean {
    return realPath(path) === this.path;
  }

  readableSurvey(): OpenedSurvey {
    const fault = this.surveyFault;
    if (fault) throw new InputError(fault);
    return this.#opened;
  }

  /** Looks at the files again, since they may have moved or changed while the project was open. */
  checkFiles(): void {
    const earlier = this.#files;
    this.#files = this.#links.locate();
    if (this.#files.some(({ path }, k) => path !== earlier[k].path)) {
      this.#opened = withLinkedPaths(this.#stored.opened, this.#files);
    }
  }

  relink(places: readonly string[]): void {
    this.#links.relink(places);
    this.checkFiles();
  }

  /** What no export may overwrite. An imported table of statics may have moved with the project's folder. */
  inputFiles(): string[] {
    const tables = this.iterations
      .list()
      .flatMap(({ parameters: { file } }) => (typeof file === 'string' ? [file] : []))
      .flatMap((file) => [file, join(dirname(this.path), basename(file))]);
    return [this.path, ...this.#opened.inputs, ...tables];
  }

  velocityPicks(): VelocityField | undefined {
    const picks = readNamedDocument(this.#database, 'velocity picks');
    return picks?.length ? picks : undefined;
  }

  /** The `signatureOf` the statics that the picks were made under; empty where that is not known. */
  staticsOfPicks(): readonly number[] {
    return readNamedDocument(this.#database, 'statics of velocity picks') ?? [];
  }

  saveVelocityPicks(picks: VelocityField, statics: readonly number[] = []): void {
    this.write(() => {
      replaceNamedDocument(this.#database, 'velocity picks', picks);
      replaceNamedDocument(this.#database, 'statics of velocity picks', statics);
    });
  }

  firstBreaks(): FirstBreaks | undefined {
    return readNamedDocument(this.#database, 'first breaks');
  }

  /** Undefined while there are none. */
  get picksChecksum(): number | undefined {
    const picks = this.#picksChecksum === undefined && this.firstBreaks();
    if (picks) this.#picksChecksum = checksumOf(picks);
    return this.#picksChecksum;
  }

  /** Picks that came with no record count as the user's own. */
  originOfPicks(): PickOrigin {
    return readNamedDocument(this.#database, 'origin of first breaks') ?? { inputs: {}, parameters: {}, isOwn: true };
  }

  /** An edit gives no `origin`, and leaves that as it was. */
  saveFirstBreaks(picks: FirstBreaks, origin?: PickOrigin): void {
    this.#picksChecksum = undefined;
    this.write(() => {
      replaceNamedDocument(this.#database, 'first breaks', picks);
      if (origin) replaceNamedDocument(this.#database, 'origin of first breaks', origin);
    });
  }

  stackMute(): StackMute | undefined {
    const mute = readNamedDocument(this.#database, 'stack mute');
    return mute?.offsets.length ? mute : undefined;
  }

  saveStackMute(mute: StackMute): void {
    replaceNamedDocument(this.#database, 'stack mute', mute);
  }

  /** Saves all of `change`, or none of it. */
  write<Result>(change: () => Result): Result {
    return this.#database.write(change);
  }

  /** Refuses a project that is open for reading only. Call it before long work. */
  checkWritable(): void {
    this.#database.checkWritable();
  }

  close(): void {
    this.#database.close();
  }

  [Symbol.dispose](): void {
    this.close();
  }
}
