import { InputError } from '../base/errors.ts';
import { csvText, decimal } from '../formats/text/csv.ts';
import { staticsCsv } from '../survey/tables/statics-csv.ts';
import { staticsOf, type SurveyModel } from './design.ts';
import { firstArrivalTime } from './first-arrivals.ts';
import { buildModel } from './model.ts';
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
  if (!design.nearSurface && (parameters.refractors ?? parameters.graded ?? parameters.relief) !== undefined) {
    throw new InputError('Only a raw survey has refractors, graded ground and relief. Use the preset raw or raw-3d.');
  }
  return buildModel({
    ...design,
    seed,
    statics: {
      source: maxStatic === undefined ? staticsOf(design, 'source') : maxStatic / 1000,
      receiver: maxReceiverStatic === undefined ? staticsOf(design, 'receiver') : maxReceiverStatic / 1000,
    },
    signalToNoise: signalToNoise ?? design.signalToNoise,
    signalToHiss: parameters.signalToHiss,
    groundRoll: parameters.groundRoll ?? design.groundRoll,
    deadShare: dead === undefined ? design.deadShare : dead / 100,
    reversedReceivers: reversed,
    mistimedShots: parameters.mistimed,
    misplacedSources: parameters.misplaced,
    misplacedReceivers: parameters.misplaced,
    sourceKind: parameters.source,
    chargeDepth: parameters.chargeDepth,
  });
}

/** The corrections that undo what the model put in, as a statics table. */
export function truthCsv({ onMap, truth, seed }: SurveyModel): string {
  const notes = [`True statics of seed ${seed}.`];
  if (truth.level) {
    const [elevation, velocity] = [truth.level.elevation ?? 0, truth.level.replacementVelocity].map((value) =>
      decimal(value, 3),
    );
    notes.push(`They are totals to a flat datum at ${elevation} m with a replacement velocity of ${velocity} m/s.`);
  }
  return staticsCsv({ stations: onMap.stations, corrections: truth, notes });
}

/** The time of each trace's first arrival in a raw survey, as a table of picks. */
export function firstBreaksCsv(model: SurveyModel): string {
  const rows = Array.from({ length: model.layout.traceCount }, (_, trace) => [
    String(trace + 1),
    decimal(1000 * firstArrivalTime(model, trace), 3),
  ]);
  return csvText([`True first breaks of seed ${model.seed}.`], [['trace', 'time_ms'], ...rows]);
}
