// The datum and the replacement velocity, as lines for the top of a file and back.
import { decimal } from '../../formats/text/csv.ts';
import { ungroupedNumber } from '../../formats/text/spelled-number.ts';
import { METRES_PER, type LengthUnit } from '../../formats/text/units.ts';
import type { DatumLevel } from '../corrections.ts';

const NOTES = {
  elevation: ['Flat datum at', ''],
  smoothing: ['Floating datum: the surface smoothed over', ''],
  replacementVelocity: ['Replacement velocity', '/s'],
} as const satisfies Record<keyof DatumLevel, readonly [opening: string, perTime: string]>;

const KEYS = Object.keys(NOTES) as (keyof DatumLevel)[];

export function levelNotes(level: DatumLevel | undefined, unit: LengthUnit): string[] {
  return KEYS.flatMap((key) => {
    const [value, [opening, perTime]] = [level?.[key], NOTES[key]];
    return value === undefined ? [] : `${opening} ${decimal(value / METRES_PER[unit], 3)} ${unit}${perTime}.`;
  });
}

export function levelInNotes(lines: readonly string[]): DatumLevel | undefined {
  const text = lines.join('\n');
  const level: Partial<DatumLevel> = Object.fromEntries(
    KEYS.flatMap((key) => {
      const [, number = '', unit] = new RegExp(`${NOTES[key][0]} (\\S+) (m|ft)\\b`, 'i').exec(text) ?? [];
      const value = ungroupedNumber(number) * METRES_PER[unit?.toLowerCase() as LengthUnit];
      return Number.isNaN(value) ? [] : [[key, value]];
    }),
  );
  return level.replacementVelocity ? { ...level, replacementVelocity: level.replacementVelocity } : undefined;
}
