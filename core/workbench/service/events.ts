// What the service tells its clients while it works.
import type { Progress } from '../../base/job.ts';

export interface TimedProgress extends Progress {
  /** Absent until the pace can be judged. */
  readonly secondsLeft?: number;
}

/** The title of a solve's job. */
export const SOLVING = 'Solving';

export interface RunningJob extends TimedProgress {
  readonly title: string;
}

export type WorkbenchEvent =
  /** The long job has started, moved on, or with null ended. A new subscriber gets one at once. */
  | { readonly type: 'job'; readonly job: RunningJob | null }
  /** Another project is open, or none, or something in it has changed: call `project` again. */
  | { readonly type: 'project' };

export interface CallOptions {
  /** Gives up on the call. Work for a view stops; a long job goes on until `cancel`. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: TimedProgress) => void;
  readonly onWarning?: (message: string) => void;
}
