import type { z } from 'zod';
import type { Job } from '../../base/job.ts';
import type { Session } from './session.ts';

/** What a call's handler works with. */
export interface CallContext {
  /** The open project and its survey. */
  readonly session: Session;
  /** Runs work on the pool kept for views, which a solve never uses. It stops when the caller gives up on the call. */
  readonly viewJob: <Result>(work: (job: Job) => Promise<Result>) => Promise<Result>;
  /** Runs the one long job, with all the threads. Every window sees its progress, and only `cancel` stops it. */
  readonly longJob: <Result>(title: string, work: (job: Job) => Promise<Result>) => Promise<Result>;
  readonly warn: (message: string) => void;
}

export interface Call<Input extends z.ZodType = z.ZodType, Output = unknown> {
  readonly input: Input;
  handle(input: z.output<Input>, context: CallContext): Output | Promise<Output>;
}

/** Input and output are plain data, typed arrays included. A group of calls is listed in calls/index.ts. */
export function defineCall<Input extends z.ZodType, Output>(
  input: Input,
  handle: (input: z.output<Input>, context: CallContext) => Output | Promise<Output>,
): Call<Input, Output> {
  return { input, handle };
}
