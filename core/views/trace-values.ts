// A value for each trace of a gather: from its header, its stations or its corrections.
import { rms } from '../base/numbers.ts';
import { viewOf } from '../formats/file-bytes.ts';
import { TRACE_FIELDS, type TraceField } from '../formats/segy/trace-fields.ts';
import { byteRange, readWord, type Word } from '../formats/segy/words.ts';
import { partOf, STATIC_PARTS, traceStatic, type Corrections } from '../survey/corrections.ts';
import type { OpenedSurvey } from '../survey/opened-survey.ts';
import { visitTraces } from '../survey/traces/read-traces.ts';
import { SIDES, type Side, type Survey } from '../survey/survey.ts';
import { readPacked } from './gather.ts';

/** Each word of each trace's header, unscaled. */
export function headerWords({ files }: Survey, traces: Int32Array, words: readonly Word[]): Float64Array[] {
  const values = words.map(() => new Float64Array(traces.length));
  visitTraces(files, traces, (file, bytes) => {
    const view = viewOf(bytes);
    return (row, start) =>
      words.forEach((word, k) => (values[k][row] = readWord(view, start, word, file.littleEndian)));
  });
  return values;
}

export interface TraceValue {
  readonly name: string;
  readonly label: string;
  readonly unit?: 'ms' | 'm';
  read(opened: OpenedSurvey, corrections: Corrections, traces: Int32Array): ArrayLike<number>;
}

const atStations = (
  { stations }: Survey,
  side: Side,
  traces: Int32Array,
  valueOf: (station: number) => number,
): number[] => Array.from(traces, (trace) => valueOf(stations[side].ofTrace[trace]));

const capitalised = (text: string): string => text[0].toUpperCase() + text.slice(1);

export const TRACE_VALUES: readonly TraceValue[] = [
  {
    name: 'static',
    label: 'Total static',
    unit: 'ms',
    read: ({ survey }, corrections, traces) =>
      Array.from(traces, (trace) => 1000 * traceStatic(survey, corrections, trace)),
  },
  ...SIDES.map((side): TraceValue => ({
    name: `${side} static`,
    label: `${capitalised(side)} static`,
    unit: 'ms',
    read: ({ survey }, { statics }, traces) =>
      atStations(survey, side, traces, (station) => 1000 * statics[side][station]),
  })),
  ...STATIC_PARTS.map((part): TraceValue => ({
    name: `${part} static`,
    label: `${capitalised(part)} static`,
    unit: 'ms',
    read({ survey }, corrections, traces) {
      const alone = { statics: partOf(corrections, part), polarity: corrections.polarity };
      return Array.from(traces, (trace) => 1000 * traceStatic(survey, alone, trace));
    },
  })),
  ...SIDES.map((side): TraceValue => ({
    name: `${side} surface`,
    label: `Surface at the ${side}`,
    unit: 'm',
    read: ({ survey, details }, _, traces) =>
      atStations(survey, side, traces, (station) => survey.stations[side].z[station] + details[side].depth[station]),
  })),
  {
    name: 'distance',
    label: 'Offset',
    unit: 'm',
    read: ({ survey }, _, traces) => Array.from(traces, (trace) => survey.offset[trace]),
  },
  {
    name: 'rms',
    label: 'Rms amplitude',
    read({ survey }, _, traces) {
      const { time, samples } = readPacked({ survey, traces, time: survey.time }, traces);
      return Array.from(traces, (_trace, row) => rms(samples.subarray(row * time.samples, (row + 1) * time.samples)));
    },
  },
  ...Object.entries<TraceField>(TRACE_FIELDS).map(([name, field]): TraceValue => ({
    name,
    label: `${byteRange(field)} ${field.label}`,
    read: ({ survey }, _, traces) => headerWords(survey, traces, [field])[0],
  })),
];
