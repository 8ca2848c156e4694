import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { DEVIATION_FORMS } from './deviation.ts';
import { INTERPOLATIONS } from './step-interpolation.ts';

/**
 * At small offsets the deviation operator is 3/2 times the dip moveout that follows a real NMO, which moves events by
 * their time and not their depth. The regional dip scales it by cos^2, which is 2/3 at this angle in degrees. A
 * smaller one would move events too far, whatever their dip.
 */
export const NEUTRAL_DIP = 35;

const group = 'Partial migration';
const poststack = 'Poststack migration';

export const partialParameters = z.strictObject({
  operator: parameter(z.enum(['finite-difference', ...DEVIATION_FORMS]).default('finite-difference'), {
    label: 'Operator',
    description: 'The finite-difference scheme, or a form of the deviation operator to apply as a transfer function.',
    group,
  }),
  order: parameter(z.enum(['after-nmo', 'before-nmo']).default('after-nmo'), {
    label: 'Order',
    description: 'Whether the operator works on moveout-corrected sections, which is better at shallow depth.',
    group,
  }),
  interpolation: parameter(z.enum(INTERPOLATIONS).default('spline'), {
    label: 'Interpolation',
    description: 'How the finite-difference scheme resamples its depth steps from one time to the next.',
    group,
  }),
  regionalDip: parameter(z.number().min(0).max(90).default(0), {
    label: 'Regional dip',
    description:
      `The dip whose stacking velocity gives the offset angle. Up to ${NEUTRAL_DIP} the operator is true dip moveout; ` +
      'a larger one weakens it, and 90 turns it off.',
    unit: 'degrees',
    group,
  }),
  offsetStep: parameter(z.number().positive().optional(), {
    label: 'Substack width',
    description:
      'Range of offsets that are stacked into one section; by default two shot intervals, so that each section has ' +
      'every midpoint, or wider to keep to 24 sections.',
    unit: 'm',
    group,
  }),
  stretchMute: parameter(z.number().min(1).max(1000).default(100), {
    label: 'Stretch mute',
    description: 'The largest NMO stretch that is kept.',
    unit: '%',
    group,
  }),
  keepGathers: parameter(z.boolean().default(false), {
    label: 'Keep gathers',
    description: 'Keep the partially migrated CMP gathers.',
    group,
  }),
  poststack: parameter(z.boolean().default(true), {
    label: 'Migrate the stack',
    description: 'Finish with a poststack Kirchhoff migration.',
    whenOff: 'Stops at the stack, without the poststack Kirchhoff migration.',
    group: poststack,
  }),
  aperture: parameter(z.number().positive().optional(), {
    label: 'Aperture',
    description:
      'Greatest distance that the poststack migration moves energy; by default half the depth that the traces reach.',
    unit: 'm',
    group: poststack,
  }),
  dipLimit: parameter(z.number().min(5).max(90).default(70), {
    label: 'Dip limit',
    description: 'Steepest dip of the poststack migration. Weights fall off over its last quarter.',
    unit: 'degrees',
    group: poststack,
  }),
});
