// Most velocity files name no units. What the numbers rule out is settled by them, and every such choice is announced.
import { extent } from '../../base/numbers.ts';
import type { TextFile } from './decode.ts';
import { METRES_PER_SECOND_PER, SECONDS_PER, unitFactor, type LengthUnit } from './units.ts';

/** No record is this many seconds long, and none that is worth picking ends within this many ms. */
const LONGEST_RECORD = 40;
/** No rms velocity reaches this many m/s. */
export const FASTEST = 9000;
/** Below this a velocity can only be in km/s. */
export const SLOWEST = 30;

/** Seconds per unit of the times. `usual` is what files of this kind use. */
export function inferTimeUnit(file: TextFile, times: number[], warnings: string[], usual?: 's' | 'ms'): number {
  const latest = extent(times)[1];
  const unit = latest > LONGEST_RECORD ? 'ms' : 's';
  if (latest > 0 && unit !== usual) {
    warnings.push(
      `${file.path} names no unit of time. Its times reach ${latest}, so they were read as ${unit}. ` +
        'Give --velocity-time-unit to settle it.',
    );
  }
  return SECONDS_PER[unit];
}

/** The unit that the file's titles or comments name, if they name just one. */
function mentionedVelocityUnit({ lines }: TextFile): number | undefined {
  const mentions = lines.slice(0, 50).flatMap((line) => line.match(/\b\w{1,10}(\/| per )s\w{0,6}\b/gi) ?? []);
  const factors = new Set(mentions.flatMap((mention) => unitFactor('velocity', mention) ?? []));
  return factors.size === 1 ? [...factors][0] : undefined;
}

/** Metres per second per unit of the velocities. */
export function inferVelocityUnit(file: TextFile, values: number[], warnings: string[], survey: LengthUnit): number {
  const mentioned = mentionedVelocityUnit(file);
  if (mentioned) return mentioned;
  const fastest = extent(values)[1];
  const forced = fastest > FASTEST ? 'ft/s' : fastest < SLOWEST ? 'km/s' : undefined;
  const unit = forced ?? (`${survey}/s` as const);
  const reason = forced ? `Its velocities reach ${fastest}` : `The survey is in ${survey === 'm' ? 'metres' : 'feet'}`;
  warnings.push(
    `${file.path} names no unit of velocity. ${reason}, so it was read as ${unit}. Give --velocity-unit to settle it.`,
  );
  return METRES_PER_SECOND_PER[unit];
}
