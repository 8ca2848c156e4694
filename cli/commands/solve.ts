import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { flagOf, parameter } from '../../core/base/parameters.ts';
import { nearSurfaceParameters } from '../../core/near-surface/parameters.ts';
import { NO_FLOW } from '../../core/processing/flow.ts';
import { staticsParameters } from '../../core/statics/settings/parameters.ts';
import { withEarlierDatum } from '../../core/workbench/solving/carried-edits.ts';
import { solveAll, solveAllInProject, type TotalRequest } from '../../core/workbench/solving/total-solve.ts';
import { defineCommand, typedValues } from '../command.ts';
import { INPUT_OPERANDS } from '../input.ts';
import { modelOutputs } from '../model-outputs.ts';
import { pickSourceParameters } from './first-breaks.ts';
import { runSolve, solveFlags } from './statics/run.ts';

const steps = z.strictObject({
  residual: parameter(z.boolean().default(true), {
    label: 'Residual statics',
    description: 'Solves residual statics last.',
    whenOff: 'Stops after the datum, refraction and timing statics.',
  }),
});

export default defineCommand({
  description:
    'Solves all statics of a raw survey: it picks first breaks, finds datum and refraction statics, corrects mistimed ' +
    'shots, designs a processing flow, and solves residual statics through it. A step that does not apply is skipped, with ' +
    'the reason. The table gives each part and the total. It needs no parameter.',
  operands: INPUT_OPERANDS,
  flags: {
    own: solveFlags.own,
    model: modelOutputs,
    table: solveFlags.table,
    steps,
    picks: pickSourceParameters,
    nearSurface: nearSurfaceParameters,
    velocity: solveFlags.velocity,
    // The traces reach the residual solve on the datum already.
    solve: staticsParameters.omit({ datum: true }),
    start: solveFlags.start,
    survey: solveFlags.survey,
  },
  examples: [
    'eomap solve line.sgy --out total.csv',
    'eomap solve line.sgy --project total.eomap --datum 420 --replacement-velocity 2400',
    'eomap solve line.sgy --floating --no-residual --out refraction.csv',
    'eomap solve line.sgy --near-surface tomography --out total.csv --model-out model.vtk',
  ],

  run(run) {
    const { flags, givenKeys } = run;
    const ownKeys = Object.keys({ ...flags.picks, ...flags.steps, ...nearSurfaceParameters.shape });
    const fixed = flags.own.resume && ownKeys.find((key) => givenKeys.includes(key));
    if (fixed) throw new InputError(`${flagOf(fixed)} cannot change a solve that is being resumed. Leave it out.`);
    const nearSurface = { ...flags.picks, parameters: typedValues(flags.nearSurface, givenKeys), table: flags.survey };
    const whole = (request: Omit<TotalRequest, 'nearSurface'>): TotalRequest => ({
      ...request,
      ...flags.steps,
      nearSurface,
    });
    return runSolve(run, {
      inputs: flags.picks.picks ? [flags.picks.picks] : [],
      model: flags.model,
      picks: flags.picks.picks,
      // With no project and no residual statics, nothing would use a flow.
      alone: (opened, request, start) =>
        solveAll(run.job, opened, whole(flags.steps.residual ? request : { ...request, flow: NO_FLOW }), start),
      inProject: (project, request, parent) =>
        solveAllInProject(run.job, project, withEarlierDatum(project, parent, whole(request)), parent),
    });
  },
});
