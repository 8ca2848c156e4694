// Another way to run `job.each`: the tasks go out in batches, as a Slurm job array.
import { mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CancelledError, explainFileError, InputError, messageOf } from '../../base/errors.ts';
import { spans, type Span } from '../../base/job.ts';
import { clamp } from '../../base/numbers.ts';
import { PRODUCT_VERSION } from '../../base/product.ts';
import type { Batch } from '../pool.ts';
import type { CheckedResources } from '../resources.ts';
import type { BatchInputs, BatchResult, Step } from './batch.ts';
import { applyChanges, readParcel, storeBuffer, writeParcel } from './parcels.ts';
import { Queue } from './queue.ts';

const MOST_ATTEMPTS = 3;
/** The folder is watched closely. The controller serves everyone, so it is asked less and less often. */
const WATCH_MS = 100;
const ASK_MS = { least: 1000, most: 30_000, shareOfWait: 0.1 };
const MOST_UNANSWERED = 10;
const LOG_LINES = 20;

function endOfLog(path: string): string {
  try {
    return `Its log ends:\n${readFileSync(path, 'utf8').trimEnd().split('\n').slice(-LOG_LINES).join('\n')}`;
  } catch {
    return 'It left no log, so the nodes may not see the scratch folder: give --scratch on a shared file system.';
  }
}

export class Cluster {
  readonly #resources: CheckedResources;
  readonly #scratch: () => string;
  readonly #signal: AbortSignal;
  readonly #warn: (message: string) => void;
  #steps = 0;
  /** The files of shared memory that the last step used. */
  #stored = new Set<string>();

  constructor(
    resources: CheckedResources,
    scratch: () => string,
    signal: AbortSignal,
    warn: (message: string) => void,
  ) {
    this.#resources = resources;
    this.#scratch = scratch;
    this.#signal = signal;
    this.#warn = warn;
  }

  async each<Input, Output>(order: Batch<Input, Output>): Promise<void> {
    const folder = join(this.#scratch(), `step-${this.#steps++}`);
    const batches = spans(order.inputs.length, Math.ceil(order.inputs.length / this.#resources.slurmJobs));
    const buffers = this.#pack(folder, order, batches);
    const queue = new Queue(folder, this.#resources);
    let taken = 0;
    await queue.submit([...batches.keys()]);
    try {
      await this.#watch(folder, queue, order.label, batches.length, (names) => {
        for (; names.has(`${taken}.done`); taken++) {
          const result = readParcel<BatchResult>(join(folder, `${taken}.done`));
          if ('refusal' in result) throw new InputError(result.refusal);
          result.changes.forEach((changes, index) => applyChanges(buffers[index], changes));
          const { first, count } = batches[taken];
          for (let k = first; k < first + count; k++) order.take(readParcel(join(folder, `${k}.output`)), k);
        }
        order.report([...names].filter((name) => name.endsWith('.output')).length);
        return taken === batches.length;
      });
    } finally {
      // Even when all are done, a requeued copy could still start, and write over what the next step has made.
      await queue.clear().catch((error: unknown) => this.#warn(`Jobs may be left in the queue. ${messageOf(error)}`));
      rmSync(folder, { recursive: true, force: true });
    }
  }

  #pack<Input, Output>(folder: string, { task, inputs }: Batch<Input, Output>, batches: Span[]): SharedArrayBuffer[] {
    const shared = new Map<SharedArrayBuffer, number>();
    try {
      mkdirSync(folder);
      batches.forEach(({ first, count }, batch) => {
        const parcel: BatchInputs = { first, inputs: inputs.slice(first, first + count) };
        writeParcel(join(folder, `${batch}.inputs`), parcel, shared);
      });
      const buffers = [...shared.keys()].map((buffer) => storeBuffer(this.#scratch(), buffer));
      const step: Step = { version: PRODUCT_VERSION, task: task.name, directory: process.cwd(), buffers };
      writeParcel(join(folder, 'step'), step);
      const used = new Set(buffers.map(({ path }) => path));
      for (const path of this.#stored) if (!used.has(path)) rmSync(path);
      this.#stored = used;
    } catch (error) {
      throw explainFileError(error, 'write', `scratch files in ${folder}`);
    }
    return [...shared.keys()];
  }

  /** Shows the folder's files to `isFinished` until it is satisfied, and sends out again the batches that are lost. */
  async #watch(
    folder: string,
    queue: Queue,
    label: string,
    count: number,
    isFinished: (names: Set<string>) => boolean,
  ): Promise<void> {
    const attempts = Array.from({ length: count }, () => 1);
    const started = performance.now();
    let [asked, unanswered, missing] = [started, 0, [] as number[]];
    for (;;) {
      if (this.#signal.aborted) throw new CancelledError();
      const names = new Set(readdirSync(folder));
      if (isFinished(names)) return;
      await setTimeout(WATCH_MS);
      const now = performance.now();
      if (now - asked < clamp(ASK_MS.shareOfWait * (now - started), ASK_MS.least, ASK_MS.most)) continue;
      asked = now;
      const active = await queue.active().catch((error: unknown) => {
        if (++unanswered >= MOST_UNANSWERED) throw error;
      });
      if (!active) continue;
      unanswered = 0;
      // A file can reach this machine some time after its job has ended, so a batch must be missed twice.
      const gone = [...attempts.keys()].filter((batch) => !active.has(batch) && !names.has(`${batch}.done`));
      const lost = gone.filter((batch) => missing.includes(batch));
      missing = gone.filter((batch) => !lost.includes(batch));
      if (lost.length === 0) continue;
      const spent = lost.find((batch) => attempts[batch]++ >= MOST_ATTEMPTS);
      if (spent !== undefined) {
        throw new InputError(
          `Slurm job ${spent} of "${label}" failed ${MOST_ATTEMPTS} times. ${endOfLog(queue.logOf(spent))}`,
        );
      }
      this.#warn(`Slurm job ${lost.join(', ')} of "${label}" ended with no result, and is run again.`);
      await queue.submit(lost);
    }
  }
}
