import { clamp, parabolicPeak } from '../../base/numbers.ts';

export interface Picker {
  readonly picker: 'peak' | 'lobe' | 'nearest-lobe';
  /** Percent of the peak. */
  readonly lobeThreshold: number;
}

export interface Peak {
  /** A fractional index. */
  readonly place: number;
  readonly height: number;
}

/** A cosine through the three values fits a wavelet's peak far better than a parabola does. */
function refine(before: number, here: number, after: number): Peak {
  // Still rising at the end of the range: the caller's limit decides the place.
  if (before > here || after > here) return { place: Math.sign(after - before) / 2, height: here };
  const cosine = (before + after) / (2 * here);
  if (!(here > 0 && cosine > -0.5 && cosine < 0.999))
    return { place: parabolicPeak(before, here, after), height: here };
  const turn = Math.acos(cosine);
  const place = clamp(Math.atan((after - before) / (2 * here * Math.sin(turn))) / turn, -0.5, 0.5);
  return { place, height: here / Math.cos(turn * place) };
}

/** The highest point between two fractional indices, found between the samples. */
export function highestPeak(values: ArrayLike<number>, from: number, to: number): Peak {
  const first = clamp(Math.round(from), 1, values.length - 2);
  const last = clamp(Math.round(to), first, values.length - 2);
  let best: Peak = { place: clamp((values.length - 1) / 2, from, to), height: -Infinity };
  for (let at = first; at <= last; at++) {
    const rising = at === first || values[at] > values[at - 1];
    if (!rising || (at < last && values[at] < values[at + 1])) continue;
    const { place, height } = refine(values[at - 1], values[at], values[at + 1]);
    if (height > best.height) best = { place: clamp(at + place, from, to), height };
  }
  return best;
}

/** The positive peak nearest to the middle, which is zero lag; failing that, the highest point. */
function nearestPeak(values: ArrayLike<number>, from: number, to: number): Peak {
  const middle = (values.length - 1) / 2;
  for (let distance = 0; distance < middle; distance++) {
    const at = [middle - distance, middle + distance].find(
      (k) => k >= from - 0.5 && k <= to + 0.5 && values[k] > Math.max(0, values[k - 1]) && values[k] >= values[k + 1],
    );
    if (at !== undefined) return highestPeak(values, Math.max(from, at - 0.5), Math.min(to, at + 0.5));
  }
  return highestPeak(values, from, to);
}

/** Where the values fall through `level`, walking from `start` by `step`. */
function crossing(values: ArrayLike<number>, start: number, step: 1 | -1, level: number): number {
  let at = start;
  while (values[at + step] > level) at += step;
  if (values[at + step] === undefined) return at;
  return at + (step * (values[at] - level)) / (values[at] - values[at + step]);
}

/**
 * Picks a correlation between two fractional indices. The centre of the lobe (Koglin and Ewig) moves further than the
 * peak when a reference that holds the trace itself pins the peak near zero.
 */
export function pickCorrelation(values: ArrayLike<number>, from: number, to: number, picker: Picker): Peak {
  const peak = picker.picker === 'nearest-lobe' ? nearestPeak(values, from, to) : highestPeak(values, from, to);
  const top = Math.round(peak.place);
  const level = (picker.lobeThreshold / 100) * peak.height;
  if (picker.picker === 'peak' || !(values[top] > level && level >= 0)) return peak;
  const centre = (crossing(values, top, -1, level) + crossing(values, top, 1, level)) / 2;
  return { place: clamp(centre, from, to), height: peak.height };
}
