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

export default function answer({ name, input, memoryBytes }: TaskCall): TaskReply {
  processBound.bytes = memoryBytes;
  limitGarbage();
  try {
    return { output: taskNamed(name).run(input) };
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    return { error: error as Error, fromInput: error instanceof InputError, code };
  }
}
