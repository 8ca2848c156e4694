import { InputError } from '../../base/errors.ts';
import { counted, numbered } from '../../base/wording.ts';
import { convertedLayout } from '../converted.ts';
import type { ByteReader } from '../file-bytes.ts';
import { commonSampling, resamplingNote } from '../sampling.ts';
import type { FileOverrides } from '../segy/layouts.ts';
import { TRACE_CODES } from '../segy/trace-fields.ts';
import type { OpenedFile } from '../trace-file.ts';
import { Block, readBuffer } from './blocks.ts';
import { segdLayout, type Run } from './layout.ts';
import { MAKERS } from './record-header.ts';
import { READ_HEADER_BYTES, receiverIn } from './trace-header.ts';

const FAULTS_TOLD = 3;
/** Seconds. Not even an uncorrelated sweep is recorded for longer. */
const LONGEST_SHOT = 120;

/** A node's own file has the traces of one receiver, where a shot record has those of many. */
function isOfOneNode(reader: ByteReader, runs: readonly Run[]): boolean {
  const [{ record, header, samples }] = runs;
  const isNodal =
    record.maker === MAKERS.fairfield ||
    record.maker === MAKERS.smartSolo ||
    (record.revision >= 3 && !record.source.point);
  const isLong = samples * header.set.interval > LONGEST_SHOT;
  if (!isNodal && !isLong) return false;
  const receivers = [runs[0], runs.at(-1)!].flatMap((run) =>
    [0, run.traceCount - 1].map((k) =>
      receiverIn(new Block(readBuffer(reader, run.start + k * run.stride, READ_HEADER_BYTES)), run.header, run.record),
    ),
  );
  const [{ line, point }] = receivers;
  return (isLong || point !== 0) && receivers.every((other) => other.line === line && other.point === point);
}

/** A SEG-D file, laid out as `segdAsSegy` shows it. Auxiliary channels take the sampling of the seismic ones. */
export function describeSegd(reader: ByteReader, { sampleInterval }: FileOverrides): OpenedFile {
  const { path } = reader;
  const { runs, faults: damage } = segdLayout(reader);
  if (runs.length === 0) {
    const reason = damage[0] ?? `it ends at byte ${reader.size}, before any record`;
    throw new InputError(`${path} is SEG-D, but holds no whole trace: ${reason}. Copy it from the recorder again.`);
  }
  const seismic = runs.filter(({ header }) => header.set.traceCode === TRACE_CODES.seismic);
  const shots = seismic.filter(({ record }) => !record.isTest);
  const deciding = [shots, seismic, runs].find((some) => some.length)!;
  const intervalOf = ({ header }: Run): number => (sampleInterval ? sampleInterval / 1000 : header.set.interval);
  const timed = deciding.some(intervalOf) ? deciding.filter(intervalOf) : deciding;
  const { samples, interval } = commonSampling(timed.map((run) => ({ ...run, interval: intervalOf(run) })));
  const others = timed.map(intervalOf).filter((own) => own !== interval);
  const tests = [...new Set(runs.filter(({ record }) => record.isTest).map(({ record }) => record.number))];
  const faults = [
    ...damage.slice(0, FAULTS_TOLD),
    damage.length > FAULTS_TOLD && `it is damaged in ${counted(damage.length - FAULTS_TOLD, 'more place')}`,
    others.length > 0 && resamplingNote(path, others, interval),
    deciding.some((run) => intervalOf(run) === interval && run.samples < samples) &&
      `its shorter traces are padded with zeros to ${samples} samples`,
    tests.length > 0 &&
      `the recorder marks ${numbered('record', tests)} as a test, which is left out. To use only tests, give ` +
        `--trace-code ${TRACE_CODES.dummy}`,
  ].filter((fault) => typeof fault === 'string');
  const { revision, formatCode, format } = runs[0].record;
  const file = {
    ...convertedLayout(samples),
    path,
    kind: 'segd',
    interval,
    traceCount: runs.at(-1)!.firstTrace + runs.at(-1)!.traceCount,
    coding: `SEG-D revision ${revision}, format ${formatCode}, ${format.label}`,
    ...(runs.some((run) => intervalOf(run) !== interval) && { isResampled: true }),
  } as const;
  const problem = isOfOneNode(reader, deciding)
    ? `${path} is a node's continuous record or receiver gather, not a shot record. Shots must first be cut from all ` +
      "nodes by the shot times, in the recorder's software. Export those as SEG-D or SEG-Y shot records."
    : undefined;
  return { file, faults, problem };
}
