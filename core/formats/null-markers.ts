import { extent } from '../base/numbers.ts';

/** Nines, as in -999.25, 99999 and -9999 under a scalar, and the ends of the ranges of integers and floats. */
function looksNull(value: number): boolean {
  const size = Math.abs(value);
  if (size < 9.99) return false;
  return (
    size >= 1e20 ||
    /^(-9{3,}(\.(25|9+))?|-99\.99+|-9\.999+|9{4,}(\.9+)?|-?3276[78]|-?214748364[78])$/.test(String(value))
  );
}

/** The values that stand for "not known": they look so, and lie well apart from the others. */
export function nullMarkersIn(values: Float64Array): Set<number> {
  const suspects = new Set(values.filter(looksNull));
  if (suspects.size === 0) return suspects;
  const [low, high] = extent(values.filter((value) => !suspects.has(value)));
  const isApart = (value: number): boolean =>
    low > high ? value < 0 : Math.max(low - value, value - high) > Math.max(high - low, 0.2 * Math.abs(value));
  return new Set([...suspects].filter(isApart));
}
