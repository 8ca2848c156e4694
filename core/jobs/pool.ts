import { setFlagsFromString } from 'node:v8';
import { Piscina } from 'piscina';
import { CancelledError, InputError, messageOf } from '../base/errors.ts';
import { processBound } from '../base/garbage.ts';
import type { Task } from '../base/job.ts';
import type { TaskCall, TaskReply } from './worker.ts';

/** Somewhere to run tasks. */
export interface Pool {
  readonly threads: number;
  run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output>;
  /** Replaces its threads, if they are idle. Each keeps the most memory that it has ever needed. */
  renew?(): Promise<void>;
  close(): Promise<void>;
}

// Beside this file in the source tree, and beside its bundle in a build.
const WORKER_FILE = import.meta.url.endsWith('.ts') ? 'worker.ts' : 'worker.js';

function startWorkers(threads: number): Piscina<TaskCall, TaskReply> {
  // V8 can abort the process as it frees WebAssembly code while threads come and go. The kernels are too small to need
  // that.
  setFlagsFromString('--no-wasm-code-gc');
  const workers = new Piscina<TaskCall, TaskReply>({
    filename: import.meta.url.replace(/[^/]*$/, WORKER_FILE),
    minThreads: threads,
    maxThreads: threads,
    resourceLimits: { maxYoungGenerationSizeMb: 24 },
  });
  // A worker that dies while idle has no task to report through, and is replaced like any other.
  return workers.on('error', () => undefined);
}

/** Worker threads, started at once. One that is cancelled or crashes is replaced. */
export function createPool(threads: number): Pool {
  let [workers, running] = [startWorkers(threads), 0];
  return {
    threads,
    async run<Input, Output>(task: Task<Input, Output>, input: Input, signal?: AbortSignal): Promise<Output> {
      running++;
      const reply = await workers
        .run({ name: task.name, input, memoryBytes: processBound.bytes }, { signal })
        .finally(() => running--)
        .catch((error: unknown) => {
          if (signal?.aborted) throw new CancelledError();
          throw new Error(
            `A worker thread stopped (${messageOf(error)}). Try again; if memory ran out, use fewer --threads.`,
            { cause: error },
          );
        });
      if ('output' in reply) return reply.output as Output;
      throw reply.fromInput ? new InputError(reply.error.message) : Object.assign(reply.error, { code: reply.code });
    },
    async renew() {
      if (running > 0) return;
      const old = workers;
      workers = startWorkers(threads);
      await old.destroy();
    },
    close: () => workers.destroy(),
  };
}

/** Runs tasks on the calling thread: for small inputs, tests and profiles. */
export const inlinePool: Pool = {
  threads: 1,
  async run(task, input, signal) {
    await new Promise((resume) => setImmediate(resume));
    if (signal?.aborted) throw new CancelledError();
    return task.run(input);
  },
  close: () => Promise.resolve(),
};

/** Tasks handed out ahead of the oldest unfinished one, per thread. */
const TASKS_AHEAD = 3;

/** A task with its inputs. `take` gets the results in order, and `report` the number that are done, with any news. */
export interface Batch<Input, Output> {
  readonly label: string;
  readonly task: Task<Input, Output>;
  readonly inputs: readonly Input[];
  readonly take: (output: Output, index: number) => void;
  readonly report: (done: number, note?: string) => void;
}

export async function eachInPool<Input, Output>(
  pool: Pool,
  { task, inputs, take, report }: Batch<Input, Output>,
  signal: AbortSignal,
): Promise<void> {
  const running: Promise<Output>[] = [];
  try {
    for (let done = 0; done < inputs.length; done++) {
      if (signal.aborted) throw new CancelledError();
      while (running.length < TASKS_AHEAD * pool.threads && done + running.length < inputs.length) {
        const output = pool.run(task, inputs[done + running.length], signal);
        // Its failure is met when its turn comes.
        output.catch(() => undefined);
        running.push(output);
      }
      take(await running.shift()!, done);
      report(done + 1);
    }
  } finally {
    // No task may still be writing when the caller removes its files.
    await Promise.allSettled(running);
  }
}
