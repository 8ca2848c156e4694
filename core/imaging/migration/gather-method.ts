import type { Job } from '../../base/job.ts';
import { gatherChoices } from '../../mapping/csp-gather.ts';
import type { CspGrid } from '../../mapping/places.ts';
import { needsVelocity, planMapping } from '../../mapping/plan.ts';
import type { TimeMapping } from '../../mapping/time-relations.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { defineImagingMethod } from '../method.ts';
import { derivedFrom, forWave, startingVelocity, type VelocityInput } from './choices.ts';
import { sensitivityFigures } from './figures.ts';
import { formGatherSection } from './migrate.ts';
import { cspParameters, type CspParameters } from './parameters.ts';
import { imageGrid } from './plan.ts';

/** Which gathers the parameters ask for. The inverse mapping of a file of them asks the same. */
export async function planGathers(
  job: Job,
  given: VelocityInput,
  parameters: CspParameters,
): Promise<{ mapping: TimeMapping; grid: CspGrid; velocity?: VelocityField }> {
  const { input, gamma } = forWave(given, parameters);
  const { source, velocityGiven } = input;
  const choices = gatherChoices(source, velocityGiven, { ...parameters, gamma });
  const velocity =
    velocityGiven || needsVelocity(choices) ? await startingVelocity(job, input, choices.gamma) : undefined;
  const mapping = planMapping(source, choices, velocity);
  return { mapping, grid: imageGrid(source, choices.gamma, parameters.spacing), velocity };
}

export const cspMethod = defineImagingMethod({
  name: 'csp',
  title: 'CSP gathers',
  summary: 'Form common scatterpoint gathers by equivalent offset mapping.',
  parameters: cspParameters,
  example: '--aperture 500 --spacing 100',
  async run(input, parameters) {
    const { job, source } = input;
    const { mapping, grid, velocity } = await planGathers(job.part(0, 0.1), input, parameters);
    return {
      image: await formGatherSection(job.part(0.1, 1), source, mapping, grid),
      figures: velocity && sensitivityFigures(source, { ...mapping, velocity, period: periodOf(source) }),
      derived: { ...derivedFrom(mapping), spacing: grid.columnSpacing },
    };
  },
});
