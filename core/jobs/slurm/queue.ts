// Slurm's own commands. Every path and name reaches them as an argument, and the one script is constant.
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { CancelledError, InputError } from '../../base/errors.ts';
import type { CheckedResources } from '../resources.ts';
import { refusalOf, type Listing } from './reasons.ts';

const SCRIPT = '#!/bin/sh\nexec "$@"\n';
const CLEARING = { looks: 120, failures: 3, milliseconds: 250 };
/** Longer than Slurm's own time-outs and retries. */
const COMMAND_MS = 300_000;
/** Defaults that would hide our jobs from us, make sbatch wait for them, or send their errors elsewhere. */
const MISLEADING = /^(SQUEUE_|SCANCEL_|(SBATCH|SLURM)_CLUSTERS$|SBATCH_(WAIT|ERROR)$)/;

/** Gives what a command of Slurm's prints. A failure is an `InputError` with what it said. */
export type RunCommand = (program: string, words: readonly string[], signal?: AbortSignal) => Promise<string>;

export const runCommand: RunCommand = (program, words, signal) => {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !MISLEADING.test(name)));
  return new Promise((resolve, reject) => {
    execFile(program, words, { env, signal, timeout: COMMAND_MS }, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      if (signal?.aborted) return reject(new CancelledError());
      const fault =
        error.code === 'ENOENT'
          ? `There is no ${program} on PATH. Run on a machine that can submit to Slurm, or leave out --slurm.`
          : `${program} failed: ${error.killed ? 'it timed out' : stderr.trim() || error.message}`;
      reject(new InputError(fault));
    });
  });
};

/** This very build, where it can run as a script. The desktop app's cannot, so its nodes need the command installed. */
function usualCommand(): string[] {
  const script = join(import.meta.dirname, 'cli.js');
  return !process.versions.electron && existsSync(script) ? [process.execPath, script] : ['eomap'];
}

/** Megabytes that a job may use, and whether Slurm is asked for them. */
export interface JobMemory {
  readonly megabytes: number;
  readonly isAsked: boolean;
}

/**
 * The jobs of one step, which Slurm knows by a name of their own, even when sbatch did not live to give their number.
 */
export class Queue {
  readonly name = `eomap-${randomBytes(6).toString('hex')}`;
  readonly #folder: string;
  readonly #resources: CheckedResources;
  readonly #run: RunCommand;
  #mayHoldJobs = false;

  constructor(folder: string, resources: CheckedResources, run: RunCommand) {
    this.#folder = folder;
    this.#resources = resources;
    // All three commands must mean the same clusters, though only sbatch reads the first of these.
    const clusters = process.env.SBATCH_CLUSTERS || process.env.SLURM_CLUSTERS;
    this.#run = (program, words, signal) =>
      run(program, clusters ? [`--clusters=${clusters}`, ...words] : words, signal);
  }

  /** Slurm then shows the reason of one partition, though another may suit. */
  get hasSeveralPartitions(): boolean {
    return (this.#resources.slurmPartition ?? process.env.SBATCH_PARTITION ?? '').includes(',');
  }

  logOf(batch: number): string {
    return join(this.#folder, `${batch}.log`);
  }

  async submit(batches: readonly number[], memory: JobMemory, signal: AbortSignal): Promise<void> {
    const { slurmPartition, slurmAccount, slurmCpus, slurmMinutes, slurmCommand } = this.#resources;
    const options = {
      'job-name': this.name,
      array: batches.join(','),
      'cpus-per-task': slurmCpus,
      partition: slurmPartition,
      account: slurmAccount,
      mem: memory.isAsked && `${memory.megabytes}M`,
      time: slurmMinutes,
      // Slurm expands % in this one.
      output: join(this.#folder.replaceAll('%', '%%'), '%a.log'),
      'open-mode': 'append',
    };
    const flags = Object.entries(options).flatMap(([key, value]) => (value ? [`--${key}=${value}`] : []));
    const command = [...(slurmCommand ? [slurmCommand] : usualCommand()), 'slurm-batch', this.#folder];
    const limits = ['--threads', String(slurmCpus), '--memory', `${memory.megabytes}MB`];
    const script = join(this.#folder, 'batch.sh');
    await writeFile(script, SCRIPT);
    try {
      await this.#run('sbatch', [...flags, '--requeue', script, ...command, ...limits], signal);
      this.#mayHoldJobs = true;
    } catch (error) {
      this.#mayHoldJobs ||= !(error instanceof InputError) || refusalOf(error.message) === 'unanswered';
      throw error;
    }
  }

  /** The jobs that are waiting, running or requeued. */
  async list(signal?: AbortSignal): Promise<Listing[]> {
    const words = ['--noheader', '--all', '--array', `--name=${this.name}`, '--format=%K|%i|%T|%r'];
    // With --clusters, each cluster's name takes a line too.
    const rows = (await this.#run('squeue', words, signal)).matchAll(/^ *(\d+)\|(\S+)\|(\w+)\|(.*)$/gm);
    return Array.from(rows, ([, batch, id, state, reason]) => ({ batch: Number(batch), id, state, reason }));
  }

  /** Ends all its jobs, and waits until they have gone. */
  async clear(): Promise<void> {
    if (!this.#mayHoldJobs) return;
    for (let look = 0, failures = 0, isDue = true; look < CLEARING.looks; look++) {
      try {
        if (isDue) await this.#run('scancel', [`--name=${this.name}`]);
        const left = await this.list();
        if (left.length === 0) return;
        // An array may have been accepted only since the last scancel.
        isDue = left.some(({ state }) => state !== 'COMPLETING');
      } catch (error) {
        if (++failures >= CLEARING.failures) throw error;
      }
      await setTimeout(CLEARING.milliseconds);
    }
  }
}
