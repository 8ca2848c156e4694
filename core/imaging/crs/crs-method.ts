import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { crsFields } from '../../moveout/crs/parameters.ts';
import { crsSettings, requireLine } from '../../moveout/crs/settings.ts';
import { apertureBins } from '../../moveout/crs/supergathers.ts';
import { stretchMuteField } from '../../moveout/parameters.ts';
import { periodOf } from '../../moveout/pick-velocities.ts';
import { defineImagingMethod } from '../method.ts';
import { crsStack } from './crs-stack.ts';

const group = 'CRS';

export const crsImagingMethod = defineImagingMethod({
  name: 'crs',
  title: 'CRS stack',
  summary: 'Common reflection surface stack of a 2D line, with its coherence and attribute sections.',
  example: '--gathers supergathers.sgy',
  parameters: z.strictObject({
    ...crsFields({ group }),
    stretchMute: stretchMuteField({ group }),
    keepGathers: parameter(z.boolean().default(false), {
      label: 'Keep gathers',
      description: 'Keeps the moveout-corrected supergathers as well as the stack.',
      group,
    }),
    gatherStep: parameter(z.int().min(1).optional(), {
      label: 'Gather step',
      description: 'Bins between the supergathers that are kept; by default the width of the aperture.',
      group,
    }),
  }),
  async run({ job, source, velocity }, parameters) {
    const { survey } = source;
    requireLine(survey);
    const [field, period] = [await velocity(), periodOf(source)];
    const settings = crsSettings(survey, field, period, parameters);
    const { keepGathers, gatherStep = 2 * apertureBins(survey, settings) } = parameters;
    const options = { settings, velocity: field, period, gatherStep: keepGathers ? gatherStep : undefined };
    const { sections, kept } = await crsStack(job, source, options);
    const { stack, ...attributes } = sections;
    return {
      image: stack,
      attributes: Object.values(attributes),
      gathers: kept?.section,
      derived: { ...settings, gatherStep },
    };
  },
});
