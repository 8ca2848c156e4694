import { z } from 'zod';
import type { Job } from '../../base/job.ts';
import { writeWholeOutput } from '../../base/output-file.ts';
import { describeParameters, parseParameters } from '../../base/parameters.ts';
import { exportParameters, tableExportParameters } from '../../survey/export/parameters.ts';
import { staticWordsOf } from '../../survey/export/static-bytes.ts';
import { STATICS_FORMATS } from '../../survey/tables/export-statics.ts';
import { defineCall } from '../service/call.ts';
import { alsoReplaced, checkOutputPath, EXPORT_FORMAT_NAMES, EXPORT_FORMATS, exportIteration } from '../exports.ts';
import { PNG_SIGNATURE } from '../report/png.ts';
import { filePath, iterationId, nothing, parameterValues } from './inputs.ts';

const png = z
  .instanceof(Uint8Array)
  .refine((bytes) => PNG_SIGNATURE.equals(bytes.subarray(0, PNG_SIGNATURE.length)), 'That is not a PNG image.');

const segyParameters = exportParameters.omit({ headersOnly: true });

export const exportCalls = {
  segyExportFields: defineCall(nothing, () => describeParameters(segyParameters)),

  tableExportFields: defineCall(nothing, () => describeParameters(tableExportParameters)),

  exportFormats: defineCall(nothing, () =>
    EXPORT_FORMAT_NAMES.map((format) => ({ format, ...EXPORT_FORMATS[format] })),
  ),

  /** The files beside `path` that an export would replace too. */
  alsoReplaced: defineCall(
    z.strictObject({ format: z.enum(STATICS_FORMATS), path: filePath }),
    ({ format, path }, { session }) => alsoReplaced(session.project, format, path),
  ),

  /** Refuses options that an export would, before a file is named. */
  checkExport: defineCall(
    z.strictObject({ id: iterationId, options: parameterValues }),
    ({ id, options }, { session }) => {
      const { staticBytes = '' } = parseParameters(segyParameters.extend(tableExportParameters.shape), options);
      staticWordsOf(staticBytes, session.corrections(id));
    },
  ),

  exportIteration: defineCall(
    z.strictObject({
      id: iterationId,
      format: z.enum(EXPORT_FORMAT_NAMES),
      path: filePath,
      options: parameterValues.default({}),
      replaces: z.boolean().optional(),
    }),
    async ({ id, format, path, options, replaces }, { session, longJob, viewJob }) => {
      const chosen = parseParameters(segyParameters.extend(tableExportParameters.shape), options);
      // What has been delivered must not take further edits.
      if (!session.project.readOnly) session.project.iterations.closeRun();
      const write = (job: Job): Promise<readonly string[]> =>
        exportIteration(job, session.project, id, format, path, { ...chosen, replaces });
      // A table is written in a moment, so it need not wait for a solve.
      const isTable = STATICS_FORMATS.some((table) => table === format);
      return { files: await (isTable ? viewJob(write) : longJob('Exporting', write)) };
    },
  ),

  saveImage: defineCall(z.strictObject({ path: filePath, png }), ({ path, png: bytes }, { session }) => {
    const inputs = session.projectIfOpen?.inputFiles() ?? [];
    checkOutputPath(path, inputs);
    return writeWholeOutput(path, inputs, bytes);
  }),
};
