import { solveAlone, solveInProject, warnIfRaw } from '../../core/workbench/solving/residual-solve.ts';
import { defineCommand } from '../command.ts';
import { INPUT_OPERANDS } from '../input.ts';
import { runSolve, solveFlags } from './statics/run.ts';

export default defineCommand({
  description:
    'Solves surface-consistent residual statics alone: for a raw survey, use "eomap solve". ' +
    'Every parameter has a default that is derived from the survey. A ' +
    "static is the correction added to a trace's times, and includes any starting statics. In a project, each stage " +
    'is saved as it finishes, and the solve becomes a new iteration.',
  operands: INPUT_OPERANDS,
  flags: solveFlags,
  examples: [
    'eomap statics line.sgy --out statics.csv',
    'eomap statics line.sgy --project solved.eomap --max-static 30',
    'eomap statics solved.eomap --from latest --method stack-power --name Polished',
    'eomap statics line.sgy --wave ps --gamma 2 --source-statics statics.csv --out ps.csv',
  ],
  run: (run) =>
    runSolve(run, {
      inputs: [],
      async alone(opened, request, start) {
        await warnIfRaw(run.job, opened, start);
        return solveAlone(run.job, opened, request, start);
      },
      async inProject(project, request, parent) {
        await warnIfRaw(run.job, project.opened, project.iterations.get(parent).corrections);
        return solveInProject(run.job, project, { ...request, parent });
      },
    }),
});
