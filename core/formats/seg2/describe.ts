import { InputError } from '../../base/errors.ts';
import { numbered } from '../../base/wording.ts';
import { convertedLayout } from '../converted.ts';
import type { ByteReader } from '../file-bytes.ts';
import { commonSampling, resamplingNote } from '../sampling.ts';
import type { FileOverrides } from '../segy/layouts.ts';
import type { OpenedFile } from '../trace-file.ts';
import { hasReversedDelay, keywordsOf, unitOf } from './as-segy.ts';
import { numbersOf, readSeg2Trace, type Seg2File } from './blocks.ts';

/** A SEG-2 file, laid out as `seg2AsSegy` shows it. */
export function describeSeg2(reader: ByteReader, seg2: Seg2File, { sampleInterval, delay }: FileOverrides): OpenedFile {
  const { path } = reader;
  const all = seg2.pointers.map((_, trace) => readSeg2Trace(reader, seg2, trace));
  const whole = all.flatMap((trace) =>
    trace?.samples ? { ...trace, keywords: keywordsOf(seg2, trace.keywords) } : [],
  );
  const lost = all.flatMap((trace, k) => (trace ? [] : k + 1));
  const damage = `it is damaged or cut short at byte ${Math.min(reader.size, seg2.pointers[(lost[0] ?? 1) - 1])}`;
  if (whole.length === 0)
    throw new InputError(`${path} is SEG-2, but holds no whole trace: ${damage}. Copy it from the recorder again.`);
  const stated = whole.map(({ keywords }) => Math.max(0, numbersOf(keywords, 'SAMPLE_INTERVAL')[0] ?? 0));
  const intervals = stated.map((own) => (sampleInterval ? sampleInterval / 1000 : own || (stated.find(Boolean) ?? 0)));
  const { samples, interval } = commonSampling(
    whole.map((trace, k) => ({ samples: trace.samples, interval: intervals[k], traceCount: 1 })),
  );
  const others = intervals.filter((own) => own !== interval);
  const faults = [
    lost.length && `${damage}, and is read without ${numbered('trace', lost)}`,
    others.length && resamplingNote(path, others, interval),
    whole.some((trace, k) => intervals[k] === interval && trace.samples < samples) &&
      `its shorter traces are padded with zeros to ${samples} samples`,
    delay === undefined &&
      hasReversedDelay(whole[0].keywords) &&
      'its DELAY is positive, which is how this DMT Summit recorder writes a pre-trigger, so the traces start that long ' +
        'before the shot. To insist on another time, give --delay',
  ].filter((fault) => typeof fault === 'string');
  const file = {
    ...convertedLayout(samples),
    path,
    kind: 'seg2',
    interval,
    traceCount: all.length,
    coding: `SEG-2, ${seg2.littleEndian ? 'little' : 'big'}-endian, ${whole[0].format.label}`,
    ...(others.length > 0 && { isResampled: true }),
  } as const;
  const [ownRecord] = whole.flatMap(({ keywords }) => numbersOf(keywords, 'SHOT_SEQUENCE_NUMBER'));
  return { file, unit: unitOf(seg2).unit, faults, ownRecord };
}
