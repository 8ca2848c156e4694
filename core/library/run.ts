import type { Job, Progress } from '../base/job.ts';
import type { Resources } from '../jobs/resources.ts';
import { runJob } from '../jobs/run-job.ts';

export interface RunOptions extends Resources {
  /** Aborting it rejects the call with a `CancelledError`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
  /** By default warnings go to `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
}

export function warnerOf({ onWarning }: RunOptions): (message: string) => void {
  return onWarning ?? ((message) => process.emitWarning(message));
}

export function withJob<Result>(run: RunOptions, work: (job: Job) => Promise<Result>): Promise<Result> {
  return runJob({ ...run, onWarning: warnerOf(run) }, work);
}
