/** A synchronous unit of work that any thread can run. Its input and output survive structured cloning. */
export interface Task<Input, Output> {
  readonly name: string;
  run(input: Input): Output;
}

/** A task must also be listed in its layer's tasks.ts, where workers look it up by name. */
export function defineTask<Input, Output>(name: string, run: (input: Input) => Output): Task<Input, Output> {
  return { name, run };
}

export interface Progress {
  /** What is being done, in a few words. */
  readonly label: string;
  /** Share of the whole job that is done, from 0 to 1. */
  readonly fraction: number;
}

/** What long work is given to run with: threads, a memory bound, scratch space, progress and cancellation. */
export interface Job {
  readonly threads: number;
  /**
   * The bound for the whole process. Tiles must not be sized from it or from `threads`: results would vary with them.
   */
  readonly memoryBytes: number;
  /** What the bound leaves for tables with an entry per trace, once the process and its threads have theirs. */
  readonly tableBytes: number;
  /** True when long steps may go to other machines, each of which then takes a copy of the shared arrays. */
  readonly isOnCluster?: boolean;

  /**
   * Runs the task on every input in parallel, and hands the results to `take` in input order, so that sums do not
   * depend on the number of threads. Only a few results wait at a time. Fills this job's share of the progress bar.
   */
  each<Input, Output>(
    label: string,
    task: Task<Input, Output>,
    inputs: readonly Input[],
    take?: (output: Output, index: number) => void,
  ): Promise<void>;

  /** The same job, reporting into the part of this one's progress between two fractions. */
  part(from: number, to: number): Job;

  /**
   * The same job, for brief steps that are repeated thousands of times. Their tasks stay on this machine's threads, so
   * they may hand back shared arrays.
   */
  local(): Job;

  /** Names a new file that is deleted when the job ends, and warns first if `bytes` will not fit on its disk. */
  scratchFile(bytes: number): string;

  /** Tells the user of something now, without stopping. */
  warn(message: string): void;
}

/** Runs one task off the calling thread. */
export async function runTask<Input, Output>(
  job: Job,
  label: string,
  task: Task<Input, Output>,
  input: Input,
): Promise<Output> {
  const outputs: Output[] = [];
  await job.each(label, task, [input], (output) => outputs.push(output));
  return outputs[0];
}

export interface Span {
  readonly first: number;
  readonly count: number;
}

/** Cuts `total` items into near-equal spans of at most `largest`. */
export function spans(total: number, largest: number): Span[] {
  const parts = Math.ceil(total / Math.max(1, Math.floor(largest)));
  const edge = (part: number): number => Math.floor((part * total) / parts);
  return Array.from({ length: parts }, (_, part) => ({ first: edge(part), count: edge(part + 1) - edge(part) }));
}
