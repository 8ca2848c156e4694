// The entry point of every worker thread.
import { InputError } from '../base/errors.ts';
import { limitGarbage, processBound } from '../base/garbage.ts';
import { taskNamed } from './task-registry.ts';

export interface TaskCall {
  readonly name: string;
  readonly input: unknown;
  readonly memoryBytes: number;
}

/** Structured cloning drops an error's class and code, so those travel beside the message. */
export type TaskReply =
  { readonly output: unknown } | { readonly error: Error; readonly fromInput: boolean; readonly code?: string };

/** Asking for the process's size takes as long as a brief task does. */
const GARBAGE_CHECK_MS = 10;
let checkedAt = -Infinity;

export default function answer({ name, input, memoryBytes }: TaskCall): TaskReply {
  processBound.bytes = memoryBytes;
  if (performance.now() - checkedAt > GARBAGE_CHECK_MS) {
    checkedAt = performance.now();
    limitGarbage();
  }
  try {
    return { output: taskNamed(name).run(input) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { error: error as Error, fromInput: error instanceof InputError, code };
  }
}
