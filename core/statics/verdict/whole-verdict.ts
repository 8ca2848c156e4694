// From the verdict on each step to that on the whole.
import { CHECK_NAMES, SUBJECT_NAMES, type Check, type Verdict, type VerdictLevel } from '../solution.ts';

/** Doubtful if any of `doubts` holds, and otherwise good, with `evidence` for its note. */
export function checkOf(subject: Check['subject'], doubts: (string | false | undefined)[], evidence: string): Check {
  const held = doubts.filter(Boolean);
  return held.length > 0
    ? { subject, level: 'doubtful', note: held.join(' ') }
    : { subject, level: 'good', note: evidence };
}

/** One for each subject: its doubts if it has any, and otherwise the first word on it. */
function merged(checks: readonly Check[]): Check[] {
  return Object.keys(SUBJECT_NAMES).flatMap((subject) => {
    const own = checks.filter((check) => check.subject === subject);
    const doubts = own.filter(({ level }) => level === 'doubtful');
    if (doubts.length === 0) return own.slice(0, 1);
    return [{ ...doubts[0], note: [...new Set(doubts.map(({ note }) => note))].join(' ') }];
  });
}

/**
 * The whole is good only if no step is in doubt. Where the data support no residual statics it is `none`, unless there
 * are near-surface statics to judge.
 */
export function verdictFrom(
  all: readonly Check[],
  { supported, match }: Pick<Verdict, 'supported' | 'match'>,
  hasNearSurface = false,
): Verdict {
  const checks = merged(all);
  const about = (...subjects: Check['subject'][]): Check[] =>
    subjects.flatMap((wanted) => checks.filter(({ subject }) => subject === wanted));
  const doubts = checks.filter(({ level }) => level === 'doubtful');
  const textOf = (told: readonly Check[]): string => [...new Set(told)].map(({ note }) => note).join(' ');
  if (!supported && !hasNearSurface) {
    const others = doubts.filter(({ subject }) => subject !== 'stack');
    const summary = `${textOf(about('residual'))} The statics are left as they were. ${textOf(others)}`.trim();
    return { supported, level: 'none', summary, checks, match };
  }
  const level: VerdictLevel = doubts.length > 0 ? 'doubtful' : 'good';
  const text = textOf([...doubts, ...(match ? about('stack', 'residual') : about('picks', 'model'))]);
  const ending = supported ? '' : ' The starting statics stand, with no further residual statics added.';
  return {
    supported,
    level,
    summary: `${CHECK_NAMES[level]}: ${text[0].toLowerCase()}${text.slice(1)}${ending}`,
    checks,
    match,
  };
}
