import { runTask } from '../../base/job.ts';
import { extent } from '../../base/numbers.ts';
import { elevationRange } from '../../mapping/plan.ts';
import { copyCorrections, noCorrections } from '../../survey/corrections.ts';
import { is3d, SIDES, type BySide, type Geometry, type Side } from '../../survey/survey.ts';
import type { Curve, Figure } from '../figure.ts';
import { lengthened, stackSection } from '../line.ts';
import { defineImagingMethod } from '../method.ts';
import { elevationStaticsTask } from '../../near-surface/datum/elevation-statics.ts';
import { elevationParameters } from '../../near-surface/datum/parameters.ts';
import { checkDatum, datumOf, groundElevations, surfaceVelocity } from '../../near-surface/datum/datum.ts';

export const elevationMethod = defineImagingMethod({
  name: 'elevation',
  title: 'Elevation statics',
  summary: 'Find elevation and uphole statics to a flat or floating datum, and stack with them.',
  parameters: elevationParameters,
  finds: 'statics',
  example: '--velocity 2500 --datum 100 --replacement-velocity 2200 --statics-out datum.csv',

  async run({ job, source, details, velocity }, parameters) {
    const { survey } = source;
    const datum = datumOf(survey, details, parameters);
    const field = await velocity();
    const replacementVelocity = parameters.replacementVelocity ?? surfaceVelocity(field);
    if (datum.derived.datum !== undefined) checkDatum(survey, datum.derived.datum, replacementVelocity);
    if (elevationRange(survey).every((elevation) => elevation === 0)) {
      job.warn('Every station has an elevation of 0. Give elevations in the trace headers, SPS or a station table.');
    }
    const statics = await runTask(job.part(0, 0.1), 'Finding elevation statics', elevationStaticsTask, {
      geometry: survey,
      datum: datum.elevations,
      velocity: replacementVelocity,
      upholes: parameters.upholes ? details.source : undefined,
    });
    const corrections = { ...copyCorrections(source.corrections ?? noCorrections(survey)), datum: datum.elevations };
    for (const side of SIDES) statics[side].forEach((value, station) => (corrections.statics[side][station] += value));

    const longest = extent(statics.source)[1] + extent(statics.receiver)[1];
    const stack = await stackSection(job.part(0.1, 1), lengthened({ ...source, corrections }, longest), {
      velocity: field,
    });
    return {
      image: { ...stack, name: 'Stack with elevation statics', datum: datum.derived.datum },
      corrections,
      derived: { ...datum.derived, replacementVelocity },
      figures: is3d(survey) ? [] : profiles(survey, groundElevations(survey, details), datum.elevations, statics),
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
