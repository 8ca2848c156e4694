import { statfsSync } from 'node:fs';
import { InputError } from '../../base/errors.ts';
import { spans, type Job } from '../../base/job.ts';
import { extent } from '../../base/numbers.ts';
import { writeOutput } from '../../base/output-file.ts';
import { parseParameters } from '../../base/parameters.ts';
import { roughly } from '../../base/wording.ts';
import { stampOf } from '../../formats/file-bytes.ts';
import { readTraceHeaders } from '../../formats/segy/inspect-headers.ts';
import { scaled, validTimeScalar } from '../../formats/segy/words.ts';
import { targetTraceBytes } from '../../formats/segy/write.ts';
import { METRES_PER } from '../../formats/text/units.ts';
import type { Processing } from '../../processing/processing.ts';
import { refuseIfApplied } from './applied-statics.ts';
import { createSurveyCopy } from './copy-headers.ts';
import { hasNearSurface, type Corrections } from '../corrections.ts';
import { geometryWordsOf } from './geometry-words.ts';
import { exportParameters, type ExportOptions } from './parameters.ts';
import { exportTask, type ExportPlan } from './task.ts';
import { exportText } from './text-header.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { overridesGeometry } from '../import/overrides.ts';
import { isOnOneAxis } from '../traces/read-traces.ts';
import { staticWordsOf } from './static-bytes.ts';
import { SIDES } from '../survey.ts';

export interface Exported {
  readonly traces: number;
  readonly bytes: number;
}

export interface CorrectedOptions extends ExportOptions {
  /** Other files that the export must not overwrite, such as the statics table. */
  readonly inputs?: readonly string[];
  /** Where the corrections came from, for messages. */
  readonly name?: string;
  /** A flow to apply before the statics. */
  readonly processing?: Processing;
}

const TILE_BYTES = 2 ** 24;

/** Whether another program, reading the trace headers in the standard's way, finds the positions that are in use. */
export function headersHoldGeometry({ geometryFrom, projection, isMended, overrides = {} }: OpenedSurvey): boolean {
  return geometryFrom === 'headers' && !projection && !isMended && !overridesGeometry(overrides);
}

/**
 * Where the words are all that carries the statics, it matters if two roundings can move a trace by over half a sample.
 */
function roundingLoss({ survey, corrections, timeScalar, staticWords }: ExportPlan): string | undefined {
  if (staticWords.some(({ field }) => field.type === 'float32')) return undefined;
  const { columns, rows } = readTraceHeaders(survey.files.slice(0, 1), 0, 1);
  const own = rows[0][columns.findIndex(({ name }) => name === 'timeScalar')];
  const stepMs = scaled(1, timeScalar ?? validTimeScalar(own));
  const errorOf = (seconds: number): number =>
    Math.abs(1000 * seconds - stepMs * Math.round((1000 * seconds) / stepMs));
  const [source, receiver] = SIDES.map((side) => extent(corrections.statics[side].map(errorOf))[1]);
  const intervalMs = 1000 * survey.time.interval;
  if (source + receiver <= intervalMs / 2) return undefined;
  return (
    `Bytes 99-102 hold the statics to ${stepMs} ms, which moves traces by up to ${roughly(source + receiver)} ms where the ` +
    `samples are ${roughly(intervalMs)} ms apart. For finer ones, give --time-scalar ${stepMs < 1 ? -100 : -10}, or ` +
    '--static-bytes total=237:float32.'
  );
}

