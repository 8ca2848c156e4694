import type { StaticPart } from '../../core/survey/corrections.ts';
import type { Side } from '../../core/survey/survey.ts';
import type { CallOutput } from '../../core/workbench/service/protocol.ts';
import { formatNumber } from '../controls/format.ts';
import type { OpenProject } from '../state/project.ts';
import { remarksOn } from './flags.ts';
import type { PartChoice } from './statics-settings.ts';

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
  /** Where positions only count the stations, their ids. */
  readonly positionNames?: readonly string[];
  readonly x: Float64Array;
  readonly y: Float64Array;
  /** Of the surface. */
  readonly elevation: Float64Array;
  readonly part: PartChoice;
  /** That part of each static. */
  readonly statics: Float64Array;
  readonly total: Float64Array;
  /** Empty where the statics are all residual. */
  readonly parts: readonly { readonly name: StaticPart; readonly values: Float64Array }[];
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

/**
 * The part that was asked for if the iteration has it. Otherwise the residual, once there is one beside other parts.
 */
export function partShown({ parts }: IterationData, wanted?: PartChoice): PartChoice {
  if (parts.length === 1) return 'total';
  if (wanted === 'total' || parts.some(({ name }) => name === wanted)) return wanted!;
  const { source, receiver } = parts.at(-1)!.values;
  return [...source, ...receiver].some((seconds) => Math.abs(seconds) > 1e-9) ? 'residual' : 'total';
}

const rises = (values: Float64Array): boolean =>
  values.every((value, k) => (k === 0 ? Number.isFinite(value) : value > values[k - 1]));

function axisOf(
  { stations, unit, perMetre, is3d }: Survey,
  side: Side,
  byStation: boolean,
): Pick<SideFigures, 'position' | 'positionLabel' | 'positionNames'> {
  const { ids, along } = stations[side];
  if (!byStation && !is3d && rises(along))
    return { position: scaled(along, perMetre), positionLabel: `Distance along the line (${unit})` };
  const numbers = Float64Array.from(ids, Number);
  const positionLabel = `${SIDE_NAMES[side]} station`;
  // On a grid the numbers leap from line to line, which would leave the plot mostly gaps.
  return !is3d && rises(numbers)
    ? { position: numbers, positionLabel }
    : { position: numbers.map((_, k) => k + 1), positionLabel, positionNames: ids };
}

export function sideFigures(
  survey: Survey,
  iteration: IterationData,
  side: Side,
  part: PartChoice = 'total',
  byStation = false,
): SideFigures {
  const { ids, x, y, z, depth, fold } = survey.stations[side];
  const { perMetre } = survey;
  const trust = iteration.trust?.[side];
  const unknown = new Float64Array(ids.length).fill(NaN);
  const total = scaled(iteration.corrections.statics[side], 1000);
  const parts = iteration.parts.map(({ name, values }) => ({ name, values: scaled(values[side], 1000) }));
  return {
    side,
    ids,
    ...axisOf(survey, side, byStation),
    x: scaled(x, perMetre),
    y: scaled(y, perMetre),
    elevation: z.map((metres, k) => (metres + depth[k]) * perMetre),
    part,
    statics: part === 'total' ? total : (parts.find(({ name }) => name === part)?.values ?? total.map(() => 0)),
    total,
    parts: parts.length > 1 ? parts : [],
    uncertainty: trust ? scaled(trust.uncertainty, 1000) : unknown,
    quality: trust ? scaled(trust.quality, 1) : unknown,
    fold: scaled(trust?.fold ?? fold, 1),
    flags: trust?.flags ?? new Uint8Array(ids.length),
    polarity: iteration.corrections.polarity[side],
  };
}

/** Such as "Source statics" or "Receiver residual statics". */
export function staticsTitle({ side, part, parts }: SideFigures): string {
  return `${SIDE_NAMES[side]} ${parts.length > 0 ? `${part} ` : ''}statics`;
}

export function describeStation(figures: SideFigures, index: number): string {
  const { side, ids, part, statics, total, uncertainty, fold, flags, polarity } = figures;
  const spread = Number.isFinite(uncertainty[index]) ? ` ± ${formatNumber(uncertainty[index], 2)}` : '';
  const parts = [
    `${SIDE_NAMES[side]} ${ids[index]}`,
    part === 'total'
      ? `${formatNumber(total[index], 2)}${spread} ms`
      : `${part} ${formatNumber(statics[index], 2)} of ${formatNumber(total[index], 2)}${spread} ms`,
    `fold ${fold[index]}`,
  ];
  return [...parts, remarksOn(flags[index], polarity[index])].filter(Boolean).join(' · ');
}
