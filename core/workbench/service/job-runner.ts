import { CancelledError, InputError } from '../../base/errors.ts';
import type { Job, Progress } from '../../base/job.ts';
import { createPool, type Pool } from '../../jobs/pool.ts';
import { memoryBound, type Resources } from '../../jobs/resources.ts';
import { runJob, threadsWithin } from '../../jobs/run-job.ts';
import type { CallOptions, RunningJob, TimedProgress } from './events.ts';
import { secondsLeft } from './time-left.ts';

interface RunnerOptions {
  /** Asked at the start of each job. */
  readonly resources: () => Resources;
  /** Runs every job, in place of worker threads. */
  readonly pool?: Pool;
}

type Work<Result> = (job: Job) => Promise<Result>;

/** Two, so that a gather need not wait for a stack. */
const VIEW_THREADS = 2;
/** Of the memory bound: a long job may be running beside the views. */
const VIEW_MEMORY_SHARE = 0.5;
const REPORT_MS = 100;

/** Passes progress on with the time left, a few times a second. */
function pacing(report: (progress: TimedProgress) => void): (progress: Progress) => void {
  const started = performance.now();
  let reported = started;
  return ({ label, fraction }) => {
    const now = performance.now();
    if (now - reported < REPORT_MS) return;
    reported = now;
    report({ label, fraction, secondsLeft: secondsLeft(fraction, (now - started) / 1000) });
  };
}

/** One long job at a time, and beside it a small pool of its own for views. */
export class JobRunner {
  readonly #options: RunnerOptions;
  readonly #announce: (job: RunningJob | null) => void;
  #viewPool: Pool | undefined;
  #viewsRunning = 0;
  #long: { status: RunningJob; readonly stop: AbortController; readonly ended: Promise<void> } | undefined;
  #closed = false;

  constructor(options: RunnerOptions, announce: (job: RunningJob | null) => void) {
    this.#options = options;
    this.#announce = announce;
  }

  get running(): RunningJob | null {
    return this.#long?.status ?? null;
  }

  get memoryBytes(): number {
    return memoryBound(this.#options.resources());
  }

  async view<Result>(work: Work<Result>, { signal, onProgress, onWarning }: CallOptions): Promise<Result> {
    if (this.#closed) throw new CancelledError();
    const pool = this.#options.pool ?? this.#poolForViews();
    const options = { ...this.#options.resources(), slurm: false, pool, signal, onWarning };
    this.#viewsRunning++;
    try {
      return await runJob({ ...options, onProgress: onProgress && pacing(onProgress) }, work);
    } catch (error) {
      // Closing stops the threads under whatever a view still has running.
      throw this.#closed ? new CancelledError() : error;
    } finally {
      this.#viewsRunning--;
    }
  }

  /** A change of resources takes effect once no view is using the old threads. */
  #poolForViews(): Pool {
    const wanted = Math.min(VIEW_THREADS, this.#options.resources().threads ?? VIEW_THREADS);
    const threads = threadsWithin(VIEW_MEMORY_SHARE * this.memoryBytes, wanted);
    if (this.#viewPool && (this.#viewPool.threads === threads || this.#viewsRunning > 0)) return this.#viewPool;
    void this.#viewPool?.close();
    return (this.#viewPool = createPool(threads));
  }

  async long<Result>(title: string, work: Work<Result>, { onProgress, onWarning }: CallOptions): Promise<Result> {
    this.refuseIfBusy();
    const { promise: ended, resolve: end } = Promise.withResolvers<void>();
    const long = { status: { title, label: 'Starting', fraction: 0 }, stop: new AbortController(), ended };
    const report = (progress: TimedProgress): void => {
      long.status = { title, ...progress };
      this.#announce(long.status);
      onProgress?.(progress);
    };
    this.#long = long;
    try {
      report(long.status);
      const { resources, pool } = this.#options;
      return await runJob(
        { ...resources(), pool, signal: long.stop.signal, onProgress: pacing(report), onWarning },
        work,
      );
    } finally {
      this.#long = undefined;
      this.#announce(null);
      end();
    }
  }

  refuseIfBusy(): void {
    if (this.#closed) throw new CancelledError();
    if (this.#long) throw new InputError(`"${this.#long.status.title}" is still running. Wait for it, or cancel it.`);
  }

  /** Settles once the long job, if there is one, has stopped and cleared up. */
  async cancel(): Promise<void> {
    this.#long?.stop.abort();
    await this.#long?.ended;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await this.cancel();
    await this.#viewPool?.close();
  }
}
