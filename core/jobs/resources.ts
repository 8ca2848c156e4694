import { availableParallelism, totalmem } from 'node:os';
import { z } from 'zod';
import { parameter } from '../base/parameters.ts';

const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([mgt])i?b?)?$/i;
const BYTES_PER_UNIT: Record<string, number> = { m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };
const LEAST_MEMORY = 512 * 2 ** 20;
const USUAL_MEMORY = 2 * 2 ** 30;

/** Bytes in a size such as "512MB" or "2G". A bare number is in GB. */
export function sizeInBytes(size: string): number {
  const [, amount, unit = 'g'] = SIZE.exec(size.trim()) ?? [];
  return Number(amount) * BYTES_PER_UNIT[unit.toLowerCase()];
}

/** Enough to keep every core at work, as far as the machine, or the job's share of it, allows. */
export function memoryBound({ memory }: Resources): number {
  if (memory !== undefined) return sizeInBytes(memory);
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  return Math.max(USUAL_MEMORY, Math.min(available / 2, availableParallelism() * LEAST_MEMORY));
}

const size = z
  .string()
  .refine((text) => sizeInBytes(text) >= LEAST_MEMORY, 'give a size of 512MB or more, such as 800MB or 8GB');

const slurm = {
  slurm: parameter(z.boolean().optional(), {
    label: 'Run on Slurm',
    description: 'Sends long steps out as job arrays. The nodes must see the survey and the scratch folder.',
    group: 'Slurm',
  }),
  slurmPartition: parameter(z.string().optional(), {
    label: 'Partition',
    description: "By default the cluster's.",
    group: 'Slurm',
  }),
  slurmAccount: parameter(z.string().optional(), {
    label: 'Account',
    description: 'To charge; by default yours.',
    group: 'Slurm',
  }),
  slurmJobs: parameter(z.int().min(1).max(1000).default(16), {
    label: 'Jobs',
    description: 'The most jobs that a step is cut into.',
    group: 'Slurm',
  }),
  slurmCpus: parameter(z.int().min(1).max(256).default(1), {
    label: 'Cores a job',
    description: 'Cores for each job.',
    group: 'Slurm',
  }),
  slurmMemory: parameter(size.optional(), {
    label: 'Memory a job',
    description: 'To ask for each job, such as 16GB; by default what its tables and cores need.',
    group: 'Slurm',
  }),
  slurmMinutes: parameter(z.int().min(1).optional(), {
    label: 'Minutes a job',
    description: "Time limit of each job; by default the partition's.",
    group: 'Slurm',
  }),
  slurmLeastSeconds: parameter(z.number().min(0).default(30), {
    label: 'Least seconds',
    description: 'A step stays on this machine if its first tasks show that it will take less than this.',
    group: 'Slurm',
  }),
  slurmCommand: parameter(z.string().optional(), {
    label: 'Command on the nodes',
    description: 'Path of the eomap command there; by default this very one, or for the desktop app the one on PATH.',
    group: 'Slurm',
  }),
};

const group = 'Resources';

export const resourceParameters = z.object({
  threads: parameter(z.int().min(1).max(256).optional(), {
    label: 'Threads',
    description: 'Worker threads; by default one per core, as far as the memory bound allows.',
    group,
  }),
  memory: parameter(size.optional(), {
    label: 'Memory',
    description:
      "Bound on the memory of the whole process, such as 512MB or 8GB; by default 512MB a core, from 2GB up to half the machine's.",
    group,
  }),
  scratch: parameter(z.string().optional(), {
    label: 'Scratch folder',
    description: "Folder for temporary files; by default the system's, or with --slurm the current one.",
    group,
  }),
  ...slurm,
});

export type Resources = z.input<typeof resourceParameters>;
export type CheckedResources = z.output<typeof resourceParameters>;
