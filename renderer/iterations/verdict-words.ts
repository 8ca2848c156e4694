import { levelOf, type Verdict, type VerdictLevel } from '../../core/statics/solution.ts';
import { formatNumber } from '../controls/format.ts';
import type { Tone } from '../controls/messages.tsx';

const WORDS: Record<VerdictLevel, { name: string; tone: Tone }> = {
  good: { name: 'Good', tone: 'good' },
  doubtful: { name: 'Doubtful', tone: 'warning' },
  none: { name: 'No improvement', tone: 'danger' },
};

export function verdictWords(verdict: Verdict): { name: string; tone: Tone } {
  return WORDS[levelOf(verdict)];
}

/** The mean correlation of traces with the CMP stack, before the solve and after it. */
export function matchText(verdict?: Verdict): string | undefined {
  return verdict?.match && `${formatNumber(verdict.match.before, 2)} → ${formatNumber(verdict.match.after, 2)}`;
}
