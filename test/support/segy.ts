// Builds trace files byte by byte, without the product's writer, so that the reader is tested against the standard.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { indexRange } from '../../core/base/arrays.ts';
import { packBlock } from '../../core/kernels/block.ts';
import { withHeap } from '../../core/kernels/heap.ts';
import type { ImportOptions } from '../../core/survey/import/parameters.ts';
import { inspectSurvey } from '../../core/survey/import/open-survey.ts';
import { readTraces } from '../../core/survey/traces/read-traces.ts';
import type { Survey } from '../../core/survey/survey.ts';
import { plainToIbm } from '../plain/samples.ts';
import { inline } from './job.ts';

/** Values by first byte. */
export type Words = Record<number, number>;

export interface RawTrace {
  words: Words;
  samples: number[];
  /** Bytes between the header and the samples. */
  extension?: Uint8Array;
}

export interface Coding {
  code?: number;
  little?: boolean;
  su?: boolean;
  binary?: Words;
  text?: Uint8Array;
  /** Bytes between the binary header and the first trace. */
  extendedText?: Uint8Array;
}

const LONG_WORDS = new Set([
  1, 5, 9, 13, 17, 21, 25, 37, 41, 45, 49, 73, 77, 81, 85, 181, 185, 189, 193, 233, 3269, 3297, 3529,
]);
const SAMPLE_BYTES = { 1: 4, 2: 4, 3: 2, 5: 4, 6: 8, 7: 3, 8: 1, 9: 8, 10: 4, 11: 2, 12: 8, 15: 3, 16: 1 };
export const FORMAT_CODES = Object.keys(SAMPLE_BYTES).map(Number);

function put(bytes: Buffer, at: number, size: number, value: number, little: boolean, isFloat = false) {
  const word = Buffer.alloc(8);
  if (!isFloat) word.writeBigInt64BE(BigInt(Math.round(value)));
  else if (size === 4) word.writeFloatBE(value, 4);
  else word.writeDoubleBE(value);
  const own = word.subarray(8 - size);
  bytes.set(little ? own.reverse() : own, at);
}

function putWords(bytes: Buffer, words: Words, little: boolean) {
  for (const [key, value] of Object.entries(words)) {
    const byte = Number(key);
    const size = byte === 3501 ? 1 : [3273, 3513, 3521].includes(byte) ? 8 : LONG_WORDS.has(byte) ? 4 : 2;
    put(bytes, byte - 1, size, value, little, byte === 3273);
  }
}

export function fileBytes(traces: RawTrace[], coding: Coding = {}) {
  const { code = 5, little = false, su, binary, text, extendedText = new Uint8Array() } = coding;
  const size = SAMPLE_BYTES[code as 1];
  const head = Buffer.alloc(3600).fill(0x40, 0, 3200);
  if (text) head.set(text);
  putWords(head, { 3217: 4000, 3221: traces[0].samples.length, 3225: code, 3255: 1, 3501: 1, ...binary }, little);
  const body = traces.flatMap(({ words, samples, extension = new Uint8Array() }) => {
    const [header, data] = [Buffer.alloc(240), Buffer.alloc(size * samples.length)];
    putWords(header, { 29: 1, 115: samples.length, 117: 4000, ...words }, little);
    samples.forEach((value, k) =>
      put(data, k * size, size, code === 1 ? plainToIbm(value) : value, little, code === 5 || code === 6),
    );
    return [header, extension, data];
  });
  return Buffer.concat(su ? body : [head, extendedText, ...body]);
}

/** Four shots 50 m apart into six receivers 25 m apart, in centimetres. Samples are whole numbers from 1 to 100. */
export function smallLine(samples = 21): RawTrace[] {
  return Array.from({ length: 24 }, (_, trace) => {
    const [shot, channel] = [Math.floor(trace / 6), trace % 6];
    const [source, receiver] = [1000 + 50 * shot, 1025 + 25 * channel];
    return {
      words: { 9: shot + 1, 13: channel + 1, 37: receiver - source, 71: -100, 73: 100 * source, 81: 100 * receiver },
      samples: Array.from({ length: samples }, (_, k) => 1 + ((37 * trace + 11 * k) % 100)),
    };
  });
}

export function withWords(traces: RawTrace[], change: (words: Words, trace: number) => Words) {
  return traces.map((trace, k) => ({ ...trace, words: { ...trace.words, ...change(trace.words, k) } }));
}

let saved = 0;

/** Saves content under a new name that says nothing of its kind. */
export function save(folder: string, content: Uint8Array | string) {
  const path = join(folder, `file-${saved++}`);
  writeFileSync(path, content);
  return path;
}

export function inspect(paths: string | string[], options?: ImportOptions) {
  return inline((job) => inspectSurvey(job, [paths].flat(), options));
}

export function samplesOf(survey: Survey, traces = indexRange(0, survey.traceCount)) {
  const packed = withHeap(() => packBlock(readTraces(survey, traces)));
  const { samples } = survey.time;
  return Array.from(traces, (_, row) => [...packed.subarray(row * samples, (row + 1) * samples)]);
}
