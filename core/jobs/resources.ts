import { z } from 'zod';
import { parameter } from '../base/parameters.ts';

const SIZE = /^(\d+(?:\.\d+)?)\s*(?:([mgt])i?b?)?$/i;
const BYTES_PER_UNIT: Record<string, number> = { m: 2 ** 20, g: 2 ** 30, t: 2 ** 40 };
const LEAST_MEMORY = 512 * 2 ** 20;

/** Bytes in a size such as "512MB" or "2G". A bare number is in GB. */
export function sizeInBytes(size: string): number {
  const [, amount, unit = 'g'] = SIZE.exec(size.trim()) ?? [];
  return Number(amount) * BYTES_PER_UNIT[unit.toLowerCase()];
}

const group = 'Resources';

export const resourceParameters = z.object({
  threads: parameter(z.int().min(1).max(256).optional(), {
    label: 'Threads',
    description: 'Worker threads; by default one per core, as far as the memory bound allows.',
    group,
  }),
  memory: parameter(
    z
      .string()
      .refine((size) => sizeInBytes(size) >= LEAST_MEMORY, 'give a size of 512MB or more, such as 800MB or 8GB')
      .default('2GB'),
    { label: 'Memory', description: 'Bound on the memory of the whole process, such as 512MB or 8GB.', group },
  ),
  scratch: parameter(z.string().optional(), {
    label: 'Scratch folder',
    description: "Folder for temporary files; by default the system's.",
    group,
  }),
});

export type Resources = z.input<typeof resourceParameters>;
