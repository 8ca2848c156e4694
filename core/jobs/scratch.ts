import { mkdtempSync, readdirSync, rmSync, statfsSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { explainFileError } from '../base/errors.ts';
import { isRunning } from '../base/processes.ts';

// The host is in the name because a scratch disk may be shared, and a process id means nothing elsewhere.
const PREFIX = `eomap-scratch-${hostname()}-`;

/** A killed process leaves its scratch behind, and that can be gigabytes. */
function removeAbandoned(parent: string): void {
  for (const name of readdirSync(parent)) {
    const owner = name.startsWith(PREFIX) && /^(\d+)-\w{6}$/.exec(name.slice(PREFIX.length));
    if (!owner || isRunning(Number(owner[1]))) continue;
    try {
      rmSync(join(parent, name), { recursive: true, force: true });
    } catch {
      // Another user's.
    }
  }
}

/** A job's temporary files, in a folder that is made on first use. */
export class Scratch {
  readonly #parent: string;
  readonly #warn: (message: string) => void;
  #folder: string | undefined;
  #files = 0;

  constructor(parent: string, warn: (message: string) => void) {
    this.#parent = resolve(parent);
    this.#warn = warn;
  }

  folder(): string {
    return (this.#folder ??= this.#writing(() => {
      removeAbandoned(this.#parent);
      return mkdtempSync(join(this.#parent, `${PREFIX}${process.pid}-`));
    }));
  }

  newFile(bytes: number): string {
    const path = join(this.folder(), `${this.#files++}.bin`);
    this.#writing(() => {
      this.#checkRoom(bytes);
      writeFileSync(path, '');
    });
    return path;
  }

  #writing<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw explainFileError(error, 'write', `scratch files in ${this.#parent}`);
    }
  }

  remove(): void {
    if (this.#folder) rmSync(this.#folder, { recursive: true, force: true });
  }

  #checkRoom(bytes: number): void {
    const { bavail, bsize } = statfsSync(this.#parent);
    if (bytes <= bavail * bsize) return;
    const megabytes = (value: number): string => `${Math.ceil(value / 1e6)} MB`;
    this.#warn(
      `This job needs ${megabytes(bytes)} of scratch space, and ${this.#parent} has ${megabytes(bavail * bsize)} ` +
        'free. Free some space, or choose another folder with --scratch.',
    );
  }
}
