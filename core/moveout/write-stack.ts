import { InputError } from '../base/errors.ts';
import type { Job } from '../base/job.ts';
import { extent, mean } from '../base/numbers.ts';
import { writeOutput } from '../base/output-file.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import { lengthsIn, roughly } from '../base/wording.ts';
import { createSegy, datumHeaders, writeTraces, type TraceHeaders } from '../formats/segy/write.ts';
import { UNIT_NAMES, type LengthUnit } from '../formats/text/units.ts';
import { allocateBlock, blockFrom, packBlock } from '../kernels/block.ts';
import { withHeap } from '../kernels/heap.ts';
import { flowNotes } from '../processing/describe.ts';
import type { Flow } from '../processing/flow.ts';
import { resampleInto } from '../signal/resample.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { binNumber } from '../survey/numbering.ts';
import type { Geometry } from '../survey/survey.ts';
import { levelNotes } from '../survey/tables/level-notes.ts';
import type { TraceSource } from '../survey/traces/trace-source.ts';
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

export interface StackDelivery {
  /** Lines for the text header: where the statics, the velocities and the flow came from. */
  readonly notes?: readonly string[];
  /** The elevation of a flat datum to move the stack to, in metres. */
  readonly datum?: number;
  /** Of the lengths in the file; by default metres. */
  readonly unit?: LengthUnit;
}

/** `agc` is one that is not part of the flow, in seconds. */
export function stackNotes(statics: string, velocities: string, flow?: Flow, agc?: number): string[] {
  return [
    `Statics: ${statics}.`,
    `Velocities: ${velocities}.`,
    ...flowNotes(flow),
    ...(agc ? [`AGC of ${roughly(1000 * agc)} ms.`] : []),
  ];
}

/**
 * The elevation that each stacked trace's times count from: the mean of its stations', once they are on their datum.
 */
function elevationsOf({ survey, traces }: TraceSource, by: StackKind): Float64Array {
  const { source, receiver } = survey.stations;
  const keyOf = by === 'cmp' ? survey.bins.ofTrace : survey.stations[by].ofTrace;
  const [totals, counts] = [0, 1].map(() => new Float64Array(stackPlaces(survey, by).x.length));
  for (const trace of traces) {
    totals[keyOf[trace]] += (source.z[source.ofTrace[trace]] + receiver.z[receiver.ofTrace[trace]]) / 2;
    counts[keyOf[trace]]++;
  }
  const usual = mean(receiver.z);
  return totals.map((total, key) => (counts[key] > 0 ? total / counts[key] : usual));
}

function shifted({ samples, time: from }: Stack, shifts: Float64Array, to: TimeAxis): Float32Array {
  return withHeap(() => {
    const moved = allocateBlock(shifts.length, to.samples);
    resampleInto(moved, to, blockFrom(samples, from.samples), { from, shifts });
    return packBlock(moved);
  });
}

/** Call it before long work too. */
export function checkStackDatum({ corrections }: Pick<TraceSource, 'corrections'>, datum: number | undefined): void {
  if (datum === undefined || (corrections?.datum && corrections.level)) return;
  throw new InputError(
    '--datum moves a stack from the datum of its statics, and these have none. Find them with "eomap solve".',
  );
}

/** Streams a stack into a SEG-Y file, and gives the number of its traces. */
export async function writeStack(
  job: Job,
  source: TraceSource,
  options: StackOptions,
  path: string,
  inputs: readonly string[],
  { notes = [], datum, unit = 'm' }: StackDelivery = {},
): Promise<number> {
  checkStackDatum(source, datum);
  const { survey, corrections } = source;
  const { level } = corrections ?? {};
  const elevations = corrections?.datum && elevationsOf(source, options.by);
  // Two-way time through the replacement velocity:  shift = 2 (datum - elevation) / v.
  const shifts =
    datum === undefined ? undefined : elevations!.map((own) => (2 * (datum - own)) / level!.replacementVelocity);
  const longer = shifts ? Math.ceil(Math.max(0, extent(shifts)[1]) / source.time.interval) : 0;
  const time = { ...source.time, samples: source.time.samples + longer };
  const text = [
    `${TITLES[options.by]}, by EOMAP Workbench ${PRODUCT_VERSION}`,
    `Position in ${UNIT_NAMES[unit]}: bytes 181-188, scalar 71-72. Bin or station: 21-24.`,
    elevations
      ? 'Two-way time from the datum in bytes 53-56, scalar 69-70.'
      : 'Two-way time from the surface, or from the datum of the statics.',
    ...levelNotes(shifts ? { replacementVelocity: level!.replacementVelocity, elevation: datum } : level, unit),
    ...notes.map((note) => lengthsIn(unit, note)),
  ];
  let written = 0;
  await writeOutput(path, inputs, (partial) => {
    const target = createSegy(partial, { time, text, unit, binary: { sorting: STACKED, ensembleTraces: 1, fold: 1 } });
    return stackInParts(job, source, options, (part) => {
      const ofPart = (values: Float64Array): Float64Array => Float64Array.from(part.keys, (key) => values[key]);
      const data = shifts ? shifted(part, ofPart(shifts), time) : part.samples;
      const elevation = datum ?? (elevations && ofPart(elevations));
      const block = { count: part.keys.length, samples: time.samples, stride: time.samples, data };
      writeTraces(target, written, block, {
        ...headersOf(survey, options.by, part),
        ...datumHeaders(elevation, level?.replacementVelocity),
      });
      written += block.count;
    });
  });
  return written;
}
