import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { elevationParameters } from '../../near-surface/datum/parameters.ts';

const group = 'Datum';
const { datum, replacementVelocity } = elevationParameters.shape;

export const datumParameters = z.strictObject({
  move: parameter(z.enum(['stations', 'receivers', 'stack']).optional(), {
    label: 'Move',
    description:
      "What to move: sources and receivers to the datum, each record's receivers to the elevation of its source, or " +
      'the stack to the datum; by default the stations, or the stack where all offsets are zero.',
    group,
  }),
  operator: parameter(z.enum(['kirchhoff', 'continuation']).default('kirchhoff'), {
    label: 'Operator',
    description: 'The Kirchhoff integral, or downward continuation with a layer of zero velocity above the ground.',
    group,
  }),
  datum,
  replacementVelocity,
  maxAngle: parameter(z.number().min(10).max(85).default(70), {
    label: 'Steepest ray',
    description: 'The largest angle from the vertical that passes in full.',
    unit: 'degrees',
    group,
  }),
});
