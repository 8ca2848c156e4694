import { existsSync, mkdirSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { basename, join } from 'node:path';
import { explainFileError, InputError } from '../base/errors.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import type { Database } from './database.ts';
import { deleteDocuments, readDocument, writeDocument, type AsStored } from './documents.ts';
import type { Stored } from './stored-forms.ts';

export interface NewImagingRun<Description = unknown> {
  /** The iteration whose statics it used. */
  readonly iteration: number;
  readonly method: string;
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly seconds: number;
  /** Says what the files in `folder` hold. It names them without the folder. */
  readonly description: Description;
  /** From `newFolder`. */
  readonly folder: string;
}

export interface ImagingRun extends Omit<NewImagingRun, 'description'> {
  readonly id: number;
  readonly created: string;
  readonly productVersion: string;
  /** False once the cache has been deleted. The run can then be repeated from its parameters. */
  readonly cached: boolean;
}

interface Row extends Omit<ImagingRun, 'parameters' | 'cached'> {
  readonly parameters: number;
  readonly description: number;
}

const SELECT = `SELECT id, iteration, method, created, product_version AS productVersion, seconds, parameters,
  description, folder FROM imaging_runs`;
const RUN_FOLDER = /^run-\w{6}$/;

/** Records of imaging runs. Their samples lie in a cache folder beside the project. */
export class ImagingRuns {
  readonly #database: Database;
  readonly #cache: string;

  constructor(database: Database) {
    this.#database = database;
    this.#cache = `${database.path}-cache`;
  }

  /** An empty folder for one run's files. Unless `add` records it, the next run clears it away. */
  newFolder(): string {
    this.#database.checkWritable();
    try {
      mkdirSync(this.#cache, { recursive: true });
      const recorded = new Set(this.#database.rows<Row>(SELECT).map(({ folder }) => folder));
      for (const name of readdirSync(this.#cache)) {
        if (RUN_FOLDER.test(name) && !recorded.has(name)) rmSync(join(this.#cache, name), { recursive: true });
      }
      return mkdtempSync(join(this.#cache, 'run-'));
    } catch (error) {
      throw explainFileError(error, 'write', this.#cache);
    }
  }

  add<Description>({
    iteration,
    method,
    parameters,
    seconds,
    description,
    folder,
  }: NewImagingRun<AsStored<'description', Description>>): number {
    const database = this.#database;
    return database.write(() =>
      database.run(
        'INSERT INTO imaging_runs VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?)',
        iteration,
        method,
        new Date().toISOString(),
        PRODUCT_VERSION,
        seconds,
        writeDocument(database, 'parameters', parameters),
        writeDocument<'description', Description>(database, 'description', description),
        basename(folder),
      ),
    );
  }

  list(): ImagingRun[] {
    return this.#database.rows<Row>(`${SELECT} ORDER BY id`).map((row) => this.#runOf(row));
  }

  get<Description = Stored<'description'>>(id: number): ImagingRun & { readonly description: Description } {
    const row = this.#row(id);
    return {
      ...this.#runOf(row),
      description: readDocument<'description'>(this.#database, row.description) as Description,
    };
  }

  remove(id: number): void {
    const row = this.#row(id);
    this.#database.write(() => {
      this.#database.run('DELETE FROM imaging_runs WHERE id = ?', id);
      deleteDocuments(this.#database, row.parameters, row.description);
    });
    // A project may come from anyone, so what it says is never trusted to point outside the cache.
    if (RUN_FOLDER.test(row.folder)) rmSync(join(this.#cache, row.folder), { recursive: true, force: true });
  }

  #row(id: number): Row {
    const [row] = this.#database.rows<Row>(`${SELECT} WHERE id = ?`, id);
    if (!row) throw new InputError(`${this.#database.path} has no imaging run ${id}.`);
    return row;
  }

  #runOf({ description: _description, parameters, ...row }: Row): ImagingRun {
    const folder = join(this.#cache, basename(row.folder));
    const cached = RUN_FOLDER.test(row.folder) && existsSync(folder);
    return { ...row, folder, cached, parameters: readDocument<'parameters'>(this.#database, parameters) };
  }
}
