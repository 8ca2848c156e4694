// Which lobe of each class's mean arrival is the first break. A wrong choice in one class would be a step in the picks.
import { rms } from '../../base/numbers.ts';
import type { Guide } from './guide.ts';
import { FAINTEST_LOBE, lobesOf, PER_PERIOD, sharpestOf, STACK_HALF, usualOf, waveletAt } from './wavelets.ts';
import type { Lobe, Stack, Wavelet } from './wavelets.ts';

const CLEAR_OF_NOISE = 6;
/** A first lobe is faint under this share of the next, or under this share of what is usual. */
const FAINT = { most: 0.33, ofUsual: 0.7 };
/** A precursor never reaches this share of the next lobe in a class where it has this rise. */
const PRECURSOR = { share: 0.6, rise: 10 };
/** What counts against a choice. The bends are for each period by which a class departs from its neighbours' line. */
const COST = { otherSign: 1, earlierLobe: 1, faint: 0.3, noLobe: 1.5, slowingBend: 8, quickeningBend: 1 };

interface Choice {
  /** In the stack's samples, and as a time in periods. */
  readonly place: number;
  readonly time: number;
  readonly cost: number;
}

function choicesIn(
  samples: Float64Array,
  { sign, least }: Phase,
  isAllowed: (lobe: Lobe) => boolean,
): Omit<Choice, 'time'>[] {
  const noise = rms(samples.subarray(0, STACK_HALF - 1.25 * PER_PERIOD));
  const lobes = lobesOf(samples, FAINTEST_LOBE).filter(({ height }) => Math.abs(height) > CLEAR_OF_NOISE * noise);
  let passed = 0;
  const choices = lobes.filter(isAllowed).map(({ onset, height, share }) => {
    const strength = Math.min(1, share / least);
    const cost = passed + COST.faint * (1 - strength) + (sign * height < 0 ? COST.otherSign : 0);
    passed += COST.earlierLobe * (sign * height > 0 ? strength : Math.max(0, share / least - 1));
    return { place: onset, cost };
  });
  return [...choices, { place: STACK_HALF, cost: COST.noLobe + passed }];
}

/** The choice for each class with the least cost in all. First arrivals gain speed with offset, and seldom abruptly. */
function cheapestCurve(offsets: readonly number[], choices: readonly Choice[][]): Choice[] {
  let paths = choices[0].map((choice) => ({ taken: [choice], cost: choice.cost }));
  for (let kind = 1; kind < choices.length; kind++) {
    const [near, middle, far] = [offsets[kind - 2] ?? 0, offsets[kind - 1], offsets[kind]];
    const byLast = [...Map.groupBy(paths, ({ taken }) => taken.at(-1)).values()];
    paths = choices[kind].flatMap((choice) =>
      byLast.map((group) =>
        group
          .map(({ taken, cost }) => {
            const before = taken.at(-2)?.time ?? 0;
            const bend = before + ((choice.time - before) * (middle - near)) / (far - near) - taken.at(-1)!.time;
            const own = choice.cost + Math.max(COST.slowingBend * bend, -COST.quickeningBend * bend);
            return { taken: [...taken, choice], cost: cost + own };
          })
          .reduce((best, path) => (path.cost < best.cost ? path : best)),
      ),
    );
  }
  return paths.reduce((best, path) => (path.cost < best.cost ? path : best)).taken;
}

/** The sign that first lobes have, and the share of the next under which one counts as faint. */
interface Phase {
  readonly sign: number;
  readonly least: number;
}

/**
 * In SEG polarity a first break is a downstroke. Processors pass over an upstroke before it that is weak at every
 * offset, if the traces at the source show that the records keep that polarity.
 */
function isUpstrokeAPrecursor(stacks: readonly Stack[]): boolean {
  const firsts = stacks.flatMap(({ samples }) => sharpestOf(lobesOf(samples, FAINTEST_LOBE)) ?? []);
  const upstrokes = firsts.filter(({ height, rise }) => height > 0 && rise > PRECURSOR.rise);
  return firsts[0]?.height < 0 && upstrokes.length > 0 && upstrokes.every(({ share }) => share < PRECURSOR.share);
}

/**
 * By a vote of all classes: on the lobe that stands out most from what precedes it, or the first with a `given` share.
 */
function phaseOf(stacks: readonly Stack[], given?: number): Phase {
  const first = (samples: Float64Array): Lobe | undefined =>
    given ? lobesOf(samples, given)[0] : sharpestOf(lobesOf(samples, FAINTEST_LOBE));
  const sign = Math.sign(usualOf(stacks, (samples) => first(samples)?.height)) || 1;
  if (given) return { sign, least: given };
  if (sign > 0 && isUpstrokeAPrecursor(stacks)) return { sign: -sign, least: FAINT.most };
  return { sign, least: Math.min(FAINT.most, FAINT.ofUsual * usualOf(stacks, (samples) => first(samples)?.share)) };
}

export interface LobeChoice {
  readonly period: number;
  /** The share of the next lobe that the user asks of a first one. */
  readonly least?: number;
  /** Whether the user's search window holds a time in seconds, at an offset. */
  readonly allows: (offset: number, time: number) => boolean;
}

/**
 * Each class is picked on its first lobe of the survey's sign, however faint, unless its neighbours speak against it.
 */
export function firstLobes(stacks: readonly Stack[], { classes, values }: Guide, choice: LobeChoice): Wavelet[] {
  const { period, allows } = choice;
  const phase = phaseOf(stacks, choice.least);
  const choices = stacks.map(({ samples, weight, offsets, times }, kind) => {
    const later = (place: number): number => (place - STACK_HALF) / PER_PERIOD;
    const isAllowed = ({ onset }: Lobe): boolean => allows(offsets / weight, times / weight + period * later(onset));
    return choicesIn(samples, phase, isAllowed).map((own) => ({
      ...own,
      time: values[kind] / period + later(own.place),
    }));
  });
  return cheapestCurve(classes, choices).map(({ place }, kind) => waveletAt(stacks[kind].samples, place));
}
