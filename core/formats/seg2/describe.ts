import { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import type { ByteReader } from '../file-bytes.ts';
import type { FileOverrides } from '../segy/layouts.ts';
import { FILE_HEADER_BYTES, TRACE_HEADER_BYTES, type OpenedFile } from '../trace-file.ts';
import { unitOf } from './as-segy.ts';
import { numbersOf, readSeg2Trace, type Seg2File } from './blocks.ts';

/** A SEG-2 file, laid out as `asSegy` shows it. */
export function describeSeg2(reader: ByteReader, seg2: Seg2File, { sampleInterval }: FileOverrides): OpenedFile {
  const { path } = reader;
  const all = seg2.pointers.map((_, trace) => readSeg2Trace(reader, seg2, trace));
  const whole = all.filter((trace) => trace !== undefined);
  const samples = whole.reduce((longest, trace) => Math.max(longest, trace.samples), 0);
  if (samples === 0)
    throw new InputError(`${path} is SEG-2, but holds no whole trace. Copy it from the recorder again.`);
  const firstOf = (keyword: string): number[] => whole.flatMap(({ keywords }) => numbersOf(keywords, keyword)[0] ?? []);
  const intervals = [...new Set(firstOf('SAMPLE_INTERVAL'))].filter((interval) => interval > 0);
  if (intervals.length > 1 && !sampleInterval) {
    throw new InputError(
      `The traces of ${path} differ in sample interval (${intervals.map((interval) => 1000 * interval).join(', ')} ms). ` +
        'Resample them, or give --sample-interval if a descriptor is wrong.',
    );
  }
  const lost = all.flatMap((trace, k) => (trace ? [] : k + 1));
  const faults = [
    lost.length && `it is damaged or cut short, and is read without ${numbered('trace', lost)}`,
    whole.some((trace) => trace.samples < samples) && `its shorter traces are padded with zeros to ${samples} samples`,
  ].filter((fault) => typeof fault === 'string');
  const file = {
    path,
    kind: 'seg2',
    littleEndian: false,
    sampleFormat: 'ieee',
    samples,
    interval: sampleInterval ? sampleInterval / 1000 : (intervals[0] ?? 0),
    traceCount: all.length,
    dataStart: FILE_HEADER_BYTES,
    headerBytes: TRACE_HEADER_BYTES,
    traceBytes: TRACE_HEADER_BYTES + 4 * samples,
    coding: `SEG-2, ${seg2.littleEndian ? 'little' : 'big'}-endian, ${whole[0].format.label}`,
  } as const;
  return { file, unit: unitOf(seg2).unit, faults, ownRecord: firstOf('SHOT_SEQUENCE_NUMBER')[0] };
}
