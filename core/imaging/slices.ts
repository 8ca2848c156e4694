// Cuts from a section that are small enough to draw.
import { InputError } from '../base/errors.ts';
import { profileSampler } from '../mapping/time-relations.ts';
import { velocityAt } from '../moveout/velocity-field.ts';
import { binName } from '../survey/numbering.ts';
import {
  readSectionTraces,
  type GatherMoveout,
  type GridLayout,
  type RecordLayout,
  type Section,
  type VerticalAxis,
} from './section.ts';

/** How a section can be cut: each kind has so many slices. */
export type SliceCounts = Partial<Record<SliceKind, number>>;
export const SLICE_KINDS = ['inline', 'crossline', 'gather', 'record'] as const;
export type SliceKind = (typeof SLICE_KINDS)[number];

export interface Slice {
  readonly axis: VerticalAxis;
  /** Traces end to end. */
  readonly samples: Float32Array;
  /** What places each trace: its number from 1, or its offset in metres. */
  readonly across: { readonly kind: 'column' | 'row' | 'offset' | 'trace'; readonly values: Float64Array };
  /** Each trace's map position, in metres. */
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Each trace's name in the survey, where that numbers its bins: "CDP 2001". */
  readonly names?: readonly string[];
  /** For a gather of a time migration: the velocity of each sample's hyperbola, and the dip limit that it had. */
  readonly moveout?: Record<'velocities' | 'dips', Float32Array> & Pick<GatherMoveout, 'flattened'>;
}

/** A longer slice gives every second trace, or every third, to stay within this. */
const MOST_SAMPLES = 2 ** 23;

export function sliceCounts({ layout }: Pick<Section, 'layout'>): SliceCounts {
  if (layout.kind === 'records') return { record: layout.starts.length - 1 };
  const { columns, rows, offsets } = layout;
  if (offsets) return { gather: columns * rows };
  return rows > 1 ? { inline: rows, crossline: columns } : { inline: 1 };
}

interface Cut {
  readonly first: number;
  readonly count: number;
  readonly step: number;
  readonly kind: Slice['across']['kind'];
  /** The label and the map position of the cut's trace k. */
  at(k: number): readonly [number, number, number];
}

function gridCut({ columns, rows, offsets, x, y }: GridLayout, kind: SliceKind, index: number): Cut {
  if (offsets) {
    const count = offsets.length;
    return { first: index * count, count, step: 1, kind: 'offset', at: (k) => [offsets[k], x[index], y[index]] };
  }
  const [first, count, step] = kind === 'inline' ? [index * columns, columns, 1] : [index, rows, columns];
  const at = (k: number): [number, number, number] => [k + 1, x[first + k * step], y[first + k * step]];
  return { first, count, step, kind: kind === 'inline' ? 'column' : 'row', at };
}

function recordCut({ starts, places: { receiver } }: RecordLayout, index: number): Cut {
  const first = starts[index];
  const at = (k: number): [number, number, number] => [k + 1, receiver.x[first + k], receiver.y[first + k]];
  return { first, count: starts[index + 1] - first, step: 1, kind: 'trace', at };
}

/** `index` counts from 0. */
export function readSlice(section: Section, kind: SliceKind, index: number): Slice {
  const slices = sliceCounts(section)[kind] ?? 0;
  if (!(index >= 0 && index < slices)) throw new InputError(`${section.name} has no ${kind} ${index + 1}.`);
  const { layout, axis } = section;
  const cut = layout.kind === 'grid' ? gridCut(layout, kind, index) : recordCut(layout, index);
  const every = Math.max(1, Math.ceil((cut.count * axis.samples) / MOST_SAMPLES));
  const length = Math.ceil(cut.count / every);
  const [values, x, y] = [0, 1, 2].map((part) => Float64Array.from({ length }, (_, k) => cut.at(k * every)[part]));
  const samples = readSectionTraces(section, cut.first, length, cut.step * every);
  const named = layout.kind === 'grid' && layout.numbers && !layout.offsets;
  const names = named ? Array.from(values, (_, k) => binName(layout, cut.first + k * every * cut.step)) : undefined;
  const moveout = section.moveout && moveoutAt(section.moveout, x[0], y[0], axis);
  return { axis, samples, across: { kind: cut.kind, values }, x, y, names, moveout };
}

function moveoutAt(
  { velocity, gamma, flattened, dipLimit, dips }: GatherMoveout,
  x: number,
  y: number,
  axis: VerticalAxis,
): Slice['moveout'] {
  const { velocities } = profileSampler(velocity, gamma, axis)({ x, y });
  return { velocities, dips: dips ? velocityAt(dips, x, y, axis) : velocities.map(() => dipLimit), flattened };
}
