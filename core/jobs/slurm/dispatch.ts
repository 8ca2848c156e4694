// Keeps every unfinished batch of a step in Slurm's queue, through whatever befalls the jobs or the controller.
import { readFileSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { duration } from '../../base/wording.ts';
import type { JobMemory, Queue } from './queue.ts';
import { canNeverStart, describeJobs, isHeld, refusalOf, type Listing } from './reasons.ts';

const MOST_ATTEMPTS = 3;
const LOG_LINES = 20;

/** How many seconds each state may last before the user is told of it, or the step is given up. */
export const PATIENCE = { pending: 60, held: 600, stalled: 3600 };

function endOfLog(path: string): string {
  try {
    return `Its log ends:\n${readFileSync(path, 'utf8').trimEnd().split('\n').slice(-LOG_LINES).join('\n')}`;
  } catch {
    return 'It left no log, so the nodes may not see the scratch folder: give --scratch on a shared file system.';
  }
}

interface Sending {
  /** Times that sbatch has accepted it. */
  attempts: number;
  /** `unsure` after an sbatch that gave no answer. */
  state: 'unsent' | 'unsure' | 'sent';
  /** Not in the queue at the last look. */
  isMissing?: boolean;
}

export interface Dispatching {
  readonly label: string;
  readonly batches: number;
  readonly memory: JobMemory;
  /** True when the memory is our own estimate, and so may be left out where Slurm does not share out memory. */
  readonly isEstimate: boolean;
  readonly signal: AbortSignal;
  readonly warn: (message: string) => void;
  readonly patience: typeof PATIENCE;
}

export class Dispatcher {
  /** The jobs at the last look, in words. */
  status = '';
  readonly #queue: Queue;
  readonly #step: Dispatching;
  readonly #batches: Sending[];
  /** When each unwelcome state began, in seconds. */
  readonly #since = new Map<keyof typeof PATIENCE, number>();
  readonly #told = new Set<string>();
  #memory: JobMemory;
  #atOnce: number;

  constructor(queue: Queue, step: Dispatching) {
    [this.#queue, this.#step, this.#memory, this.#atOnce] = [queue, step, step.memory, step.batches];
    this.#batches = Array.from({ length: step.batches }, () => ({ attempts: 0, state: 'unsent' }));
  }

  get memory(): JobMemory {
    return this.#memory;
  }

  /** Results still arrive, so the step has not stalled, whatever the controller says. */
  noteProgress(): void {
    this.#since.delete('stalled');
  }

  /** Looks at the queue, and sends out the batches that are neither in it nor done. */
  async look(isDone: (batch: number) => boolean): Promise<void> {
    if (this.#batches.some(({ state }) => state !== 'unsent')) {
      let jobs: Listing[];
      try {
        jobs = (await this.#queue.list(this.#step.signal)).filter(({ batch }) => !isDone(batch));
      } catch (error) {
        return this.#bear(error, 'Slurm does not answer. The jobs run on, and it will be asked again.');
      }
      if (jobs.length > 0) this.noteProgress();
      this.#judge(jobs);
      this.#findLost(new Set(jobs.map(({ batch }) => batch)), isDone);
    }
    await this.#send([...this.#batches.keys()].filter((k) => this.#batches[k].state === 'unsent' && !isDone(k)));
  }

  #outlasts(state: keyof typeof PATIENCE, holds = true): boolean {
    const now = performance.now() / 1000;
    if (!holds) this.#since.delete(state);
    else if (!this.#since.has(state)) this.#since.set(state, now);
    return holds && now - this.#since.get(state)! >= this.#step.patience[state];
  }

  #tell(message: string): void {
    if (!this.#told.has(message)) this.#step.warn(message);
    this.#told.add(message);
  }

  /** Puts up with a failing command until nothing has moved for too long. */
  #bear(error: unknown, words: string): void {
    if (!(error instanceof InputError)) throw error;
    if (this.#outlasts('stalled')) {
      const { label, patience } = this.#step;
      throw new InputError(`"${label}" has made no headway for ${duration(patience.stalled)}. ${error.message}`);
    }
    this.#tell(`${words} ${error.message}`);
  }

  #judge(jobs: readonly Listing[]): void {
    const { label, patience } = this.#step;
    this.status = describeJobs(jobs);
    const named = ({ id, state, reason }: Listing): string => `Slurm job ${id} of "${label}" is ${state} (${reason})`;
    const [hopeless, held] = [jobs.find(canNeverStart), jobs.find(isHeld)];
    if (hopeless && !this.#queue.hasSeveralPartitions) {
      throw new InputError(
        `${named(hopeless)}, and can never start. Change --slurm-partition, --slurm-account, --slurm-minutes, ` +
          '--slurm-cpus or --slurm-memory to suit.',
      );
    }
    if (this.#outlasts('held', held !== undefined))
      throw new InputError(`${named(held!)}, and was not released. Ask why it was held, and run again.`);
    if (held)
      this.#tell(`${named(held)}. Run "scontrol release ${held.id}" within ${duration(patience.held)}, or this stops.`);
    const isWaiting = !held && jobs.length > 0 && jobs.every(({ state }) => state !== 'RUNNING');
    if (this.#outlasts('pending', isWaiting)) this.#tell(`"${label}" is waiting for Slurm: ${this.status}.`);
  }

  #findLost(queued: ReadonlySet<number>, isDone: (batch: number) => boolean): void {
    const { label, warn } = this.#step;
    const lost: number[] = [];
    for (const [k, batch] of this.#batches.entries()) {
      if (queued.has(k) && batch.state !== 'sent') [batch.state, batch.attempts] = ['sent', batch.attempts + 1];
      // A file can reach this machine some time after its job has ended, so a batch must be missed twice.
      const wasMissing = batch.isMissing;
      batch.isMissing = batch.state !== 'unsent' && !queued.has(k) && !isDone(k);
      if (!batch.isMissing || !wasMissing) continue;
      if (batch.attempts >= MOST_ATTEMPTS) {
        const log = endOfLog(this.#queue.logOf(k));
        throw new InputError(`Slurm job ${k} of "${label}" failed ${MOST_ATTEMPTS} times. ${log}`);
      }
      if (batch.state === 'sent') lost.push(k);
      [batch.state, batch.isMissing] = ['unsent', false];
    }
    if (lost.length > 0) warn(`Slurm job ${lost.join(', ')} of "${label}" ended with no result, and is run again.`);
  }

  async #send(unsent: number[]): Promise<void> {
    while (unsent.length > 0) {
      const some = unsent.slice(0, this.#atOnce);
      try {
        await this.#queue.submit(some, this.#memory, this.#step.signal);
      } catch (error) {
        const refusal = error instanceof InputError ? refusalOf(error.message) : 'final';
        if (refusal === 'memory' && this.#step.isEstimate && this.#memory.isAsked) {
          this.#memory = { ...this.#memory, isAsked: false };
          this.#tell(`Slurm has no node with ${this.#memory.megabytes} MB to give, so the jobs ask for no memory.`);
          continue;
        }
        if (refusal === 'unanswered') {
          for (const k of some) this.#batches[k].state = 'unsure';
          return this.#bear(error, 'Slurm did not answer. The jobs are sent again unless they appear in the queue.');
        }
        if (refusal !== 'full') throw error;
        // An array that is larger than the limit would never be taken.
        this.#atOnce = Math.ceil(some.length / 2);
        if (some.length > 1) continue;
        return this.#bear(error, 'Slurm takes no more jobs for now. The rest are sent as it has room.');
      }
      for (const k of unsent.splice(0, some.length))
        this.#batches[k] = { state: 'sent', attempts: this.#batches[k].attempts + 1 };
      this.noteProgress();
    }
  }
}
