import { z } from 'zod';
import { parameter } from '../../base/parameters.ts';
import { crsFields } from '../../moveout/crs/parameters.ts';
import { stretchMuteField } from '../../moveout/parameters.ts';

const pilotMethods = ['stack-power', 'correlation'];
const inFx = { group: 'F-x prediction', methods: ['fx', 'eomap'] };
const inCrs = { group: 'CRS', methods: ['crs'] };

/** The parameters of the methods that rest on moveout or on prediction. */
export const moveoutMethodFields = {
  stretchMute: stretchMuteField({ group: 'Moveout', methods: [...pilotMethods, 'crs'] }),
  pilotMix: parameter(z.int().min(0).max(10).optional(), {
    label: 'Pilot mix',
    description:
      'Bins each way that are mixed into a pilot, which ties odd and even stations together; by default 1, or up to 3 where fold is low.',
    group: 'Moveout',
    methods: pilotMethods,
  }),
  fxFilter: parameter(z.boolean().optional(), {
    label: 'Filter the reference',
    description: 'Passes the reference traces through f-x prediction in common-offset sections. 2D only.',
    ...inFx,
    methods: ['eomap'],
  }),
  fxLength: parameter(z.int().min(1).max(16).optional(), {
    label: 'Prediction length',
    description: 'Traces on each side that a trace is predicted from; 4 by default.',
    ...inFx,
  }),
  fxWindow: parameter(z.int().min(8).max(256).optional(), {
    label: 'Prediction window',
    description: 'Traces over which events are taken to be straight; 64 by default.',
    ...inFx,
  }),
  ...crsFields(inCrs),
  crsIteration: parameter(z.enum(['search', 'restack', 'shift']).optional(), {
    label: 'CRS iteration',
    description:
      'Later passes in one band search for attributes again, restack with the old ones, or only shift the corrected supergathers.',
    ...inCrs,
  }),
  coherenceWeights: parameter(z.boolean().optional(), {
    label: 'Coherence weights',
    description: "Weights each sample of a correlation by the CRS stack's coherence.",
    ...inCrs,
  }),
};
