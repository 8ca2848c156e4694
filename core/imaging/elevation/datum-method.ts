import { InputError } from '../../base/errors.ts';
import { extent } from '../../base/numbers.ts';
import { elevationRange, usualDatum } from '../../mapping/plan.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import { constantVelocity } from '../../moveout/velocity-field.ts';
import type { Geometry } from '../../survey/survey.ts';
import { lengthened, requireLine } from '../line.ts';
import { defineImagingMethod } from '../method.ts';
import { datumRecords } from './datum-records.ts';
import { datumStack } from './datum-stack.ts';
import { datumParameters } from './parameters.ts';
import { checkDatum, surfaceVelocity } from '../../near-surface/datum/datum.ts';

export const datumMethod = defineImagingMethod({
  name: 'datum',
  title: 'Wave-equation datuming',
  summary: 'Move shot records or the stack up or down to a flat datum, by the wave equation.',
  parameters: datumParameters,
  fromGround: () => true,
  example: '--datum 100 --replacement-velocity 2200',

  async run({ job, source, velocity }, parameters) {
    const { survey } = source;
    requireLine(survey, 'Wave-equation datuming');
    refuseVerticalArray(survey);
    const stacked = extent(survey.offset)[1] < survey.bins.columnSpacing / 2;
    const move = parameters.move ?? (stacked ? 'stack' : 'stations');
    if (move === 'receivers' && parameters.datum !== undefined) {
      throw new InputError("--move receivers takes each source's elevation as the datum. Leave out --datum.");
    }
    const [lowest] = elevationRange(survey);
    const datum = parameters.datum ?? usualDatum(source);
    const replacementVelocity =
      parameters.replacementVelocity ??
      source.corrections?.level?.replacementVelocity ??
      surfaceVelocity(await velocity());
    checkDatum(survey, datum, replacementVelocity);
    const settings = {
      velocity: replacementVelocity,
      operator: parameters.operator,
      interval: source.time.interval,
      frequency: 1 / periodOf(source),
      maxAngle: (parameters.maxAngle * Math.PI) / 180,
    };
    const longer = lengthened(source, (2 * (datum - lowest)) / replacementVelocity);
    const derived = { move, replacementVelocity };
    if (move === 'receivers') return { image: await datumRecords(job, longer, settings), derived };
    const image =
      move === 'stations'
        ? await datumRecords(job, longer, settings, datum)
        : await datumStack(
            job,
            longer,
            stacked ? constantVelocity(replacementVelocity) : await velocity(),
            settings,
            datum,
          );
    return { image, derived: { ...derived, datum } };
  },
});

function refuseVerticalArray({ stations: { receiver } }: Geometry): void {
  const span = (values: Float64Array): number => extent(values)[1] - extent(values)[0];
  if (span(receiver.z) <= span(receiver.along)) return;
  throw new InputError('The receivers form a vertical array, which needs no datuming. Migrate the survey as it is.');
}
