// The flags that write the near-surface model.
import { z } from 'zod';
import { InputError } from '../core/base/errors.ts';
import { writeTogether } from '../core/base/output-file.ts';
import { parameter } from '../core/base/parameters.ts';
import { checkModelPath, writeLayers, writeModel } from '../core/near-surface/model-files.ts';
import type { NearSurface } from '../core/near-surface/model.ts';
import { chosenUnit, type TableExportOptions } from '../core/survey/export/parameters.ts';
import type { OpenedSurvey } from '../core/survey/opened-survey.ts';
import { checkOutputPath } from '../core/workbench/exports.ts';

export const modelOutputs = z.strictObject({
  modelOut: parameter(z.string().optional(), {
    label: 'Model',
    description: 'File for the velocities of the near surface, on a grid: .csv, .sgy or .vtk.',
    file: true,
  }),
  layersOut: parameter(z.string().optional(), {
    label: 'Layers',
    description: "CSV table of the layers' velocities and thicknesses under each station.",
    file: true,
  }),
});

export type ModelOutputs = z.output<typeof modelOutputs>;

/** `taken` are the inputs and the other outputs. */
export function checkModelOutputs({ modelOut, layersOut }: ModelOutputs, taken: readonly string[]): void {
  if (modelOut) checkModelPath(modelOut);
  if (modelOut) checkOutputPath(modelOut, taken);
  if (layersOut) checkOutputPath(layersOut, modelOut ? [...taken, modelOut] : taken);
}

/** Gives the files that it wrote. */
export async function writeModelOutputs(
  { modelOut, layersOut, tableUnit }: ModelOutputs & TableExportOptions,
  opened: OpenedSurvey,
  model: NearSurface | undefined,
  inputs: readonly string[],
): Promise<string[]> {
  const paths = [modelOut, layersOut].filter((path) => path !== undefined);
  if (paths.length === 0) return [];
  if (!model) {
    throw new InputError(
      `${paths[0]} is not written, as these statics have no near-surface model. "eomap solve --refraction" fits one, or says why it cannot.`,
    );
  }
  const unit = chosenUnit({ tableUnit }, opened);
  await writeTogether(paths, inputs, async () => {
    if (modelOut) await writeModel(modelOut, opened.survey, model, inputs, unit);
    if (layersOut) await writeLayers(layersOut, opened, model, inputs, unit);
  });
  return paths;
}
