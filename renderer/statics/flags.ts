import type { STATION_FLAGS, StationFlag } from '../../core/statics/solution.ts';

export { isSuspect } from '../../core/statics/solution.ts';

type FlagWords = {
  readonly [Flag in StationFlag]: { bit: (typeof STATION_FLAGS)[Flag]; name: string; advice: string };
};

const FLAGS: FlagWords = {
  'cycle-skip': { bit: 1, name: 'Cycle skip?', advice: 'Another peak of its correlation fits nearly as well.' },
  reversed: {
    bit: 2,
    name: 'Reversed?',
    advice: 'Its traces fit better with the other polarity. Flip it and solve again.',
  },
  'low-fold': { bit: 4, name: 'Low fold', advice: 'Few traces support its static.' },
  'at-limit': {
    bit: 8,
    name: 'At limit',
    advice: 'Its static reached the largest allowed. Raise the limit and solve again.',
  },
  unsupported: { bit: 16, name: 'Unsupported', advice: 'Its traces do not agree on a static.' },
  mistimed: { bit: 32, name: 'Mistimed', advice: 'Its first breaks are all early or all late, and that is corrected.' },
  misplaced: {
    bit: 64,
    name: 'Misplaced?',
    advice: 'Its first breaks fit another position: see the Near surface view.',
  },
};

const MENDED = { name: 'Reversed', advice: 'The solve suspected its polarity, and its traces are now flipped.' };

export function flagsOf(bits: number, polarity: number): { name: string; advice: string }[] {
  return Object.values(FLAGS)
    .filter(({ bit }) => bits & bit)
    .map((flag) => (flag === FLAGS.reversed && polarity < 0 ? MENDED : flag));
}

/** What the solve suspects of a station, and what was done to it. */
export function remarksOn(bits: number, polarity: number): string {
  const edit = polarity === 0 ? ['Excluded'] : polarity < 0 ? ['Flipped'] : [];
  return [...flagsOf(bits, polarity).map(({ name }) => name), ...edit].join(', ');
}
