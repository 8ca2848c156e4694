// Slurm's own commands. Every path and name reaches them as an argument, and the one script is constant.
import { execFile } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { InputError } from '../../base/errors.ts';
import { sizeInBytes, type CheckedResources } from '../resources.ts';

const SCRIPT = '#!/bin/sh\nexec "$@"\n';
const CLEARING = { looks: 120, milliseconds: 250 };

function run(program: string, words: readonly string[]): Promise<string> {
  return new Promise((resolve, reject) => {
    execFile(program, words, (error, stdout, stderr) => {
      if (!error) return resolve(stdout);
      const fault =
        error.code === 'ENOENT'
          ? `There is no ${program} on PATH. Run on a machine that can submit to Slurm, or leave out --slurm.`
          : `${program} failed: ${stderr.trim() || error.message}`;
      reject(new InputError(fault));
    });
  });
}

/** This very build, where it can run as a script. The desktop app's cannot, so its nodes need the command installed. */
function usualCommand(): string[] {
  const script = join(import.meta.dirname, 'cli.js');
  return !process.versions.electron && existsSync(script) ? [process.execPath, script] : ['eomap'];
}

/** The jobs of one step, which Slurm knows by a name of their own. */
export class Queue {
  readonly #name = `eomap-${randomBytes(6).toString('hex')}`;
  readonly #folder: string;
  readonly #resources: CheckedResources;

  constructor(folder: string, resources: CheckedResources) {
    this.#folder = folder;
    this.#resources = resources;
  }

  logOf(batch: number): string {
    return join(this.#folder, `${batch}.log`);
  }

  async submit(batches: readonly number[]): Promise<void> {
    const { slurmPartition, slurmAccount, slurmCpus, slurmMemory, slurmMinutes, slurmCommand } = this.#resources;
    const options = {
      'job-name': this.#name,
      array: batches.join(','),
      'cpus-per-task': slurmCpus,
      partition: slurmPartition,
      account: slurmAccount,
      mem: slurmMemory && `${Math.ceil(sizeInBytes(slurmMemory) / 2 ** 20)}M`,
      time: slurmMinutes,
      // Slurm expands % in this one.
      output: join(this.#folder.replaceAll('%', '%%'), '%a.log'),
      'open-mode': 'append',
    };
    const flags = Object.entries(options).flatMap(([key, value]) => (value ? [`--${key}=${value}`] : []));
    const command = [...(slurmCommand ? [slurmCommand] : usualCommand()), 'slurm-batch', this.#folder];
    const limits = ['--threads', String(slurmCpus), '--memory', slurmMemory ?? `${Math.max(2, slurmCpus)}GB`];
    const script = join(this.#folder, 'batch.sh');
    await writeFile(script, SCRIPT);
    await run('sbatch', [...flags, '--requeue', script, ...command, ...limits]);
  }

  /** The batches that are waiting, running or requeued. */
  async active(): Promise<Set<number>> {
    const listed = await run('squeue', ['--noheader', '--all', '--array', `--name=${this.#name}`, '--format=%K']);
    return new Set(
      listed
        .split('\n')
        .filter((line) => line.trim())
        .map(Number),
    );
  }

  /** Ends all its jobs, and waits until none can still be writing. */
  async clear(): Promise<void> {
    await run('scancel', [`--name=${this.#name}`]);
    for (let look = 0; look < CLEARING.looks && (await this.active()).size > 0; look++)
      await setTimeout(CLEARING.milliseconds);
  }
}
