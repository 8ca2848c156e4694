import { z } from 'zod';
import type { Job } from '../core/base/job.ts';
import { parameter } from '../core/base/parameters.ts';
import type { VelocityField } from '../core/moveout/velocity-field.ts';
import { velocityTableParameters } from '../core/survey/tables/parameters.ts';
import { savedPicks, chosenVelocity } from '../core/workbench/solving/velocity-choice.ts';
import type { Input } from './input.ts';

export const velocityParameters = z.object({
  velocity: parameter(z.union([z.number(), z.string()]).optional(), {
    label: 'Velocity',
    description: 'Rms velocities: a constant, a file, or "picks" for those saved in the project. None are needed.',
    unit: 'm/s',
    file: true,
  }),
  ...velocityTableParameters.shape,
});

export interface GivenVelocity {
  readonly velocity?: VelocityField;
  /** What no output may overwrite: the input's files, and the table of velocities. */
  readonly inputs: readonly string[];
}

export function givenVelocity(job: Job, input: Input, flags: z.output<typeof velocityParameters>): GivenVelocity {
  const { velocity: choice, ...table } = flags;
  return {
    velocity: chosenVelocity(
      choice,
      input.opened,
      input.project,
      { ...table, warn: (message) => job.warn(message) },
      input.corrections,
    ),
    inputs: typeof choice === 'string' ? [...input.files, choice] : input.files,
  };
}

/** For want of --velocity: the project's picks, or else the iteration's velocities. */
export function savedVelocity(job: Job, { project, iteration, corrections }: Input): VelocityField | undefined {
  return savedPicks(project, corrections, (message) => job.warn(message)) ?? iteration?.velocity;
}
