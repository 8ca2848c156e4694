import { statfsSync } from 'node:fs';
import { InputError } from '../base/errors.ts';
import { spans, type Job } from '../base/job.ts';
import { writeOutput } from '../base/output-file.ts';
import { parseParameters } from '../base/parameters.ts';
import { targetTraceBytes } from '../formats/segy/write.ts';
import { createSurveyCopy } from './copy-headers.ts';
import type { Corrections } from './corrections.ts';
import { exportParameters, type ExportOptions } from './export-parameters.ts';
import { exportTask, type ExportTile } from './export-task.ts';
import { refuseIfApplied } from './field-statics.ts';
import type { OpenedSurvey } from './opened-survey.ts';
import { SIDES } from './survey.ts';

export interface Exported {
  readonly traces: number;
  readonly bytes: number;
}

export interface CorrectedOptions extends ExportOptions {
  /** Other files that the export must not overwrite, such as the statics table. */
  readonly inputs?: readonly string[];
  /** Where the corrections came from, for messages. */
  readonly name?: string;
}

const TILE_BYTES = 2 ** 24;

function warnOfLosses(job: Job, opened: OpenedSurvey, { polarity, trim }: Corrections, headersOnly: boolean): void {
  if (opened.headerStatics === 'pending' || opened.headerStatics === 'mixed') {
    job.warn(
      'Trace header bytes 99-102 held statics that were not applied. In the output, these statics replace them.',
    );
  }
  if (!headersOnly) return;
  if (opened.appliedStatics) {
    job.warn(
      'Bytes 103-104 keep the total already applied; bytes 99-102 now hold only the statics still to be applied.',
    );
  }
  if (trim || SIDES.some((side) => polarity[side].some((factor) => factor !== 1))) {
    job.warn(
      'Header words cannot hold trim statics, or flipped or excluded stations. Export corrected traces for those.',
    );
  }
}

function refuseIfNoRoom(path: string, partial: string, bytes: number): void {
  const { bavail, bsize, blocks } = statfsSync(partial);
  // Some network file systems give no size.
  if (blocks === 0 || bytes <= bavail * bsize) return;
  throw new InputError(
    `Cannot write ${path}: it needs ${Math.ceil(bytes / 1e6)} MB, and the disk is full but for ` +
      `${Math.floor((bavail * bsize) / 1e6)} MB. Free some space, or choose another disk.`,
  );
}

/** Writes all traces of a survey as one big-endian SEG-Y file, corrected, in their own order and under their headers. */
export async function writeCorrected(
  job: Job,
  opened: OpenedSurvey,
  corrections: Corrections,
  path: string,
  options: CorrectedOptions = {},
): Promise<Exported> {
  const { headersOnly, timeScalar } = parseParameters(exportParameters, options);
  const { survey, headerStatics } = opened;
  refuseIfApplied(opened, corrections, options.name ?? 'this iteration');
  warnOfLosses(job, opened, corrections, headersOnly);
  const { sampleFormat } = survey.files[0];
  const canCopy = !survey.delays && survey.files.every((file) => file.sampleFormat === sampleFormat);
  const samples = headersOnly ? (canCopy ? 'copy' : 'convert') : 'shift';
  const wordsApplied = headerStatics === 'mixed' ? undefined : headerStatics === 'applied';
  let bytes = 0;
  await writeOutput(path, [...opened.inputs, ...(options.inputs ?? [])], async (partial) => {
    const target = createSurveyCopy(partial, survey, survey.time, samples === 'copy' ? sampleFormat : undefined);
    bytes = target.dataStart + survey.traceCount * targetTraceBytes(target);
    refuseIfNoRoom(path, partial, bytes);
    const tiles = spans(survey.traceCount, TILE_BYTES / targetTraceBytes(target)).map((span): ExportTile => ({
      ...span,
      survey,
      corrections,
      target,
      samples,
      wordsApplied,
      timeScalar,
    }));
    await job.each('Writing traces', exportTask, tiles);
  });
  return { traces: survey.traceCount, bytes };
}
