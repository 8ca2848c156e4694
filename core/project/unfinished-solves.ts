import { InputError } from '../base/errors.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { Step } from '../near-surface/model.ts';
import type { Flow } from '../processing/flow.ts';
import type { Check, Checkpoint } from '../statics/solution.ts';
import type { Database } from './database.ts';
import { deleteDocuments, readDocument, writeDocument } from './documents.ts';

/** A solve as it was asked for. */
export interface SolveRequest {
  readonly parent: number;
  /** Only those that the user gave. */
  readonly parameters: Readonly<Record<string, unknown>>;
  readonly velocity?: VelocityField;
  /** How the velocities were named: enough to ask for them again. */
  readonly velocityChoice?: Readonly<Record<string, unknown>>;
  /** Path of a file of reference traces to solve against. */
  readonly reference?: string;
  /** Those of a whole solve that came before it. */
  readonly steps?: readonly Step[];
  /** How far the geometry, the picks and the model can be trusted. */
  readonly checks?: readonly Check[];
  readonly flow?: Flow;
  readonly name?: string;
  readonly note?: string;
}

export interface UnfinishedSolve {
  readonly id: number;
  readonly request: SolveRequest;
  /** When its last stage finished: ISO 8601, in UTC. */
  readonly saved: string;
  readonly seconds: number;
  readonly stages: number;
}

interface Row extends Omit<UnfinishedSolve, 'request'> {
  readonly request: number;
  readonly checkpoint: number;
}

const SELECT = 'SELECT id, saved, seconds, stages, request, checkpoint FROM unfinished_solves';

/** Solves that were cancelled or killed, each as it stood after its last finished stage. */
export class UnfinishedSolves {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Oldest first. */
  list(): UnfinishedSolve[] {
    return this.#database.rows<Row>(`${SELECT} ORDER BY id`).map((row) => this.#solveOf(row));
  }

  /** By default, the newest. */
  get(id?: number): UnfinishedSolve & { readonly checkpoint: Checkpoint } {
    const row = this.#row(id);
    return { ...this.#solveOf(row), checkpoint: readDocument<'checkpoint'>(this.#database, row.checkpoint) };
  }

  /** Replaces the record `id`, or without one starts a record. Returns its id. */
  save(id: number | undefined, request: SolveRequest, checkpoint: Checkpoint, seconds: number): number {
    const database = this.#database;
    return database.write(() => {
      if (id !== undefined) this.remove(id);
      return database.run(
        'INSERT INTO unfinished_solves VALUES (?, ?, ?, ?, ?, ?, ?)',
        id ?? null,
        request.parent,
        new Date().toISOString(),
        seconds,
        checkpoint.stages.length,
        writeDocument(database, 'request', request),
        writeDocument(database, 'checkpoint', checkpoint),
      );
    });
  }

  remove(id: number): void {
    const { request, checkpoint } = this.#row(id);
    this.#database.write(() => {
      this.#database.run('DELETE FROM unfinished_solves WHERE id = ?', id);
      deleteDocuments(this.#database, request, checkpoint);
    });
  }

  #row(id: number | undefined): Row {
    const row = this.#database.rows<Row>(`${SELECT} ORDER BY id`).findLast((each) => each.id === (id ?? each.id));
    if (!row)
      throw new InputError(`${this.#database.path} has no unfinished solve${id === undefined ? '' : ` ${id}`}.`);
    return row;
  }

  #solveOf({ checkpoint: _checkpoint, request, ...row }: Row): UnfinishedSolve {
    return { ...row, request: readDocument<'request'>(this.#database, request) };
  }
}
