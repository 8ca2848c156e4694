import { InputError } from '../base/errors.ts';
import { staticsCsv } from '../survey/tables/statics-csv.ts';
import { buildModel, staticsOf, type SurveyModel } from './model.ts';
import { presetDesign, presetSize } from './presets.ts';
import type { SynthParameters } from './synth-parameters.ts';

const MAX_TRACES = 50_000_000;

/** A preset with the user's changes. */
export function presetModel(parameters: SynthParameters): SurveyModel {
  const { preset, seed, maxStatic, maxReceiverStatic = maxStatic, signalToNoise, dead, reversed } = parameters;
  const { shots, channels } = presetSize(preset, parameters);
  if (shots * channels > MAX_TRACES) {
    throw new InputError(`That is over ${MAX_TRACES} traces, which is the limit. Ask for fewer --shots or --channels.`);
  }
  const design = presetDesign(preset, parameters);
  return buildModel({
    ...design,
    seed,
    statics: {
      source: maxStatic === undefined ? staticsOf(design, 'source') : maxStatic / 1000,
      receiver: maxReceiverStatic === undefined ? staticsOf(design, 'receiver') : maxReceiverStatic / 1000,
    },
    signalToNoise: signalToNoise ?? design.signalToNoise,
    signalToHiss: parameters.signalToHiss,
    groundRoll: parameters.groundRoll,
    deadShare: dead === undefined ? design.deadShare : dead / 100,
    reversedReceivers: reversed,
  });
}

/** The corrections that undo what the model put in, as a statics table. */
export function truthCsv({ onMap, truth, seed }: SurveyModel): string {
  return staticsCsv({ stations: onMap.stations, corrections: truth, notes: [`True statics of seed ${seed}.`] });
}
