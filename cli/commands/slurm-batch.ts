import { InputError } from '../../core/base/errors.ts';
import { runBatch } from '../../core/jobs/slurm/batch.ts';
import { defineCommand } from '../command.ts';

export default defineCommand({
  description:
    'Runs one batch of tasks on a node. A command that is given --slurm submits it: there is no need to type it.',
  operands: { '<folder>': 'The scratch folder of a step.' },
  flags: {},
  examples: ['eomap solve line.sgy --out total.csv --slurm'],

  async run({ job, operands }) {
    const batch = Number(process.env.SLURM_ARRAY_TASK_ID);
    if (!Number.isInteger(batch))
      throw new InputError('This runs inside a Slurm job array. Give --slurm to another command.');
    await runBatch(job, operands[0], batch);
    return undefined;
  },
});
