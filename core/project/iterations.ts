import { InputError } from '../base/errors.ts';
import { rms } from '../base/numbers.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import type { VelocityField } from '../moveout/velocity-field.ts';
import type { NearSurface, Step } from '../near-surface/model.ts';
import type { Flow } from '../processing/flow.ts';
import { isSuspect, type CorrelationPanel, type Stage, type StationTrust, type Verdict } from '../statics/solution.ts';
import type { Corrections } from '../survey/corrections.ts';
import { bySide, type BySide } from '../survey/survey.ts';
import type { Database } from './database.ts';
import {
  deleteDocuments,
  readDocument,
  readNamedDocument,
  removeNamedDocument,
  replaceNamedDocument,
  writeDocument,
} from './documents.ts';
import type { Edit } from './edit.ts';
import { withInferredParts } from './format-1.ts';
import { polarityInputs, type Inputs } from './inputs.ts';
import { ROOT_ITERATION } from './project-file.ts';

export type IterationKind = 'root' | 'field' | 'solve' | 'edit';

/** The small part of an iteration, which lists show. */
interface IterationFigures {
  /** Of a solve: every parameter as it was used. Of field statics and edits: what was done. */
  readonly parameters: Readonly<Record<string, unknown>>;
  /** The parameters that the user gave; the others were derived. */
  readonly given: readonly string[];
  readonly stages: readonly Stage[];
  /** As it was when the iteration was made. `verdictOf` gives how it stands now. */
  readonly verdict?: Verdict;
  /** What a whole solve did before its residual statics, or why not. */
  readonly steps?: readonly Step[];
  /** The processing of its traces. An iteration with none has its nearest ancestor's. */
  readonly flow?: Flow;
  /** What a solve or a fit was made from. */
  readonly inputs?: Inputs;
  /** The `polarityInputs` of its own corrections. */
  readonly polarities?: Inputs;
  /** Rms of the stations' statics, in seconds. */
  readonly rmsStatic: BySide<number>;
  readonly flaggedStations: number;
  /** Those of them with another flag than low fold, which is usual at the edges of any survey. */
  readonly suspectStations: number;
}

/** Format 1 did not count suspect stations. */
type StoredFigures = Omit<IterationFigures, 'suspectStations'> & { readonly suspectStations?: number };

interface IterationResult {
  readonly corrections: Corrections;
  readonly trust?: BySide<StationTrust>;
  readonly panel?: CorrelationPanel;
  readonly velocity?: VelocityField;
  /** Only on the iteration that fitted it. */
  readonly nearSurface?: NearSurface;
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
  Partial<
    Pick<
      Iteration,
      | 'note'
      | 'seconds'
      | 'parameters'
      | 'given'
      | 'stages'
      | 'steps'
      | 'flow'
      | 'inputs'
      | 'verdict'
      | keyof IterationResult
    >
  >;

interface Row extends Omit<IterationSummary, keyof IterationFigures | 'final'> {
  readonly final: number;
  readonly figures: number;
  readonly result: number;
}

const SELECT = `SELECT id, parent, kind, created, product_version AS productVersion, seconds, figures, result,
  name, note, final FROM iterations`;

/** The newest iteration while edits are still being added to it. It joins the table when the run is closed. */
export interface OpenRun {
  readonly row: Row;
  readonly edits: readonly Edit[];
}

function countFlagged(trust: BySide<StationTrust> | undefined, counts: (bits: number) => boolean = Boolean): number {
  return Object.values(trust ?? {}).reduce((sum, { flags }) => sum + flags.filter((bits) => counts(bits)).length, 0);
}

/** The tree of iterations. Once they are in the table, only their labels ever change. */
export class Iterations {
  /** Rises whenever the open run changes, and with it what its number stands for. */
  runVersion = 0;
  readonly #database: Database;

  constructor(database: Database) {
    this.#database = database;
  }

  /** Oldest first, so a parent comes before its children. */
  list(): IterationSummary[] {
    return this.#rows().map((row) => this.#summaryOf(row));
  }

