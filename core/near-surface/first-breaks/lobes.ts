// Which lobe of each class's mean arrival is the first break. A wrong choice in one class would be a step in the picks.
import { rms } from '../../base/numbers.ts';
import type { Guide } from './guide.ts';
import { FAINTEST_LOBE, lobesOf, PER_PERIOD, STACK_HALF, waveletAt, weightedMean } from './wavelets.ts';
import type { Stack, Wavelet } from './wavelets.ts';

const CLEAR_OF_NOISE = 6;
/** What counts against a choice. The bends are for each period by which a class departs from its neighbours' line. */
const COST = { otherSign: 1, earlierLobe: 1, faint: 0.3, noLobe: 1.5, slowingBend: 8, quickeningBend: 1 };

interface Choice {
  /** In the stack's samples, and as a time in periods. */
  readonly place: number;
  readonly time: number;
  readonly cost: number;
}

function choicesIn(samples: Float64Array, sign: number, least: number): Omit<Choice, 'time'>[] {
  const noise = rms(samples.subarray(0, STACK_HALF - 1.25 * PER_PERIOD));
  const lobes = lobesOf(samples, FAINTEST_LOBE).filter(({ height }) => Math.abs(height) > CLEAR_OF_NOISE * noise);
  let passed = 0;
  const choices = lobes.map(({ onset, height, share }) => {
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

/**
 * The first lobe that reaches the `least` share of the next sets the sign, by a vote of all classes. Each is then picked
 * on its first lobe of that sign, however faint, unless its neighbours speak against it.
 */
export function firstLobes(
  stacks: readonly Stack[],
  { classes, values }: Guide,
  period: number,
  least: number,
): Wavelet[] {
  const sign = Math.sign(weightedMean(stacks, (samples) => Math.sign(lobesOf(samples, least)[0]?.height ?? 0))) || 1;
  const choices = stacks.map(({ samples }, kind) =>
    choicesIn(samples, sign, least).map((choice) => ({
      ...choice,
      time: values[kind] / period + (choice.place - STACK_HALF) / PER_PERIOD,
    })),
  );
  return cheapestCurve(classes, choices).map(({ place }, kind) => waveletAt(stacks[kind].samples, place));
}
