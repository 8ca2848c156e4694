// One element of a job array: some of a step's tasks, run on a node. A step's folder holds
//   step        what all batches share          B.inputs   the inputs of batch B
//   T.output    the result of task T            B.done     what batch B changed in shared memory, or its refusal
//   T.writes    what task T wrote to files
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../base/errors.ts';
import type { Job } from '../../base/job.ts';
import { PRODUCT_VERSION } from '../../base/product.ts';
import { divertedTask } from '../task-registry.ts';
import { partialOf, readParcel, writeParcel } from './parcels.ts';
import { changesTo, loadBuffer, type Change, type StoredBuffer } from './shared-memory.ts';

export interface Step {
  readonly version: string;
  readonly task: string;
  /** Where relative paths start. */
  readonly directory: string;
  readonly buffers: readonly StoredBuffer[];
}

export interface BatchInputs {
  /** The number of its first task. */
  readonly first: number;
  readonly inputs: readonly unknown[];
}

/** A fault of the user's input would only come again, so it is an answer and not a failure. */
export type BatchResult = { readonly changes: ReadonlyMap<number, readonly Change[]> } | { readonly refusal: string };

/** It may be run again from the start at any time. */
export async function runBatch(job: Job, folder: string, batch: number): Promise<void> {
  const step = readParcel<Step>(join(folder, 'step'));
  if (step.version !== PRODUCT_VERSION) {
    throw new InputError(
      `This node runs version ${PRODUCT_VERSION}, and the job needs ${step.version}. Give --slurm-command.`,
    );
  }
  process.chdir(step.directory);
  const loaded = new Map<number, SharedArrayBuffer>();
  const { first, inputs } = readParcel<BatchInputs>(join(folder, `${batch}.inputs`), (index) => {
    if (!loaded.has(index)) loaded.set(index, loadBuffer(step.buffers[index]));
    return loaded.get(index)!;
  });
  const fileOf = (task: number, kind: string): string => join(folder, `${first + task}.${kind}`);
  let result: BatchResult;
  try {
    const tasks = inputs.map((input, k) => ({ name: step.task, input, path: partialOf(fileOf(k, 'writes')) }));
    await job.each(step.task, divertedTask, tasks, (reply, k) => {
      if (reply.writes > 0) renameSync(tasks[k].path, fileOf(k, 'writes'));
      writeParcel(fileOf(k, 'output'), reply);
    });
    result = {
      changes: new Map([...loaded].map(([index, buffer]) => [index, changesTo(step.buffers[index], buffer)])),
    };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    result = { refusal: error.message };
  }
  writeParcel(join(folder, `${batch}.done`), result);
}
