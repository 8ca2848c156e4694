import { InputError } from '../base/errors.ts';
import { rms } from '../base/numbers.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { CorrelationPanel, Stage, StationTrust, Verdict } from '../statics/solution.ts';
import type { Corrections } from '../survey/corrections.ts';
import { bySide, type BySide } from '../survey/survey.ts';
import type { Database } from './database.ts';
import { readDocument, writeDocument } from './documents.ts';
import { ROOT_ITERATION } from './project-file.ts';

export type IterationKind = 'root' | 'field' | 'solve' | 'edit';

/** The small part of an iteration, which lists show. */
interface IterationFigures {
  /** Of a solve: every parameter as it was used. Of field statics and edits: what was done. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The parameters that the user gave; the others were derived. */
  readonly given: readonly string[];
  readonly stages: readonly Stage[];
  readonly verdict?: Verdict;
  /** Rms of the stations' statics, in seconds. */
  readonly rmsStatic: BySide<number>;
  readonly flaggedStations: number;
}

interface IterationResult {
  readonly corrections: Corrections;
  readonly trust?: BySide<StationTrust>;
  readonly panel?: CorrelationPanel;
  readonly velocity?: VelocityField;
}

export interface IterationLabels {
  readonly name: string;
  readonly note: string;
  /** At most one iteration is final. */
  readonly final: boolean;
}

export interface IterationSummary extends IterationFigures, IterationLabels {
  readonly id: number;
  readonly parent: number | null;
  readonly kind: IterationKind;
  /** ISO 8601, in UTC. */
  readonly created: string;
  readonly productVersion: string;
  readonly seconds: number;
}

export interface Iteration extends IterationSummary, IterationResult {}

export type NewIteration = Pick<Iteration, 'parent' | 'kind' | 'name' | 'corrections'> &
  Partial<Pick<Iteration, 'note' | 'seconds' | 'parameters' | 'given' | 'stages' | 'verdict' | keyof IterationResult>>;

interface Row extends Omit<IterationSummary, keyof IterationFigures | 'final'> {
  readonly final: number;
  readonly figures: number;
  readonly result: number;
}

const SELECT = `SELECT id, parent, kind, created, product_version AS productVersion, seconds, figures, result,
  name, note, final FROM iterations`;

/** The tree of iterations. Only their labels ever change. */
export class Iterations {
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Oldest first, so a parent comes before its children. */
  list(): IterationSummary[] {
    return this.#database.rows<Row>(`${SELECT} ORDER BY id`).map((row) => this.#summaryOf(row));
  }

  get(id: number): Iteration {
    const row = this.#row(id);
    return { ...this.#summaryOf(row), ...readDocument<IterationResult>(this.#database, row.result) };
  }

  /** The id of the iteration that `choice` names: an id, a name, "final" or "latest". By default, final or else latest. */
  find(choice?: number | string): number {
    const rows = this.#database.rows<Row>(`${SELECT} ORDER BY id DESC`);
    const final = rows.find((row) => row.final);
    if (choice === undefined) return (final ?? rows[0]).id;
    if (typeof choice === 'number' || /^\d+$/.test(choice)) return this.#row(Number(choice)).id;
    const matches = { latest: [rows[0]], final: final ? [final] : [] };
    const named =
      choice === 'latest' || choice === 'final' ? matches[choice] : rows.filter((row) => row.name === choice);
    if (named.length > 1) {
      const ids = named.map(({ id }) => id).reverse();
      throw new InputError(`Iterations ${ids.join(', ')} are all named "${choice}". Give the number of one.`);
    }
    if (named.length === 0) throw this.#missing(`"${choice}"`);
    return named[0].id;
  }

  add({ parent, kind, name, note = '', seconds = 0, ...content }: NewIteration): number {
    const { parameters = {}, given = [], stages = [], verdict, corrections, trust, panel, velocity } = content;
    const rmsStatic = bySide((side) => rms(corrections.statics[side]));
    const flaggedStations = Object.values(trust ?? {}).reduce(
      (sum, { flags }) => sum + flags.filter(Boolean).length,
      0,
    );
    const figures: IterationFigures = { parameters, given, stages, verdict, rmsStatic, flaggedStations };
    const result: IterationResult = { corrections, trust, panel, velocity };
    const database = this.#database;
    return database.write(() =>
      database.run(
        `INSERT INTO iterations (id, parent, kind, created, product_version, seconds, figures, result, name, note)
         VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
        parent === null ? ROOT_ITERATION : null,
        parent,
        kind,
        new Date().toISOString(),
        PRODUCT_VERSION,
        seconds,
        writeDocument(database, figures),
        writeDocument(database, result),
        name,
        note,
      ),
    );
  }

  label(id: number, { name, note, final }: Partial<IterationLabels>): void {
    const row = this.#row(id);
    this.#database.write(() => {
      if (final) this.#database.run('UPDATE iterations SET final = 0 WHERE final');
      const sql = 'UPDATE iterations SET name = ?, note = ?, final = ? WHERE id = ?';
      this.#database.run(sql, name ?? row.name, note ?? row.note, Number(final ?? row.final), id);
    });
  }

  #row(id: number): Row {
    const [row] = this.#database.rows<Row>(`${SELECT} WHERE id = ?`, id);
    if (!row) throw this.#missing(String(id));
    return row;
  }

  #summaryOf({ figures, result: _result, final, ...columns }: Row): IterationSummary {
    return { ...columns, final: final === 1, ...readDocument<IterationFigures>(this.#database, figures) };
  }

  #missing(choice: string): InputError {
    return new InputError(
      `${this.#database.path} has no iteration ${choice}. "eomap project list" shows those it has.`,
    );
  }
}
