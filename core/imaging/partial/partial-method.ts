import { velocityRange } from '../../mapping/plan.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import { endTime } from '../../signal/time-axis.ts';
import { requireLine } from '../line.ts';
import { defineImagingMethod, type ImagingResult } from '../method.ts';
import { migrationVelocities } from '../migration/methods.ts';
import { defaultAperture, finelySampled } from '../migration/plan.ts';
import { NEUTRAL_DIP, partialParameters } from './parameters.ts';
import { partialStack } from './partial-stack.ts';
import { migrateStack } from './poststack.ts';
import { defaultOffsetStep } from './substacks.ts';

export const partialMethod = defineImagingMethod({
  name: 'partial',
  title: 'Partial migration',
  summary: 'Partially migrate common-offset sections so that dipping events stack, then migrate the stack.',
  parameters: partialParameters,
  finds: 'velocity',
  example: '--velocity 2500 --no-poststack --gathers gathers.sgy',

  async run(input, parameters): Promise<ImagingResult> {
    const { source } = input;
    requireLine(source.survey, 'Partial migration');
    const { field, job, found } = await migrationVelocities(input);
    const period = periodOf(source);
    const offsetStep = parameters.offsetStep ?? defaultOffsetStep(source);
    const { stack, gathers } = await partialStack(job.part(0, parameters.poststack ? 0.85 : 1), source, {
      ...parameters,
      velocity: field,
      frequency: 1 / period,
      afterNmo: parameters.order === 'after-nmo',
      regionalDip: (Math.max(parameters.regionalDip, NEUTRAL_DIP) * Math.PI) / 180,
      stretch: parameters.stretchMute / 100,
      offsetStep,
    });
    if (!parameters.poststack) return { ...found, image: stack, gathers, derived: { offsetStep } };

    const depth = (velocityRange(field)[1] * endTime(source.time)) / 2;
    const aperture = Math.min(
      parameters.aperture ?? defaultAperture(source.survey, depth),
      stack.layout.columns * stack.layout.spacing,
    );
    const settings = {
      velocity: field,
      aperture,
      dipLimit: parameters.dipLimit,
      fine: finelySampled(source, period).time,
    };
    return {
      ...found,
      image: await migrateStack(job.part(0.85, 1), stack, settings),
      gathers,
      derived: { offsetStep, aperture },
    };
  },
});
