// The finished tiles of a long run, kept on disk so that the same run can go on after it was cancelled or killed.
import { createHash } from 'node:crypto';
import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  rmdirSync,
  rmSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { explainFileError } from '../base/errors.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import { splitArrays } from '../base/wire.ts';
import { bytesOf, type GridLayout, type GridSection, type SectionShape } from './section.ts';

/** Unfinished runs that are kept, so that a trial in between does not cost a long run its tiles. */
const MOST_KEPT = 3;
const RUN_FOLDER = /^[\da-f]{32}$/;

function fingerprint(value: unknown): string {
  const { json, arrays } = splitArrays([PRODUCT_VERSION, value]);
  const hash = createHash('sha256').update(json);
  for (const bytes of arrays) hash.update(bytes);
  return hash.digest('hex').slice(0, 32);
}

function flush(path: string): void {
  const file = openSync(path, 'r+');
  try {
    fsyncSync(file);
  } finally {
    closeSync(file);
  }
}

/** One run's sections, and the number of its tiles that are in them. */
export class Checkpoint {
  readonly sections: readonly GridSection[];
  readonly #count: string;
  #tiles = 0;

  constructor(folder: string, shapes: readonly SectionShape<GridLayout>[]) {
    this.#count = join(folder, 'tiles');
    this.sections = shapes.map((shape, k) => ({ ...shape, path: join(folder, `${k}.f32`) }));
    const sizeOf = (path: string): number | undefined => statSync(path, { throwIfNoEntry: false })?.size;
    if (sizeOf(this.#count) && this.sections.every((section) => sizeOf(section.path) === bytesOf(section))) {
      this.#tiles = Number(/^(\d+)\n$/.exec(readFileSync(this.#count, 'utf8'))?.[1] ?? 0);
      return;
    }
    mkdirSync(folder, { recursive: true });
    writeFileSync(this.#count, '');
    for (const section of this.sections) {
      writeFileSync(section.path, '');
      truncateSync(section.path, bytesOf(section));
    }
  }

  get tiles(): number {
    return this.#tiles;
  }

  /** The count never gets ahead of the samples, even if the power fails. */
  record(tiles: number): void {
    try {
      for (const { path } of this.sections) flush(path);
      writeFileSync(this.#count, `${(this.#tiles = tiles)}\n`, { flag: 'r+' });
    } catch (error) {
      throw explainFileError(error, 'write', this.#count);
    }
  }
}

/** A folder of unfinished runs. It is made when it is needed, and goes when the last of them has finished. */
export class Checkpoints {
  readonly #folder: string;
  readonly #opened = new Map<string, Checkpoint>();

  constructor(folder: string) {
    this.#folder = folder;
  }

  /** `recipe` is plain data that holds everything on which the samples depend. Any change to it starts afresh. */
  open(recipe: unknown, shapes: readonly SectionShape<GridLayout>[]): Checkpoint {
    const folder = join(this.#folder, fingerprint(recipe));
    try {
      const checkpoint = new Checkpoint(folder, shapes);
      this.#opened.set(folder, checkpoint);
      const others = readdirSync(this.#folder)
        .flatMap((name) => (RUN_FOLDER.test(name) ? join(this.#folder, name) : []))
        .filter((path) => path !== folder)
        .sort((a, b) => statSync(b).mtimeMs - statSync(a).mtimeMs);
      for (const path of others.slice(MOST_KEPT)) rmSync(path, { recursive: true, force: true });
      return checkpoint;
    } catch (error) {
      throw explainFileError(error, 'write', this.#folder);
    }
  }

  /** Call it once the results are safe elsewhere. */
  finish(): void {
    this.#remove(() => true);
  }

  /** Leaves only what a later run can use. */
  [Symbol.dispose](): void {
    this.#remove(({ tiles }) => tiles === 0);
  }

  #remove(isSpent: (checkpoint: Checkpoint) => boolean): void {
    if (this.#opened.size === 0) return;
    for (const [folder, checkpoint] of this.#opened)
      if (isSpent(checkpoint)) rmSync(folder, { recursive: true, force: true });
    this.#opened.clear();
    try {
      rmdirSync(this.#folder);
    } catch {
      // It holds other unfinished runs.
    }
  }
}
