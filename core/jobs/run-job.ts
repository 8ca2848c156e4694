import { setMaxListeners } from 'node:events';
import { availableParallelism, tmpdir } from 'node:os';
import { CancelledError } from '../base/errors.ts';
import type { Job, Progress } from '../base/job.ts';
import { clamp } from '../base/numbers.ts';
import { parseParameters } from '../base/parameters.ts';
import { createPool, type Pool } from './pool.ts';
import { resourceParameters, sizeInBytes, type Resources } from './resources.ts';
import { Scratch } from './scratch.ts';

export interface JobOptions extends Resources {
  /** A pool to use and leave open. Without one, the job starts its own. */
  readonly pool?: Pool;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  readonly onWarning?: (message: string) => void;
}

/** What a worker may hold: its engine, and the largest tile. Half of the bound is kept for the tables of traces. */
const WORKER_BYTES = 160 * 2 ** 20;
const PROCESS_BYTES = 160 * 2 ** 20;
/** Tasks handed out ahead of the oldest unfinished one, per thread. */
const TASKS_AHEAD = 3;

export function threadsWithin(memoryBytes: number, wanted: number): number {
  return clamp(Math.floor(memoryBytes / 2 / WORKER_BYTES), 1, wanted);
}

/** Gives `work` a job, and clears up its threads and scratch files however it ends. */
export async function runJob<Result>(options: JobOptions, work: (job: Job) => Promise<Result>): Promise<Result> {
  const { threads, memory, scratch: scratchParent } = parseParameters(resourceParameters, options);
  const memoryBytes = sizeInBytes(memory);
  const warn = (message: string): void => options.onWarning?.(message);
  const pool = options.pool ?? createPool(threadsWithin(memoryBytes, threads ?? availableParallelism()));
  if (threads && !options.pool && pool.threads < threads) {
    warn(
      `A memory bound of ${memory} has room for ${pool.threads} of the ${threads} threads. Raise --memory for more.`,
    );
  }
  const scratch = new Scratch(scratchParent ?? tmpdir(), warn);
  const signal = AbortSignal.any(options.signal ? [options.signal] : []);
  setMaxListeners(0, signal);
  let reached = 0;

  const jobBetween = (from: number, to: number): Job => ({
    threads: pool.threads,
    memoryBytes,
    tableBytes: memoryBytes - PROCESS_BYTES - pool.threads * WORKER_BYTES,
    warn,
    scratchFile: (bytes) => scratch.newFile(bytes),
    part: (start, end) => jobBetween(from + start * (to - from), from + end * (to - from)),
    async each(label, task, inputs, take) {
      const report = (done: number): void => {
        reached = Math.max(reached, from + (done / Math.max(1, inputs.length)) * (to - from));
        options.onProgress?.({ label, fraction: reached });
      };
      const running: Promise<ReturnType<typeof task.run>>[] = [];
      report(0);
      try {
        for (let done = 0; done < inputs.length; done++) {
          if (signal.aborted) throw new CancelledError();
          while (running.length < TASKS_AHEAD * pool.threads && done + running.length < inputs.length) {
            const output = pool.run(task, inputs[done + running.length], signal);
            // Its failure is met when its turn comes.
            output.catch(() => undefined);
            running.push(output);
          }
          const output = await running.shift()!;
          take?.(output, done);
          report(done + 1);
        }
      } finally {
        // No task may still be writing when the caller removes its files.
        await Promise.allSettled(running);
      }
    },
  });

  try {
    return await work(jobBetween(0, 1));
  } finally {
    if (!options.pool) await pool.close();
    scratch.remove();
  }
}
