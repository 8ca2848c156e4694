import type { Side } from '../../core/survey/survey.ts';
import type { CallOutput } from '../../core/workbench/protocol.ts';
import { formatNumber } from '../controls/format.ts';
import type { OpenProject } from '../state/project.ts';
import { remarksOn } from './flags.ts';

export type IterationData = CallOutput<'iteration'>;

export const SIDE_NAMES = { source: 'Source', receiver: 'Receiver' } as const;
export const BOTH_SIDES: readonly Side[] = ['source', 'receiver'];

/** One side's stations in one iteration, in the units that are shown: ms, and the survey's own for lengths. */
export interface SideFigures {
  readonly side: Side;
  readonly ids: readonly string[];
  /** The horizontal axis of profiles. It rises. */
  readonly position: Float64Array;
  readonly positionLabel: string;
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly elevation: Float64Array;
  readonly statics: Float64Array;
  /** NaN where it is unknown, as is `quality`. */
  readonly uncertainty: Float64Array;
  readonly quality: Float64Array;
  readonly fold: Float64Array;
  readonly flags: Uint8Array;
  readonly polarity: Int8Array;
}

export function scaled(values: ArrayLike<number>, factor: number): Float64Array {
  return new Float64Array(values).map((value) => value * factor);
}

type Survey = Pick<OpenProject, 'stations' | 'unit' | 'perMetre' | 'is3d'>;

export function sideFigures(
  { stations, unit, perMetre, is3d }: Survey,
  iteration: IterationData,
  side: Side,
): SideFigures {
  const { ids, x, y, z, along, fold } = stations[side];
  const trust = iteration.trust?.[side];
  const unknown = new Float64Array(ids.length).fill(NaN);
  const alongLine = !is3d && along.every((place, k) => k === 0 || place > along[k - 1]);
  return {
    side,
    ids,
    position: alongLine ? scaled(along, perMetre) : unknown.map((_, k) => k + 1),
    positionLabel: alongLine ? `Distance along the line (${unit})` : `${SIDE_NAMES[side]}s, in order of place`,
    x: scaled(x, perMetre),
    y: scaled(y, perMetre),
    elevation: scaled(z, perMetre),
    statics: scaled(iteration.corrections.statics[side], 1000),
    uncertainty: trust ? scaled(trust.uncertainty, 1000) : unknown,
    quality: trust ? scaled(trust.quality, 1) : unknown,
    fold: scaled(trust?.fold ?? fold, 1),
    flags: trust?.flags ?? new Uint8Array(ids.length),
    polarity: iteration.corrections.polarity[side],
  };
}

export function describeStation(figures: SideFigures, index: number): string {
  const { side, ids, statics, uncertainty, fold, flags, polarity } = figures;
  const spread = Number.isFinite(uncertainty[index]) ? ` ± ${formatNumber(uncertainty[index], 2)}` : '';
  const parts = [
    `${SIDE_NAMES[side]} ${ids[index]}`,
    `${formatNumber(statics[index], 2)}${spread} ms`,
    `fold ${fold[index]}`,
  ];
  return [...parts, remarksOn(flags[index], polarity[index])].filter(Boolean).join(' · ');
}
