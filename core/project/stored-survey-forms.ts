// The stored forms of a survey. The rules of stored-forms.ts hold here too.
import { z } from 'zod';
import {
  record,
  text,
  flag,
  number,
  list,
  float64s,
  float32s,
  int32s,
  bySide,
  perStation,
  flagValues,
} from './stored-values.ts';

export const side = z.enum(['source', 'receiver']);
export const staticPart = z.enum(['datum', 'refraction', 'timing', 'field', 'residual']);
export const level = record({
  elevation: number.optional(),
  smoothing: number.optional(),
  replacementVelocity: number,
});
export const timeAxis = record({ samples: number, interval: number, start: number });
export const binNumbers = record({ cdp: int32s, inline: int32s, crossline: int32s }).partial();

const traceFile = record({
  path: text,
  kind: z.enum(['segy', 'su', 'seg2', 'segd']),
  littleEndian: flag,
  // prettier-ignore
  sampleFormat: z.enum([
    'ibm', 'ieee', 'ieee64', 'int8', 'int16', 'int24', 'int32', 'int64', 'uint8', 'uint16', 'uint24', 'uint32', 'uint64',
  ]),
  samples: number,
  interval: number,
  traceCount: number,
  dataStart: number,
  headerBytes: number,
  traceBytes: number,
  traceStarts: float64s.optional(),
  damaged: list(number).optional(),
  swappedSamples: flag.optional(),
  coding: text.optional(),
  isResampled: flag.optional(),
  record: number.optional(),
});

const survey = record({
  files: list(traceFile),
  time: timeAxis,
  delays: float64s.optional(),
  traceCount: number,
  stations: bySide(
    record({
      count: number,
      x: float64s,
      y: float64s,
      z: float64s,
      along: float64s,
      across: float64s,
      ofTrace: int32s,
    }),
  ),
  bins: record({
    columns: number,
    rows: number,
    columnSpacing: number,
    rowSpacing: number,
    x: float64s,
    y: float64s,
    numbers: binNumbers.optional(),
    ofTrace: int32s,
  }),
  live: int32s,
  offset: float32s,
  midpointAlong: float32s,
  midpointAcross: float32s,
  appliedDatum: perStation.optional(),
});

const stationDetails = record({
  ids: list(text),
  lines: list(text),
  points: float64s,
  numberedBy: z.enum(['record', 'count']).optional(),
  records: int32s.optional(),
  depth: float64s,
  uphole: float64s,
  fieldStatic: float64s,
});

const history = record({
  steps: list(record({ name: text, parts: list(staticPart), probes: list(z.tuple([text, number]).readonly()) })),
  level: level.optional(),
  hasPendingWords: flag,
  isOnDatum: flag,
  settled: z.record(text, text),
  standing: z.record(text, text),
});

export const openedSurvey = record({
  survey,
  warnings: list(text),
  suggestions: flagValues,
  problem: text.optional(),
  unit: z.enum(['m', 'ft']),
  geometryFrom: z.enum(['headers', 'sps', 'table', 'layout']),
  projection: text.optional(),
  details: bySide(stationDetails),
  cdps: record({ numbers: int32s, x: float64s, y: float64s, along: float64s, across: float64s }),
  counts: record({ dead: number, auxiliary: number, unplaced: number, repeated: number.optional() }),
  headerStatics: z.enum(['absent', 'pending', 'mixed', 'applied']),
  appliedStatics: float32s.optional(),
  fieldStaticsFrom: z.literal('headers').optional(),
  history: history.optional(),
  overrides: flagValues.optional(),
  isMended: flag.optional(),
  isGeometryDoubted: flag.optional(),
  keys: record({ record: int32s, channel: int32s }).optional(),
  inputs: list(text),
});
