import { InputError } from '../../base/errors.ts';
import { mean } from '../../base/numbers.ts';
import { faultAt, readText } from '../../formats/text/decode.ts';
import { ungroupedNumber } from '../../formats/text/spelled-number.ts';
import { METRES_PER_SECOND_PER } from '../../formats/text/units.ts';
import { parseVelocityTable, type Picks, type PlacedPicks } from '../../formats/text/velocity-table.ts';
import { FASTEST, SLOWEST } from '../../formats/text/velocity-units.ts';
import { signatureInNotes } from './statics-signature.ts';
import type { Survey } from '../survey.ts';
import { tableOptions, type VelocityTableValues } from './parameters.ts';
import { numbersHeld, pickPlacer, type Placed, type Position } from './place-picks.ts';

export interface VelocityRequest extends VelocityTableValues {
  /** Hears of every unit that was inferred, and of every function that was left out. */
  readonly warn: (message: string) => void;
  /** Hears of the statics that a file says it was picked under. */
  readonly pickedUnder?: (signature: readonly number[]) => void;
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
  const positionOf = pickPlacer(opened);
  // One function holds everywhere, so it needs no place.
  if (functions.length === 1) return [placed(positionOf(functions[0]) ?? { x: 0, y: 0 }, functions[0])];
  const field = new Map<string, PlacedPicks>();
  for (const picks of functions) {
    const at = positionOf(picks);
    if (!at) continue;
    const key = `${at.x} ${at.y}`;
    if (field.has(key)) throw faultAt({ path }, picks.line, 'an earlier function lies at the same place. Remove one.');
    field.set(key, placed(at, picks));
  }
  if (!reachesSurvey(opened.survey, [...field.values()])) {
    throw new InputError(
      `No function in ${path} lies on this survey. ${numbersHeld(opened, functions[0])}. Place each by those, or by x_m and y_m.`,
    );
  }
  if (functions[0].crossline !== undefined && !opened.survey.bins.numbers?.crossline) {
    warn(
      `The trace headers number no inlines and crosslines, so those in ${path} are taken as counted from 1, as in a stack from here.`,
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
  const file = readText(path, options);
  const { functions, warnings } = parseVelocityTable(file, options);
  request.pickedUnder?.(signatureInNotes(file.lines));
  for (const warning of warnings) warn(warning);
  return placeFunctions(path, opened, functions, warn);
}
