import { InputError } from '../../base/errors.ts';
import type { CrsAttributes } from '../../moveout/crs/attributes.ts';
import { searchAttributes } from '../../moveout/crs/search.ts';
import { crsSettings, requireLine } from '../../moveout/crs/settings.ts';
import { crsTiles, type CrsTile } from '../../moveout/crs/supergathers.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import type { TraceSource } from '../../survey/traces/trace-source.ts';
import type { PassInput, PassPlanner, ReferenceMethod } from './method.ts';
import { planCrsReference } from '../references/crs.ts';
import { stackReach } from './cmp-pilot.ts';
import { passVelocities } from './mapping-velocity.ts';

interface Search {
  readonly source: TraceSource;
  readonly tiles: readonly CrsTile[];
  readonly attributes: CrsAttributes;
  readonly velocity: VelocityField;
}

async function search(input: PassInput): Promise<Search> {
  const { job, source, settings } = input;
  const { stacking: velocity } = await passVelocities({ ...input, job: job.part(0, 0.1) });
  const period = periodOf(source);
  const tiles = crsTiles(source, crsSettings(source.survey, velocity, period, settings), period);
  return { source, tiles, velocity, attributes: await searchAttributes(job.part(0.1, 1), source, tiles, velocity) };
}

/** A wider band always gets a new search: attributes found at low frequencies are too coarse for it. */
function createPlanner(): PassPlanner {
  let last: Search | undefined;
  return async (input) => {
    const { source, settings } = input;
    const { crsIteration, coherenceWeights = true } = settings;
    const kept = crsIteration !== 'search' && last?.source.highCut === source.highCut ? last : undefined;
    last = kept ?? (await search(input));
    const frozen = crsIteration === 'shift' ? kept?.source.corrections : undefined;
    const plan = planCrsReference(source, last.tiles, { attributes: last.attributes, coherenceWeights, frozen });
    return { plan, velocity: last.velocity };
  };
}

/** Residual statics by means of CRS attributes (Koglin and Ewig). */
export const crsMethod: ReferenceMethod = {
  label: 'CRS',
  hint: 'Uses common reflection surface stacks.',
  defaults(general, survey) {
    requireLine(survey);
    if (general.decomposition === 'summation') {
      throw new InputError(
        'Summation traces need one reference per trace, and CRS has one per supergather that the trace is in. ' +
          'Use --decomposition super-trace or picks.',
      );
    }
    return {
      crsSearch: 'initial',
      crsIteration: 'search',
      passes: 8,
      coherenceWeights: true,
      untapered: true,
      picker: 'lobe',
    };
  },
  reach: stackReach,
  holdsOwnTrace: true,
  createPlanner,
};
