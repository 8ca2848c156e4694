import { levelOf, verdictName, type Standing, type Verdict, type VerdictLevel } from '../../core/statics/solution.ts';
import { formatNumber } from '../controls/format.ts';
import type { Tone } from '../controls/messages.tsx';

const TONES: Record<VerdictLevel, Tone> = { good: 'good', doubtful: 'warning', none: 'danger' };

export function verdictWords(verdict: Standing): { name: string; tone: Tone } {
  return { name: verdictName(verdict), tone: TONES[levelOf(verdict)] };
}

/** The mean correlation of traces with the CMP stack, before the solve and after it. */
export function matchText(verdict?: Verdict): string | undefined {
  return verdict?.match && `${formatNumber(verdict.match.before, 2)} → ${formatNumber(verdict.match.after, 2)}`;
}
