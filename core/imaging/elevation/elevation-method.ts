import { InputError } from '../../base/errors.ts';
import { extent } from '../../base/numbers.ts';
import { elevationRange } from '../../mapping/plan.ts';
import { noCorrections, partOf } from '../../survey/corrections.ts';
import { is3d, type BySide, type Geometry, type Side } from '../../survey/survey.ts';
import type { Curve, Figure } from '../figure.ts';
import { lengthened, stackSection } from '../line.ts';
import { defineImagingMethod } from '../method.ts';
import { withDatumStatics } from '../../near-surface/datum/datum-statics.ts';
import { elevationParameters } from '../../near-surface/datum/parameters.ts';
import { groundElevations, surfaceVelocity } from '../../near-surface/datum/datum.ts';

export const elevationMethod = defineImagingMethod({
  name: 'elevation',
  title: 'Elevation statics',
  summary: 'Find elevation and uphole statics to a flat or floating datum, and stack with them.',
  parameters: elevationParameters,
  finds: 'statics',
  example: '--velocity 2500 --datum 100 --replacement-velocity 2200 --statics-out datum.csv',

  async run({ job, source, recorded, velocity }, parameters) {
    const { survey, details } = recorded;
    const before = source.corrections ?? noCorrections(survey);
    const field = await velocity();
    const known = before.level?.replacementVelocity;
    const replacementVelocity = parameters.replacementVelocity ?? known ?? surfaceVelocity(field);
    if (before.parts?.refraction && replacementVelocity !== known) {
      throw new InputError(
        `These refraction statics were made with a replacement velocity of ${known} m/s. Leave out ` +
          '--replacement-velocity, or give it to "eomap solve".',
      );
    }
    if (elevationRange(survey).every((elevation) => elevation === 0)) {
      job.warn('Every station has an elevation of 0. Give elevations in the trace headers, SPS or a station table.');
    }
    const corrections = await withDatumStatics(job.part(0, 0.1), recorded, before, {
      ...parameters,
      replacementVelocity,
    });
    const [statics, { elevation: datum, smoothing }] = [partOf(corrections, 'datum'), corrections.level!];
    const longest = extent(statics.source)[1] + extent(statics.receiver)[1];
    const stack = await stackSection(job.part(0.1, 1), lengthened({ ...source, corrections }, longest), {
      velocity: field,
    });
    return {
      image: { ...stack, name: 'Stack with elevation statics', datum },
      corrections,
      derived: { ...(datum === undefined ? { smoothing: smoothing! } : { datum }), replacementVelocity },
      figures: is3d(survey) ? [] : profiles(survey, groundElevations(survey, details), corrections.datum!, statics),
    };
  },
});

type PerStation = BySide<Float64Array>;

function profiles({ stations }: Geometry, ground: PerStation, datum: PerStation, statics: PerStation): Figure[] {
  const curve = (name: string, side: Side, values: Float64Array, scale = 1): Curve => {
    const { along } = stations[side];
    const order = [...along.keys()].sort((a, b) => along[a] - along[b]);
    return { name, x: order.map((station) => along[station]), y: order.map((station) => scale * values[station]) };
  };
  const x = { label: 'Distance along the line (m)' };
  return [
    {
      title: 'Surface and datum',
      caption: 'Vertical statics serve while the datum stays within a few trace intervals of the surface.',
      x,
      y: { label: 'Elevation (m)' },
      curves: [
        curve('Surface', 'receiver', ground.receiver),
        curve('Sources', 'source', stations.source.z),
        curve('Datum', 'receiver', datum.receiver),
      ],
    },
    {
      title: 'Elevation statics',
      caption: "The time that is added to each station's traces.",
      x,
      y: { label: 'Static (ms)' },
      curves: [
        curve('Receivers', 'receiver', statics.receiver, 1000),
        curve('Sources', 'source', statics.source, 1000),
      ],
    },
  ];
}
