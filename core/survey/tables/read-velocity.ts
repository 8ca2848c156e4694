import { InputError } from '../../base/errors.ts';
import { clamp, interpolate, mean } from '../../base/numbers.ts';
import { faultAt, readText } from '../../formats/text/decode.ts';
import { ungroupedNumber } from '../../formats/text/spelled-number.ts';
import { METRES_PER_SECOND_PER } from '../../formats/text/units.ts';
import { parseVelocityTable, type Picks, type PlacedPicks } from '../../formats/text/velocity-table.ts';
import { FASTEST, SLOWEST } from '../../formats/text/velocity-units.ts';
import type { OpenedSurvey } from '../opened-survey.ts';
import { is3d, type Survey } from '../survey.ts';
import { tableOptions, type VelocityTableValues } from './parameters.ts';

type Placed = Pick<OpenedSurvey, 'survey' | 'cdps' | 'unit'>;
type Position = Pick<PlacedPicks, 'x' | 'y'>;

export interface VelocityRequest extends VelocityTableValues {
  /** Hears of every unit that was inferred, and of every function that was left out. */
  readonly warn: (message: string) => void;
}

/** A 3D survey must have the number. Along a line, numbers between and beyond those that it has are placed too. */
function cdpPosition({ survey, cdps }: Placed, cdp: number): Position | undefined {
  const { numbers, x, y } = cdps;
  if (numbers.length < 2 || (is3d(survey) && !numbers.includes(cdp))) return undefined;
  const last = numbers.length - 1;
  const beyond = (cdp - clamp(cdp, numbers[0], numbers[last])) / (numbers[last] - numbers[0]);
  const along = (axis: ArrayLike<number>): number => interpolate(numbers, axis, cdp) + beyond * (axis[last] - axis[0]);
  return { x: along(x), y: along(y) };
}

function positionOf(opened: Placed, { cdp, x, y }: Picks): Position | undefined {
  if (x === undefined) return cdp === undefined ? undefined : cdpPosition(opened, cdp);
  if (y !== undefined) return { x, y };
  if (is3d(opened.survey)) return undefined;
  const { bins } = opened.survey;
  const nearest = bins.x.reduce((best, at, bin) => (Math.abs(at - x) < Math.abs(bins.x[best] - x) ? bin : best), 0);
  return { x, y: bins.y[nearest] };
}

/** False for functions that all lie farther from the survey than it is long, as another survey's would. */
function reachesSurvey({ bins }: Survey, field: readonly Position[]): boolean {
  const length = Math.hypot(bins.columns * bins.columnSpacing, bins.rows * bins.rowSpacing);
  const [x, y] = [mean(bins.x), mean(bins.y)];
  return field.some((at) => Math.hypot(at.x - x, at.y - y) < 1.5 * length);
}

function placeFunctions(
  path: string,
  opened: Placed,
  functions: readonly Picks[],
  warn: VelocityRequest['warn'],
): PlacedPicks[] {
  const placed = (at: Position, { times, velocities, gammas }: Picks): PlacedPicks => ({
    ...at,
    times,
    velocities,
    ...(gammas && { gammas }),
  });
  // One function holds everywhere, so it needs no place.
  if (functions.length === 1) return [placed(positionOf(opened, functions[0]) ?? { x: 0, y: 0 }, functions[0])];
  const field = new Map<string, PlacedPicks>();
  for (const picks of functions) {
    const at = positionOf(opened, picks);
    if (!at) continue;
    const key = `${at.x} ${at.y}`;
    if (field.has(key)) throw faultAt({ path }, picks.line, 'an earlier function lies at the same place. Remove one.');
    field.set(key, placed(at, picks));
  }
  if (!reachesSurvey(opened.survey, [...field.values()])) {
    const { numbers } = opened.cdps;
    const held = numbers.length
      ? `Its traces have CDPs ${numbers[0]} to ${numbers.at(-1)}`
      : 'Its traces have no CDP numbers';
    throw new InputError(
      `No function in ${path} lies on this survey. ${held}. Place each by those, or by x_m and y_m.`,
    );
  }
  if (field.size < functions.length) {
    warn(
      `${functions.length - field.size} of the ${functions.length} functions in ${path} have no place in the survey, and were left out.`,
    );
  }
  return [...field.values()];
}

/** The velocity field that `--velocity` means: a constant in m/s, or a file of picks. */
export function resolveVelocity(velocity: number | string, opened: Placed, request: VelocityRequest): PlacedPicks[] {
  const { velocityUnit, velocityTimeUnit: timeUnit, warn } = request;
  const constant = ungroupedNumber(String(velocity)) * METRES_PER_SECOND_PER[velocityUnit ?? 'm/s'];
  if (constant < SLOWEST || constant > FASTEST) {
    throw new InputError(`--velocity: give ${SLOWEST} to ${FASTEST} m/s, or name another unit with --velocity-unit.`);
  }
  if (!Number.isNaN(constant)) return [{ x: 0, y: 0, times: [0], velocities: [constant] }];
  const path = String(velocity);
  const options = { ...tableOptions(request), lengthUnit: opened.unit, timeUnit, velocityUnit };
  const { functions, warnings } = parseVelocityTable(readText(path, options), options);
  for (const warning of warnings) warn(warning);
  return placeFunctions(path, opened, functions, warn);
}
