// A few numbers that tell whether velocities were picked under the statics that they are now used with.
import { rms } from '../../base/numbers.ts';
import { fixed } from '../../base/wording.ts';
import { traceStatic, type Corrections } from '../corrections.ts';
import type { Survey } from '../survey.ts';

const ZONES = 6;
const SAMPLED_TRACES = 50_000;
const NOTE = 'Picked under statics whose means along the survey are in ms:';

/** The mean static of the traces in each zone of bins, in seconds. Short wavelengths do not move a velocity pick. */
export function signatureOf(survey: Survey, corrections: Corrections): number[] {
  const { live, bins } = survey;
  const [totals, counts] = [new Float64Array(ZONES), new Float64Array(ZONES)];
  for (let k = 0; k < live.length; k += Math.ceil(live.length / SAMPLED_TRACES)) {
    const zone = Math.floor((ZONES * bins.ofTrace[live[k]]) / bins.x.length);
    totals[zone] += traceStatic(survey, corrections, live[k]);
    counts[zone]++;
  }
  return Array.from(totals, (total, zone) => total / (counts[zone] || 1));
}

/** For the top of a table of velocities. */
export function signatureNote(signature: readonly number[]): string[] {
  return signature.length > 0 ? [`${NOTE} ${signature.map((seconds) => fixed(1000 * seconds, 2)).join(' ')}`] : [];
}

/** Empty where the lines have no such note. */
export function signatureInNotes(lines: readonly string[]): number[] {
  const [, numbers] = lines.find((line) => line.includes(NOTE))?.split(NOTE) ?? [];
  return numbers?.match(/-?\d+(\.\d+)?/g)?.map((ms) => Number(ms) / 1000) ?? [];
}

/** A warning if statics differ by more than half a sample from those that `what` were picked under. */
export function otherStatics(
  what: string,
  picked: readonly number[],
  survey: Survey,
  corrections: Corrections,
): string | undefined {
  if (picked.length !== ZONES) return undefined;
  const apart = rms(signatureOf(survey, corrections).map((seconds, zone) => seconds - picked[zone]));
  if (apart <= survey.time.interval / 2) return undefined;
  return `${what} were picked under other statics, which differ from these by ${fixed(1000 * apart, 1)} ms. Pick them again.`;
}