  get(id: number): Iteration {
    const row = this.#row(id);
    const iteration = { ...this.#summaryOf(row), ...readDocument<'result'>(this.#database, row.result) };
    if (this.#database.rows('SELECT id FROM format_1_iterations WHERE id = ?', id).length === 0) return iteration;
    return { ...iteration, corrections: withInferredParts(iteration, this.get(row.parent!).corrections) };
  }

  /**
   * The id of the iteration that `choice` names: an id, a name, "final" or "latest". By default, final or else latest.
   */
  find(choice?: number | string): number {
    const rows = this.#rows().reverse();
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

  add(iteration: NewIteration): number {
    return this.#database.write(() => {
      this.closeRun();
      return this.#insert(this.#newRow(iteration));
    });
  }

  get openRun(): OpenRun | undefined {
    return readNamedDocument(this.#database, 'open run');
  }

  /** Saves what these edits have made in place of the open run, and gives its id. With none, the run is gone. */
  saveRun(iteration: NewIteration, edits: readonly Edit[]): number {
    const database = this.#database;
    this.runVersion++;
    return database.write(() => {
      const earlier = this.openRun?.row;
      removeNamedDocument(database, 'open run');
      if (earlier) deleteDocuments(database, earlier.figures, earlier.result);
      if (edits.length === 0) return iteration.parent!;
      const row = this.#newRow(iteration);
      replaceNamedDocument<'open run', OpenRun>(database, 'open run', { row, edits });
      return row.id;
    });
  }

  /** Call it before anything is made from the newest iteration. */
  closeRun(): void {
    const run = this.openRun;
    if (!run) return;
    this.#database.write(() => {
      removeNamedDocument(this.#database, 'open run');
      this.#insert(run.row);
    });
  }

  label(id: number, { name, note, final }: Partial<IterationLabels>): void {
    const row = this.#row(id);
    this.#database.write(() => {
      this.closeRun();
      if (final) this.#database.run('UPDATE iterations SET final = 0 WHERE final');
      const sql = 'UPDATE iterations SET name = ?, note = ?, final = ? WHERE id = ?';
      this.#database.run(sql, name ?? row.name, note ?? row.note, Number(final ?? row.final), id);
    });
  }

  #newRow({ parent, kind, name, note = '', seconds = 0, ...content }: NewIteration): Row {
    const {
      parameters = {},
      given = [],
      stages = [],
      steps,
      flow,
      inputs,
      verdict,
      corrections,
      trust,
      panel,
      velocity,
      nearSurface,
    } = content;
    const rmsStatic = bySide((side) => rms(corrections.statics[side]));
    const flagged = {
      flaggedStations: countFlagged(trust),
      suspectStations: countFlagged(trust, isSuspect),
    };
    const madeFrom = { parameters, given, flow, inputs, polarities: polarityInputs(corrections) };
    const figures: StoredFigures = { ...madeFrom, stages, steps, verdict, rmsStatic, ...flagged };
    const result: IterationResult = { corrections, trust, panel, velocity, nearSurface };
    return {
      id: parent === null ? ROOT_ITERATION : this.find('latest') + 1,
      parent,
      kind,
      name,
      note,
      seconds,
      final: 0,
      created: new Date().toISOString(),
      productVersion: PRODUCT_VERSION,
      figures: writeDocument(this.#database, 'figures', figures),
      result: writeDocument(this.#database, 'result', result),
    };
  }

  #insert({ id, parent, kind, created, productVersion, seconds, figures, result, name, note }: Row): number {
    return this.#database.run(
      `INSERT INTO iterations (id, parent, kind, created, product_version, seconds, figures, result, name, note)
       VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)`,
      id,
      parent,
      kind,
      created,
      productVersion,
      seconds,
      figures,
      result,
      name,
      note,
    );
  }

  #rows(): Row[] {
    const run = this.openRun;
    return [...this.#database.rows<Row>(`${SELECT} ORDER BY id`), ...(run ? [run.row] : [])];
  }

  #row(id: number): Row {
    const row = this.#rows().find((each) => each.id === id);
    if (!row) throw this.#missing(String(id));
    return row;
  }

  #summaryOf({ figures, result, final, ...columns }: Row): IterationSummary {
    const stored = readDocument<'figures'>(this.#database, figures);
    const suspectStations =
      stored.suspectStations ??
      (stored.flaggedStations && countFlagged(readDocument<'result'>(this.#database, result).trust, isSuspect));
    return { ...columns, final: final === 1, ...stored, suspectStations };
  }

  #missing(choice: string): InputError {
    return new InputError(
      `${this.#database.path} has no iteration ${choice}. "eomap project list" shows those it has.`,
    );
  }
}
