import { setMaxListeners } from 'node:events';
import { availableParallelism, tmpdir } from 'node:os';
import { limitGarbage, processBound } from '../base/garbage.ts';
import type { Job, Progress } from '../base/job.ts';
import { clamp } from '../base/numbers.ts';
import { parseParameters } from '../base/parameters.ts';
import { createPool, eachInPool, type Batch, type Pool } from './pool.ts';
import { memoryBound, resourceParameters, type Resources } from './resources.ts';
import { Scratch } from './scratch.ts';
import { Cluster } from './slurm/cluster.ts';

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

/**
 * Threads are replaced between steps once the process has this share of its bound, if it has grown so since they last
 * were.
 */
const CROWDED = { share: 0.8, growth: 0.1 };

export function threadsWithin(memoryBytes: number, wanted: number): number {
  return clamp(Math.floor(memoryBytes / 2 / WORKER_BYTES), 1, wanted);
}

/** Gives `work` a job, and clears up its threads and scratch files however it ends. */
export async function runJob<Result>(options: JobOptions, work: (job: Job) => Promise<Result>): Promise<Result> {
  const resources = parseParameters(resourceParameters, options);
  const { threads, memory, slurm, slurmLeastSeconds } = resources;
  const memoryBytes = (processBound.bytes = memoryBound(resources));
  const warn = (message: string): void => options.onWarning?.(message);
  const pool = options.pool ?? createPool(threadsWithin(memoryBytes, threads ?? availableParallelism()));
  if (threads && !options.pool && pool.threads < threads) {
    warn(
      `A memory bound of ${memory ?? `${Math.round(memoryBytes / 2 ** 30)}GB`} has room for ${pool.threads} of the ${threads} threads. Raise --memory for more.`,
    );
  }
  const scratch = new Scratch(resources.scratch ?? (slurm ? '.' : tmpdir()), warn);
  const signal = AbortSignal.any(options.signal ? [options.signal] : []);
  setMaxListeners(0, signal);
  const cluster = slurm && new Cluster(resources, () => scratch.folder(), signal, warn);
  let [reached, leastBytes] = [0, 0];
  const makeRoom = async (): Promise<void> => {
    limitGarbage();
    const bytes = process.memoryUsage.rss();
    if (options.pool || bytes < Math.max(CROWDED.share * memoryBytes, leastBytes + CROWDED.growth * memoryBytes))
      return;
    await pool.renew?.();
    // Memory that the old threads shared is free only once this one has let go of it too.
    limitGarbage(Infinity);
    leastBytes = process.memoryUsage.rss();
  };

  const jobBetween = (from: number, to: number, isLocal = false): Job => ({
    threads: pool.threads,
    memoryBytes,
    tableBytes: memoryBytes - PROCESS_BYTES - pool.threads * WORKER_BYTES,
    isOnCluster: slurm,
    warn,
    scratchFile: (bytes) => scratch.newFile(bytes),
    part: (start, end) => jobBetween(from + start * (to - from), from + end * (to - from), isLocal),
    local: () => jobBetween(from, to, true),
    async each(label, task, inputs, take) {
      const report = (done: number, note?: string): void => {
        reached = Math.max(reached, from + (done / Math.max(1, inputs.length)) * (to - from));
        options.onProgress?.({ label: note ? `${label}. ${note}` : label, fraction: reached });
      };
      const part = (
        first: number,
        end?: number,
      ): Batch<Parameters<typeof task.run>[0], ReturnType<typeof task.run>> => ({
        label,
        task,
        inputs: inputs.slice(first, end),
        take: (output, index) => take?.(output, first + index),
        report: (done, note) => report(first + done, note),
      });
      report(0);
      if (!isLocal) await makeRoom();
      if (isLocal || !cluster) return eachInPool(pool, part(0), signal);
      // The first tasks show how long the others would take here.
      const timed = Math.min(inputs.length, slurmLeastSeconds > 0 ? pool.threads : 0);
      const started = performance.now();
      await eachInPool(pool, part(0, timed), signal);
      const rest = part(timed);
      const seconds = ((performance.now() - started) / 1000) * (rest.inputs.length / pool.threads);
      return rest.inputs.length > 1 && seconds >= slurmLeastSeconds
        ? cluster.each(rest)
        : eachInPool(pool, rest, signal);
    },
  });

  try {
    return await work(jobBetween(0, 1));
  } finally {
    if (!options.pool) await pool.close();
    scratch.remove();
  }
}
