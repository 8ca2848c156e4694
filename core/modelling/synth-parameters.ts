import { z } from 'zod';
import { parameter } from '../base/parameters.ts';
import { PRESETS, type PresetName } from './presets.ts';

const size = 'Size';
const damage = 'Statics and noise';
const raw = 'Raw surveys';

export const synthParameters = z.strictObject({
  preset: parameter(z.enum(Object.keys(PRESETS) as PresetName[]).default('demo'), {
    label: 'Preset',
    description: 'The kind of survey. It sets the default of every other parameter.',
  }),
  seed: parameter(z.int32().default(1), {
    label: 'Seed',
    description: 'Chooses the statics, the noise and the faulty traces. The earth stays the same.',
  }),
  shots: parameter(z.int().min(1).max(1_000_000).optional(), {
    label: 'Shots',
    description: 'Number of shots; in 3D, the nearest number that fills the source lines.',
    group: size,
  }),
  channels: parameter(z.int().min(2).max(100_000).optional(), {
    label: 'Channels',
    description: 'Traces per shot; in 3D, the nearest number that fills the patch.',
    group: size,
  }),
  samples: parameter(z.int().min(50).max(32_767).optional(), {
    label: 'Samples',
    description: 'Samples per trace. Reflectors are spread to fill the record.',
    group: size,
  }),
  spacing: parameter(z.number().min(0.1).max(500).optional(), {
    label: 'Station spacing',
    description: 'Every length is scaled to suit it, and the velocities too.',
    unit: 'm',
    group: size,
  }),
  frequency: parameter(z.number().min(4).max(2000).optional(), {
    label: 'Frequency',
    description: 'Peak of the Ricker wavelet, 30 Hz by default. Every time is scaled to suit it, the sampling too.',
    unit: 'Hz',
    group: size,
  }),
  maxStatic: parameter(z.number().min(0).max(1000).optional(), {
    label: 'Largest static',
    description: 'Statics are drawn evenly from within this of zero. In a raw survey they add to those of the ground.',
    unit: 'ms',
    group: damage,
  }),
  maxReceiverStatic: parameter(z.number().min(0).max(1000).optional(), {
    label: 'Largest receiver static',
    description: 'The same for the receivers alone.',
    unit: 'ms',
    group: damage,
  }),
  signalToNoise: parameter(z.number().positive().optional(), {
    label: 'Signal to noise',
    description: "Ratio of rms amplitudes. The noise has the wavelet's spectrum.",
    group: damage,
  }),
  signalToHiss: parameter(z.number().positive().optional(), {
    label: 'Signal to hiss',
    description: 'The same for noise that is white up to the Nyquist frequency; none by default.',
    group: damage,
  }),
  groundRoll: parameter(z.number().min(0).max(1000).optional(), {
    label: 'Ground roll',
    description:
      'Its peak beside the source, over that of the strongest reflections. Only raw surveys have any by default.',
    group: damage,
  }),
  dead: parameter(z.number().min(0).max(100).optional(), {
    label: 'Dead traces',
    description: 'Share of the traces that hold only zeros.',
    unit: '%',
    group: damage,
  }),
  reversed: parameter(z.int().min(0).optional(), {
    label: 'Reversed receivers',
    description: 'Number of receivers that are wired the wrong way round.',
    group: damage,
  }),
  mistimed: parameter(z.int().min(0).optional(), {
    label: 'Mistimed shots',
    description: 'Number of shots that are recorded early or late, by 0.3 to 0.9 of a period.',
    group: damage,
  }),
  misplaced: parameter(z.int().min(0).optional(), {
    label: 'Misplaced stations',
    description: 'Number of shots, and of receivers, that stand 1.5 to 3 station intervals from where the headers say.',
    group: damage,
  }),
  source: parameter(z.enum(['impulsive', 'vibroseis']).optional(), {
    label: 'Source',
    description: 'First breaks are causal for an impulsive source, the default, and zero-phase for vibroseis.',
    group: raw,
  }),
  chargeDepth: parameter(z.number().min(0).optional(), {
    label: 'Charge depth',
    description: 'Buries the shots, and puts their depths and uphole times in the headers.',
    unit: 'm',
    group: raw,
  }),
  refractors: parameter(z.int().min(1).max(2).optional(), {
    label: 'Refractors',
    description: 'Number of refractors under the weathering; 1 by default.',
    group: raw,
  }),
  graded: parameter(z.boolean().optional(), {
    label: 'Graded ground',
    description: 'Velocity grows steadily with depth down to the bedrock, in place of sharp layers.',
    group: raw,
  }),
  relief: parameter(z.number().min(0).max(5).optional(), {
    label: 'Relief',
    description: 'A factor on the height of the hills; 0 makes the ground flat.',
    group: raw,
  }),
});

export type SynthParameters = z.output<typeof synthParameters>;
