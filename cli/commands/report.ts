import { z } from 'zod';
import { parameter } from '../../core/base/parameters.ts';
import { exportIteration } from '../../core/workbench/exports.ts';
import { defineCommand } from '../command.ts';
import { iterationParameter, openProject, PROJECT_OPERAND } from '../input.ts';

const own = z.strictObject({
  out: parameter(z.string(), { label: 'Output', description: 'HTML file to write.', file: true }),
  iteration: iterationParameter,
});

export default defineCommand({
  description:
    "Writes one self-contained HTML page about an iteration: its verdict, the statics' profiles or maps and " +
    'histograms, the flow, stacks before and after, velocities, images, flagged stations, stages and parameters.',
  operands: PROJECT_OPERAND,
  flags: { own },
  examples: ['eomap report solved.eomap --out report.html'],
  async run({ operands: [path], flags, job }) {
    using project = await openProject(job, path, 'read');
    const iteration = project.iterations.find(flags.own.iteration);
    const files = await exportIteration(job, project, iteration, 'report', flags.own.out);
    return { json: { iteration, files }, text: `Wrote the report of iteration ${iteration} to ${files[0]}.` };
  },
});
