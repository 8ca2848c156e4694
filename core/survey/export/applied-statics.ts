// Keeps statics from being applied twice.
import { crc32 } from 'node:zlib';
import { InputError } from '../../base/errors.ts';
import { rms } from '../../base/numbers.ts';
import { spreadTraces } from '../../formats/segy/choose-layout.ts';
import { partOf, partsIn, traceStatic, type Corrections } from '../corrections.ts';
import type { AppliedStep } from './history.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { bySide, SIDES, type BySide, type Geometry, type Side } from '../survey.ts';

const PROBES = 12;
/** In ms: SPS holds whole ones. */
const ROUNDING = 0.56;
/** Keeps round positions clear of the edges of the 1 m cells that make the keys. */
const CELL_SHIFT = 0.263;

function keyOf({ stations }: Geometry, side: Side, station: number): string {
  const cell = (['x', 'y', 'z'] as const).map((axis) => Math.floor(stations[side][axis][station] + CELL_SHIFT));
  return (crc32(`${side} ${cell.join(' ')}`) % 36 ** 4).toString(36);
}

/** The record that an export keeps of the corrections that it applies. */
export function stepOf(geometry: Geometry, corrections: Corrections, name: string): AppliedStep {
  const shifted = SIDES.flatMap((side) =>
    [...corrections.statics[side].entries()]
      .filter(([, value]) => value)
      .map(([station, value]) => ({ side, station, value })),
  );
  const probes = spreadTraces(shifted.length, PROBES).map((k) => {
    const { side, station, value } = shifted[k];
    return [keyOf(geometry, side, station), Number((1000 * value).toFixed(Math.abs(value) < 0.01 ? 2 : 1))] as const;
  });
  return { name, parts: partsIn(corrections), probes };
}

/** Whether most probes find their static, of those that find their station; undefined if too few do. */
function isStep(
  { probes }: AppliedStep,
  stationsAt: Map<string, [Side, number][]>,
  statics: BySide<Float64Array>,
): boolean | undefined {
  const found = probes.filter(([key]) => stationsAt.has(key));
  if (found.length < Math.min(3, probes.length)) return undefined;
  const tolerance = Math.min(ROUNDING, 0.25 * rms(found.map(([, ms]) => ms)));
  const same = found.filter(([key, ms]) =>
    stationsAt.get(key)!.some(([side, station]) => Math.abs(1000 * statics[side][station] - ms) < tolerance),
  );
  return same.length > 0.7 * found.length;
}

/** The ways in which some of the corrections may have been applied on their own. */
function piecesOf(corrections: Corrections): [string, BySide<Float64Array>][] {
  const whole: [string, BySide<Float64Array>] = ['statics', corrections.statics];
  const parts = partsIn(corrections);
  if (parts.length === 1) return [whole];
  const residual = partOf(corrections, 'residual');
  const others = bySide((side) => corrections.statics[side].map((total, k) => total - residual[side][k]));
  return [
    whole,
    ...parts.map((part): typeof whole => [`${part} statics`, partOf(corrections, part)]),
    ['near-surface statics', others],
  ];
}

/** How the corrections compare with the totals in bytes 103-104, over the traces that have been shifted. */
function likenessToTotals(
  { survey, appliedStatics }: OpenedSurvey,
  corrections: Corrections,
): 'same' | 'alike' | undefined {
  let [count, a, c, aa, cc, ac] = [0, 0, 0, 0, 0, 0];
  for (const trace of appliedStatics ? survey.live : []) {
    const [applied, own] = [appliedStatics![trace], traceStatic(survey, corrections, trace)];
    if (applied === 0) continue;
    count++;
    a += applied;
    c += own;
    aa += applied * applied;
    cc += own * own;
    ac += applied * own;
  }
  if (count === 0) return undefined;
  const misfit = aa - 2 * ac + cc;
  // Any two sets of statics to one datum share most of their mean, so it is how they vary that tells.
  const [varied, ownVaried, shared] = [aa - (a * a) / count, cc - (c * c) / count, ac - (a * c) / count];
  const isClose = misfit < 0.25 * aa;
  if (isClose && (varied - 2 * shared + ownVaried < 0.25 * varied || misfit < count * (ROUNDING / 1000) ** 2))
    return 'same';
  return isClose || Math.abs(shared - ownVaried) < 0.3 * ownVaried ? 'alike' : undefined;
}

interface Finding {
  readonly isCertain: boolean;
  readonly what: string;
  readonly evidence: string;
}

/** By the record in the text header, and by the totals in the trace headers. */
export function findApplied(opened: OpenedSurvey, corrections: Corrections): Finding | undefined {
  const { survey, history } = opened;
  const steps = history?.steps ?? [];
  const stations = SIDES.flatMap((side) =>
    steps.length ? Array.from(survey.stations[side].x, (_, station): [Side, number] => [side, station]) : [],
  );
  const stationsAt = Map.groupBy(stations, ([side, station]) => keyOf(survey, side, station));
  let isRecorded = steps.length > 0;
  for (const [what, statics] of piecesOf(corrections)) {
    for (const step of steps) {
      const found = isStep(step, stationsAt, statics);
      if (found) return { isCertain: true, what, evidence: `its text header records them as ${step.name}` };
      isRecorded &&= found !== undefined;
    }
  }
  const likeness = likenessToTotals(opened, corrections);
  if (likeness === 'same')
    return { isCertain: true, what: 'statics', evidence: 'they match the total in trace header bytes 103-104' };
  const again = partsIn(corrections).find(
    (part) => (part === 'datum' || part === 'refraction') && steps.some(({ parts }) => parts.includes(part)),
  );
  if (again)
    return { isCertain: false, what: `${again} statics`, evidence: 'its text header records others of that kind' };
  if (!likeness || isRecorded) return undefined;
  return { isCertain: false, what: 'statics', evidence: 'they resemble the total in trace header bytes 103-104' };
}

/** `name` says where the corrections came from, such as a table's path. */
export function refuseIfApplied(
  opened: OpenedSurvey,
  corrections: Corrections,
  name: string,
  warn?: (message: string) => void,
): void {
  const found = findApplied(opened, corrections);
  if (!found) return;
  const { isCertain, what, evidence } = found;
  if (!isCertain)
    return warn?.(
      `The ${what} in ${name} may be in this survey already: ${evidence}. If so, use the uncorrected file.`,
    );
  throw new InputError(
    `The ${what} in ${name} are already applied to this survey: ${evidence}. ` +
      'Use the uncorrected file, or give --header-statics pending if the headers are wrong.',
  );
}
