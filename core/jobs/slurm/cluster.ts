// Another way to run `job.each`: the tasks go out in batches, as a Slurm job array.
import { mkdirSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { replayWrites } from '../../base/diverted-writes.ts';
import { CancelledError, explainFileError, InputError, messageOf } from '../../base/errors.ts';
import { spans, type Span } from '../../base/job.ts';
import { clamp, sum } from '../../base/numbers.ts';
import { PRODUCT_VERSION } from '../../base/product.ts';
import type { Batch } from '../pool.ts';
import { sizeInBytes, type CheckedResources } from '../resources.ts';
import type { BatchInputs, BatchResult, Step } from './batch.ts';
import { Dispatcher, PATIENCE } from './dispatch.ts';
import { readParcel, writeParcel } from './parcels.ts';
import { Queue, runCommand, type JobMemory, type RunCommand } from './queue.ts';
import { applyChanges, storeBuffer } from './shared-memory.ts';

/** The folder is watched closely. The controller serves everyone, so it is asked less and less often. */
const PACE_MS = { watch: 100, least: 1000, most: 30_000 };
const SHARE_OF_WAIT = 0.1;
/** What a job needs besides the shared arrays, in MB. What it changes in those is kept twice. */
const JOB_MB = { process: 256, core: 320, changes: 1024 };

/** How Slurm is reached, and how long it is waited for. */
export interface Connection {
  readonly run: RunCommand;
  readonly pace: typeof PACE_MS;
  readonly patience: typeof PATIENCE;
}

export class Cluster {
  readonly #resources: CheckedResources;
  readonly #scratch: () => string;
  readonly #signal: AbortSignal;
  readonly #warn: (message: string) => void;
  readonly #connection: Connection;
  #steps = 0;
  /** The files of shared memory that the last step used. */
  #stored = new Set<string>();
  #asksMemory = true;

  constructor(
    resources: CheckedResources,
    scratch: () => string,
    signal: AbortSignal,
    warn: (message: string) => void,
    connection: Connection = { run: runCommand, pace: PACE_MS, patience: PATIENCE },
  ) {
    this.#resources = resources;
    this.#scratch = scratch;
    this.#signal = signal;
    this.#warn = warn;
    this.#connection = connection;
  }

  async each<Input, Output>(order: Batch<Input, Output>): Promise<void> {
    const folder = join(this.#scratch(), `step-${this.#steps++}`);
    const batches = spans(order.inputs.length, Math.ceil(order.inputs.length / this.#resources.slurmJobs));
    const buffers = this.#pack(folder, order, batches);
    const queue = new Queue(folder, this.#resources, this.#connection.run);
    const dispatcher = new Dispatcher(queue, {
      label: order.label,
      batches: batches.length,
      memory: this.#memoryFor(order.label, buffers),
      isEstimate: this.#resources.slurmMemory === undefined,
      signal: this.#signal,
      warn: this.#warn,
      patience: this.#connection.patience,
    });
    let taken = 0;
    try {
      await this.#watch(folder, dispatcher, (names) => {
        for (; names.has(`${taken}.done`); taken++) {
          const result = readParcel<BatchResult>(join(folder, `${taken}.done`));
          if ('refusal' in result) throw new InputError(result.refusal);
          result.changes.forEach((changes, index) => applyChanges(buffers[index], changes));
          const { first, count } = batches[taken];
          for (let k = first; k < first + count; k++) {
            const { output, writes } = readParcel<{ output: Output; writes: number }>(join(folder, `${k}.output`));
            replayWrites(join(folder, `${k}.writes`), writes);
            rmSync(join(folder, `${k}.writes`), { force: true });
            order.take(output, k);
          }
        }
        const note = dispatcher.status && `Slurm: ${dispatcher.status}`;
        order.report([...names].filter((name) => name.endsWith('.output')).length, note);
        return taken === batches.length;
      });
      this.#asksMemory = dispatcher.memory.isAsked;
    } finally {
      await queue
        .clear()
        .catch((error: unknown) =>
          this.#warn(`Jobs may be left in the queue: run "scancel --name=${queue.name}". ${messageOf(error)}`),
        );
      rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
    }
  }

  #memoryFor(label: string, buffers: readonly SharedArrayBuffer[]): JobMemory {
    const { slurmMemory, slurmCpus } = this.#resources;
    const tables = Math.ceil(sum(buffers.map(({ byteLength }) => byteLength)) / 2 ** 20);
    const usual = tables + Math.min(2 * tables, JOB_MB.changes) + JOB_MB.process + slurmCpus * JOB_MB.core;
    if (slurmMemory === undefined) return { megabytes: usual, isAsked: this.#asksMemory };
    const megabytes = Math.ceil(sizeInBytes(slurmMemory) / 2 ** 20);
    if (megabytes >= tables + JOB_MB.core) return { megabytes, isAsked: true };
    throw new InputError(
      `Each job of "${label}" loads ${tables} MB of tables, which ${slurmMemory} leaves no room to work on. ` +
        `Give --slurm-memory ${usual}MB, or leave it out.`,
    );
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

  /** Shows the folder's files to `isFinished` until it is satisfied. */
  async #watch(folder: string, dispatcher: Dispatcher, isFinished: (names: Set<string>) => boolean): Promise<void> {
    const { watch, least, most } = this.#connection.pace;
    const started = performance.now();
    let [asked, outputs] = [-Infinity, 0];
    for (;;) {
      if (this.#signal.aborted) throw new CancelledError();
      const now = performance.now();
      const isDue = now - asked >= clamp(SHARE_OF_WAIT * (now - started), least, most);
      // NFS may show an old list of a folder for a minute, unless this machine changes the folder itself.
      if (isDue) {
        writeFileSync(join(folder, 'look'), '');
        rmSync(join(folder, 'look'));
      }
      const names = new Set(readdirSync(folder).filter((name) => /\.(output|done)$/.test(name)));
      if (isFinished(names)) return;
      if (names.size > outputs) dispatcher.noteProgress();
      outputs = names.size;
      if (isDue) {
        await dispatcher.look((batch) => names.has(`${batch}.done`));
        asked = performance.now();
      }
      await setTimeout(watch);
    }
  }
}