function lossesOf(opened: OpenedSurvey, plan: ExportPlan): string[] {
  const { corrections, samples, timeScalar } = plan;
  const { headerStatics, appliedStatics, survey } = opened;
  const { polarity, trim, traceFactors, parts } = corrections;
  const isShifted = samples === 'shift';
  const hasFactors = [polarity.source, polarity.receiver, traceFactors].some((factors) =>
    factors?.some((factor) => factor !== 1),
  );
  const keepsPending =
    parts?.field &&
    SIDES.every((side) =>
      parts.field![side].every((value, k) => Math.abs(value - opened.details[side].fieldStatic[k]) < 1e-6),
    );
  return [
    (headerStatics === 'pending' || headerStatics === 'mixed') &&
      !keepsPending &&
      'Trace header bytes 99-102 held statics that were not applied. In the output, these statics replace them' +
        (hasNearSurface(corrections)
          ? ', since they have datum or refraction statics of their own.'
          : '. To apply both, give --field-statics.'),
    !isShifted && roundingLoss(plan),
    !isShifted &&
      appliedStatics &&
      'Bytes 103-104 keep the total already applied; bytes 99-102 now hold only the statics still to be applied. ' +
        "Seismic Unix's sustatic would apply the total again in their place, unless tstat is first set to 0.",
    !isShifted &&
      (trim || hasFactors) &&
      'Header words cannot hold trim statics, or flipped or excluded stations or traces. Export corrected traces for those.',
    (timeScalar ?? 1) !== 1 &&
      survey.time.start !== 0 &&
      `The time scalar also applies to the recording delay. Programs that ignore it, such as Seismic Unix, will read ` +
        `the delay ${-timeScalar!} times too large. For those, leave out --time-scalar, and give --static-bytes total=237:float32 for the fractions.`,
  ].filter((loss) => typeof loss === 'string');
}

function planOf(opened: OpenedSurvey, corrections: Corrections, options: ExportOptions): ExportPlan {
  const { headersOnly, keepHeaders, staticBytes = '', timeScalar } = parseParameters(exportParameters, options);
  const { survey, headerStatics, unit, overrides = {} } = opened;
  const canCopy =
    isOnOneAxis(survey) && survey.files.every((file) => file.sampleFormat === survey.files[0].sampleFormat);
  const staticWords = staticWordsOf(staticBytes, corrections);
  const described = {
    metresPerUnit: METRES_PER[unit],
    delayMs: overrides.delay,
    marksUnplaced: overrides.traceCode === undefined,
  };
  const writesGeometry = !keepHeaders && !headersHoldGeometry(opened);
  return {
    survey,
    corrections,
    samples: headersOnly ? (canCopy ? 'copy' : 'convert') : 'shift',
    wordsApplied: headerStatics === 'mixed' ? undefined : headerStatics === 'applied',
    timeScalar,
    staticWords,
    described: keepHeaders ? undefined : described,
    geometry: writesGeometry
      ? geometryWordsOf(
          opened,
          staticWords.map(({ field }) => field),
        )
      : undefined,
  };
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

/**
 * Writes all traces of a survey as one big-endian SEG-Y file, corrected, in their own order and under their headers.
 */
export async function writeCorrected(
  job: Job,
  opened: OpenedSurvey,
  corrections: Corrections,
  path: string,
  options: CorrectedOptions = {},
): Promise<Exported> {
  const { survey, unit } = opened;
  const { name = 'this iteration', inputs = [] } = options;
  const plan = { ...planOf(opened, corrections, options), processing: options.processing };
  const stamps = survey.files.map((file) => stampOf(file.path));
  refuseIfApplied(opened, corrections, name, (message) => job.warn(message));
  for (const loss of lossesOf(opened, plan)) job.warn(loss);
  // The record of an earlier export would otherwise say what is no longer true.
  const described = (plan.described ?? opened.history ?? plan.processing) && {
    text: exportText(opened, plan, options.name ?? 'a solve'),
    unit,
  };
  const sampleFormat = plan.samples === 'copy' ? survey.files[0].sampleFormat : undefined;
  let bytes = 0;
  await writeOutput(path, [...opened.inputs, ...inputs], async (partial) => {
    const target = createSurveyCopy(partial, survey, survey.time, sampleFormat, described);
    bytes = target.dataStart + survey.traceCount * targetTraceBytes(target);
    refuseIfNoRoom(path, partial, bytes);
    const tiles = spans(survey.traceCount, TILE_BYTES / targetTraceBytes(target));
    await job.each(
      'Writing traces',
      exportTask,
      tiles.map((span) => ({ ...span, ...plan, target })),
    );
    const changed = survey.files.find((file, k) => stampOf(file.path) !== stamps[k]);
    if (changed) {
      throw new InputError(
        `${changed.path} changed during the export, so ${path} was not written. Export again once it is left alone.`,
      );
    }
  });
  return { traces: survey.traceCount, bytes };
}
