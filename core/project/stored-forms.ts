// What each kind of document holds in a project file. This is the format: no released field changes its name or type,
// and a new one is optional. It takes nothing from the types in memory, so that a change to one fails the type check.
import { z } from 'zod';
import { binNumbers, level, openedSurvey, side, staticPart, timeAxis } from './stored-survey-forms.ts';
import {
  record,
  text,
  flag,
  number,
  list,
  float64s,
  float32s,
  int32s,
  int8s,
  uint8s,
  bySide,
  perStation,
  flagValues,
} from './stored-values.ts';

/** A checksum for each, by its name. */
const inputs = z.record(text, number);

const corrections = record({
  statics: perStation,
  polarity: bySide(int8s),
  trim: float32s.optional(),
  traceFactors: int8s.optional(),
  excludedFlips: record({ source: list(number), receiver: list(number), traces: list(number) })
    .partial()
    .optional(),
  datum: perStation.optional(),
  level: level.optional(),
  parts: record({ datum: perStation, refraction: perStation, timing: perStation, field: perStation })
    .partial()
    .optional(),
});

const velocityField = list(
  record({
    x: number,
    y: number,
    times: list(number),
    velocities: list(number),
    gammas: list(number).optional(),
    converted: z.literal(true).optional(),
  }),
);

const stage = record({
  name: text,
  highCut: number,
  change: number,
  correlation: number,
  agreement: number,
  fit: number.optional(),
  role: z.enum(['scout', 'climb', 'wide', 'fallback', 'finish']).optional(),
  reach: number.optional(),
  kept: flag,
  flipped: z.literal(true).optional(),
  seconds: number,
});

const steps = list(record({ name: z.enum(['first breaks', 'refraction', 'datum', 'timing']), done: flag, note: text }));

const flow = record({
  origin: z.enum(['designed', 'user']),
  steps: list(
    record({
      step: text,
      enabled: flag,
      values: z.record(text, z.custom<number | boolean | string | readonly (readonly [number, number])[]>()),
      reason: text.optional(),
    }),
  ),
});

const verdictLevel = z.enum(['good', 'doubtful', 'none']);
const checks = list(
  record({ subject: z.enum(['geometry', 'picks', 'model', 'residual', 'stack']), level: verdictLevel, note: text }),
);

const verdict = record({
  supported: flag,
  summary: text,
  level: verdictLevel.optional(),
  checks: checks.optional(),
  match: record({ before: number, after: number, error: number, traces: number, heldOut: flag }).optional(),
});

const nearSurface = record({
  surface: perStation,
  layers: list(record({ velocity: perStation, base: perStation.optional() })),
  grid: record({
    columns: number,
    along: float64s,
    across: float64s,
    surface: float64s,
    depths: float64s,
    velocity: float32s,
    coverage: float32s,
    baseDepth: number,
  }).optional(),
  choice: text.optional(),
  rmsMisfit: number.optional(),
  shotTimes: float64s.optional(),
  weatheringFrom: z.enum(['given', 'upholes', 'direct arrivals', 'reflections', 'assumed']),
  replacementVelocity: number,
  statics: perStation,
  uncertainty: perStation,
  modelled: float32s,
  misfit: number,
  stationMisfit: perStation,
  picksChecksum: number,
  mistimed: list(record({ station: number, late: number })),
  misplaced: list(record({ side, station: number, x: number, y: number })),
});

const polarityAction = z.enum(['exclude', 'include', 'flip']);
const edit = z.union([
  record({
    stations: bySide(list(number)).partial(),
    action: z.enum([...polarityAction.options, 'set', 'zero', 'smooth', 'interpolate']),
    staticMs: number.optional(),
    part: staticPart.optional(),
  }),
  record({ traces: list(number), action: polarityAction }),
]);

const iterationRow = record({
  id: number,
  parent: number.nullable(),
  kind: z.enum(['root', 'field', 'solve', 'edit']),
  created: text,
  productVersion: text,
  seconds: number,
  figures: number,
  result: number,
  name: text,
  note: text,
  final: number,
});

const figureAxis = record({ label: text, down: flag.optional() });
const range = z.tuple([number, number]).readonly();
const figure = record({
  title: text,
  caption: text,
  x: figureAxis,
  y: figureAxis,
  curves: list(record({ name: text, x: list(number), y: list(number) })),
  grid: record({
    label: text,
    xRange: range,
    yRange: range,
    columns: list(list(number)),
    clip: number.optional(),
  }).optional(),
});

const section = record({
  role: z.enum(['image', 'gathers', 'attribute']),
  name: text,
  axis: timeAxis.extend({ domain: z.enum(['time', 'depth']) }),
  layout: z.discriminatedUnion('kind', [
    record({
      kind: z.literal('grid'),
      columns: number,
      rows: number,
      spacing: number,
      x: float64s,
      y: float64s,
      numbers: binNumbers.optional(),
      offsets: float64s.optional(),
    }),
    record({
      kind: z.literal('records'),
      starts: int32s,
      places: bySide(record({ x: float64s, y: float64s, z: float64s })),
    }),
  ]),
  datum: number.optional(),
  moveout: record({
    velocity: velocityField,
    gamma: number,
    flattened: flag,
    dipLimit: number,
    dips: velocityField.optional(),
  }).optional(),
});

/** By the column that points to the document, or by its name in `named_documents`. */
export const STORED_FORMS = {
  survey: record({ opened: openedSurvey, options: flagValues }),
  'first breaks': record({
    times: float32s,
    quality: float32s,
    edited: uint8s,
    period: number,
    zeroPhase: flag,
    snap: z.enum(['peak', 'trough']).optional(),
  }),
  'origin of first breaks': record({ inputs: inputs.optional(), parameters: flagValues, isOwn: flag }),
  'velocity picks': velocityField,
  'statics of velocity picks': list(number),
  'stack mute': record({ offsets: list(number), times: list(number) }),
  'open run': record({ row: iterationRow, edits: list(edit) }),
  figures: record({
    parameters: flagValues,
    given: list(text),
    stages: list(stage),
    verdict: verdict.optional(),
    steps: steps.optional(),
    flow: flow.optional(),
    inputs: inputs.optional(),
    polarities: inputs.optional(),
    rmsStatic: bySide(number),
    flaggedStations: number,
    suspectStations: number.optional(),
  }),
  result: record({
    corrections,
    trust: bySide(record({ fold: int32s, quality: float32s, uncertainty: float32s, flags: uint8s })).optional(),
    panel: record({ lags: number, lagInterval: number, values: bySide(float32s) }).optional(),
    velocity: velocityField.optional(),
    nearSurface: nearSurface.optional(),
  }),
  request: record({
    parent: number,
    parameters: flagValues,
    velocity: velocityField.optional(),
    velocityChoice: flagValues.optional(),
    reference: text.optional(),
    steps: steps.optional(),
    checks: checks.optional(),
    flow: flow.optional(),
    name: text.optional(),
    note: text.optional(),
  }),
  checkpoint: record({
    corrections,
    stages: list(stage),
    velocity: velocityField.optional(),
    measured: bySide(list(float64s)).optional(),
    fold: number.optional(),
  }),
  parameters: flagValues,
  description: record({
    sections: list(section),
    figures: list(figure).optional(),
    derived: z.record(text, z.union([number, text])).optional(),
    velocity: velocityField.optional(),
    flow: flow.optional(),
    inputs: list(text),
    madeIteration: number.optional(),
  }),
};

export type DocumentKind = keyof typeof STORED_FORMS;
export type Stored<Kind extends DocumentKind> = z.output<(typeof STORED_FORMS)[Kind]>;
