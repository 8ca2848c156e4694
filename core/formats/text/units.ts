import { METRES_PER_FOOT } from '../../base/numbers.ts';

export type Quantity = 'length' | 'time' | 'velocity';
export type LengthUnit = 'm' | 'ft';

export const METRES_PER: Record<LengthUnit, number> = { m: 1, ft: METRES_PER_FOOT };
export const UNIT_NAMES: Record<LengthUnit, string> = { m: 'metres', ft: 'feet' };
export const SECONDS_PER = { s: 1, ms: 1e-3 };
export const METRES_PER_SECOND_PER = { 'm/s': 1, 'ft/s': METRES_PER_FOOT, 'km/s': 1000 };

/** Two millionths longer than the international foot, which is metres at the size of a map coordinate. */
const METRES_PER_US_FOOT = 1200 / 3937;

const METRES = '(m|met(er|re)s?)';
const FEET = '(f|ft|feet|foot)';
const SECONDS = '(s|secs?|seconds?)';

const SPELLINGS: Record<Quantity, [pattern: string, factor: number][]> = {
  length: [
    [`${METRES}(a?m?sl)?`, 1],
    [FEET, METRES_PER_FOOT],
    [`(us|ussurvey|survey|american)${FEET}|ftus`, METRES_PER_US_FOOT],
    [`k(ilo)?${METRES}`, 1000],
    [`d(eci)?${METRES}`, 0.1],
    [`c(enti)?${METRES}`, 0.01],
  ],
  time: [
    [SECONDS, 1],
    [`m(illi)?${SECONDS}`, 1e-3],
    [`(u|μ|micro)${SECONDS}`, 1e-6],
  ],
  velocity: [
    [`${METRES}(p|per)?${SECONDS}1?`, 1],
    [`${FEET}(p|per)?${SECONDS}1?`, METRES_PER_FOOT],
    [`k(ilo)?${METRES}(p|per)?${SECONDS}1?`, 1000],
    [`k${FEET}(p|per)?${SECONDS}1?`, 1000 * METRES_PER_FOOT],
  ],
};

/** The words of a name, in lower case, however they were joined: "Static (ms)", "static_ms" or "staticMs". */
export function wordsOf(name: string): string[] {
  const spaced = name.normalize('NFKC').replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2');
  return spaced.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
}

/** The factor from a unit, as written, to metres and seconds. Undefined for what is not a unit of the quantity. */
export function unitFactor(quantity: Quantity, unit: string): number | undefined {
  const squashed = wordsOf(unit).join(' ').replace(/^in /, '').replaceAll(' ', '');
  return SPELLINGS[quantity].find(([pattern]) => new RegExp(`^(${pattern})$`).test(squashed))?.[1];
}

export function lengthUnitOf(metresPerUnit: number): LengthUnit {
  return Math.abs(metresPerUnit - METRES_PER_FOOT) < 1e-3 ? 'ft' : 'm';
}
