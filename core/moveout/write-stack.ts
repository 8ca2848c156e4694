import type { Job } from '../base/job.ts';
import { writeOutput } from '../base/output-file.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import { createSegy, writeTraces, type TraceHeaders } from '../formats/segy/write.ts';
import { binNumber } from '../survey/numbering.ts';
import type { Geometry } from '../survey/survey.ts';
import type { TraceSource } from '../survey/trace-source.ts';
import { stackInParts, stackPlaces, type Stack, type StackKind, type StackOptions } from './stack.ts';

const TITLES = { cmp: 'CMP stack', source: 'Shot stack', receiver: 'Receiver stack' };
/** The code for stacked traces, in bytes 3229-3230. */
const STACKED = 4;
/** The most that the fold's 2-byte word holds. */
const LARGEST_FOLD = 32767;

function headersOf(geometry: Geometry, by: StackKind, { keys, fold }: Stack): TraceHeaders {
  const places = stackPlaces(geometry, by);
  const [x, y] = [places.x, places.y].map((values) => Float64Array.from(keys, (key) => values[key]));
  const { bins } = geometry;
  return {
    cdp: keys.map((key) => (by === 'cmp' ? binNumber(bins, 'cdp', key) : key + 1)),
    fold: fold.map((traces) => Math.min(traces, LARGEST_FOLD)),
    inline: by === 'cmp' ? keys.map((key) => binNumber(bins, 'inline', key)) : undefined,
    crossline: by === 'cmp' ? keys.map((key) => binNumber(bins, 'crossline', key)) : undefined,
    cdpX: x,
    cdpY: y,
    sourceX: x,
    sourceY: y,
    receiverX: x,
    receiverY: y,
  };
}

/** Streams a stack into a SEG-Y file, and gives the number of its traces. */
export async function writeStack(
  job: Job,
  source: TraceSource,
  options: StackOptions,
  path: string,
  inputs: readonly string[],
): Promise<number> {
  const { time, survey } = source;
  const text = [
    `${TITLES[options.by]}, by EOMAP Workbench ${PRODUCT_VERSION}`,
    'Position in metres: bytes 181-188, scalar 71-72. Bin or station: 21-24.',
  ];
  let written = 0;
  await writeOutput(path, inputs, (partial) => {
    const target = createSegy(partial, { time, text, binary: { sorting: STACKED } });
    return stackInParts(job, source, options, (part) => {
      const block = { count: part.keys.length, samples: time.samples, stride: time.samples, data: part.samples };
      writeTraces(target, written, block, headersOf(survey, options.by, part));
      written += block.count;
    });
  });
  return written;
}
