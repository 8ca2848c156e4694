import { indexRange } from '../base/arrays.ts';
import { defineTask, spans, type Job, type Span } from '../base/job.ts';
import { extent } from '../base/numbers.ts';
import { writeOutput } from '../base/output-file.ts';
import { PRODUCT_VERSION } from '../base/product.ts';
import { inFull, lengthsIn } from '../base/wording.ts';
import { createSegy, datumHeaders, writeTraces, type SegyTarget, type TraceHeaders } from '../formats/segy/write.ts';
import { METRES_PER, UNIT_NAMES, type LengthUnit } from '../formats/text/units.ts';
import type { TimeAxis } from '../signal/time-axis.ts';
import { binNumber } from '../survey/numbering.ts';
import {
  readSectionTraces,
  recordOf,
  traceCountOf,
  type GridLayout,
  type RecordLayout,
  type Section,
} from './section.ts';

const TILE_SAMPLES = 2 ** 22;
/** Codes for the order of traces, in bytes 3229-3230. */
const SORTING = { recorded: 1, gathers: 2, stacked: 4 };
/** The most that a signed 2-byte word holds. */
const LARGEST_FOLD = 32767;

function gridHeaders(layout: GridLayout, { first, count }: Span): TraceHeaders {
  const { columns, x, y, offsets } = layout;
  const fold = offsets?.length ?? 1;
  const traces = Array.from(indexRange(first, count));
  const positions = traces.map((trace) => Math.floor(trace / fold));
  const offset = traces.map((trace) => offsets?.[trace % fold] ?? 0);
  const [cdpX, cdpY] = [x, y].map((values) => positions.map((position) => values[position]));
  // Stations are set out along the row, so that programs which bin by them find the same position and offset.
  const [east, north] = [x, y].map((values) =>
    positions.map((position) => {
      const from = position % columns === columns - 1 && columns > 1 ? position - 1 : position;
      return columns > 1 ? values[from + 1] - values[from] : Number(values === x);
    }),
  );
  const half = offset.map((metres, row) => metres / 2 / (Math.hypot(east[row], north[row]) || 1));
  return {
    cdp: positions.map((position) => binNumber(layout, 'cdp', position)),
    traceInCdp: traces.map((trace) => (trace % fold) + 1),
    inline: positions.map((position) => binNumber(layout, 'inline', position)),
    crossline: positions.map((position) => binNumber(layout, 'crossline', position)),
    cdpX,
    cdpY,
    offset,
    sourceX: cdpX.map((centre, row) => centre - half[row] * east[row]),
    sourceY: cdpY.map((centre, row) => centre - half[row] * north[row]),
    receiverX: cdpX.map((centre, row) => centre + half[row] * east[row]),
    receiverY: cdpY.map((centre, row) => centre + half[row] * north[row]),
  };
}

function recordHeaders(layout: RecordLayout, { first, count }: Span): TraceHeaders {
  const { source, receiver } = layout.places;
  const column = (valueOf: (trace: number) => number): number[] => Array.from(indexRange(first, count), valueOf);
  return {
    record: column((trace) => recordOf(layout, trace) + 1),
    channel: column((trace) => trace - layout.starts[recordOf(layout, trace)] + 1),
    offset: column((trace) => Math.hypot(receiver.x[trace] - source.x[trace], receiver.y[trace] - source.y[trace])),
    sourceX: column((trace) => source.x[trace]),
    sourceY: column((trace) => source.y[trace]),
    sourceElevation: column((trace) => source.z[trace]),
    receiverX: column((trace) => receiver.x[trace]),
    receiverY: column((trace) => receiver.y[trace]),
    receiverElevation: column((trace) => receiver.z[trace]),
    cdpX: column((trace) => (source.x[trace] + receiver.x[trace]) / 2),
    cdpY: column((trace) => (source.y[trace] + receiver.y[trace]) / 2),
  };
}

export const exportTask = defineTask(
  'imaging/export',
  ({ section, target, span }: { section: Section; target: SegyTarget; span: Span }) => {
    const { layout, axis, datum } = section;
    const data = readSectionTraces(section, span.first, span.count);
    // The samples of an attribute such as a radius are lengths too.
    if (target.unit === 'ft' && section.name.endsWith('(m)')) data.set(data.map((metres) => metres / METRES_PER.ft));
    const block = { count: span.count, samples: axis.samples, stride: axis.samples, data };
    writeTraces(target, span.first, block, {
      ...datumHeaders(datum),
      ...(layout.kind === 'grid' ? gridHeaders(layout, span) : recordHeaders(layout, span)),
    });
  },
);

/**
 * SEG-Y has no depth axis. By custom a metre or a foot takes a millisecond's place, so the interval is in thousandths.
 */
function fileAxis({ axis: { samples, interval, start, domain } }: Section, unit: LengthUnit): TimeAxis {
  const scale = domain === 'depth' ? 1e-3 / METRES_PER[unit] : 1;
  return { samples, interval: interval * scale, start: start * scale };
}

function describe({ name, axis, datum, layout }: Section, unit: LengthUnit): string[] {
  const zero =
    datum === undefined ? 'the surface, or the datum of the statics' : `a datum at ${inFull(datum)} m elevation`;
  return [
    `${name.replace('(m)', `(${unit})`)}, by EOMAP Workbench ${PRODUCT_VERSION}`,
    axis.domain === 'depth'
      ? `Depth in ${UNIT_NAMES[unit]} below ${zero}. The sample interval is in ${unit === 'm' ? 'millimetres' : 'thousandths of a foot'}.`
      : `Two-way time from ${zero}.`,
    layout.kind === 'grid'
      ? `Position in ${UNIT_NAMES[unit]}: bytes 181-188, scalar 71-72. Inline 189-192, crossline 193-196.`
      : `Positions in ${UNIT_NAMES[unit]}: bytes 73-88, scalar 71-72. Elevations 41-48, scalar 69-70.`,
  ];
}

/** The words by which other programs find a file's gathers: their order, and the traces of the largest. */
function ensembleWords({ layout }: Section): Record<'sorting' | 'ensembleTraces' | 'fold', number> {
  const [sorting, traces] =
    layout.kind === 'records'
      ? [SORTING.recorded, extent(layout.starts.subarray(1).map((end, k) => end - layout.starts[k]))[1]]
      : [layout.offsets ? SORTING.gathers : SORTING.stacked, layout.offsets?.length ?? 1];
  const fold = Math.min(traces, LARGEST_FOLD);
  return { sorting, ensembleTraces: fold, fold };
}

/** Writes big-endian IEEE SEG-Y. `notes` go into the text header, and no file among `inputs` is overwritten. */
export function exportSection(
  job: Job,
  section: Section,
  path: string,
  inputs: readonly string[],
  notes: readonly string[] = [],
  unit: LengthUnit = 'm',
): Promise<void> {
  return writeOutput(path, inputs, (partial) => {
    const target = createSegy(partial, {
      time: fileAxis(section, unit),
      unit,
      text: [...describe(section, unit), ...notes].map((line) => lengthsIn(unit, line)),
      binary: ensembleWords(section),
    });
    const tiles = spans(traceCountOf(section), TILE_SAMPLES / section.axis.samples);
    return job.each(
      'Writing SEG-Y',
      exportTask,
      tiles.map((span) => ({ section, target, span })),
    );
  });
}
