import { median } from '../../base/numbers.ts';
import { grouped } from '../../base/wording.ts';
import { longestOffset } from '../../mapping/plan.ts';
import { SIDES, type Geometry } from '../../survey/survey.ts';
import { checkOf, verdictFrom } from './whole-verdict.ts';
import type { Evidence } from './evidence.ts';
import { isSuspect, STATION_FLAGS, type Check, type StackMatch, type Verdict } from '../solution.ts';
import type { SolveState } from '../engine/solve-state.ts';
import { LEAST_AGREEMENT } from './trust.ts';

/** Standard errors by which the stack must gain for the statics to be kept, and for them to be called good. */
const SIGNIFICANCE = { kept: 2, good: 3 };
/** An uncertainty of this share of the statics' rms is near their size. */
const VAGUE_SHARE = 0.7;
/** More suspect stations than this share make the whole doubtful. */
const SUSPECT_SHARE = 0.2;
/** A second opinion that would move the statics by this share of the dominant period is worth telling of. */
const NOTABLE_PERIODS = 0.05;
/** In m/s. A spread that is shorter than one wavelength even at this speed has the wrong scale. */
const SLOWEST_WAVE = 300;
/** Traces that match their stack by less than this confirm no statics. */
const FAINT_MATCH = 0.15;

const SHORT_SURVEY_ADVICE =
  'The survey is no longer than its spread, so a bow in the statics trades against velocity: pick velocities again.';

function isShort(geometry: Geometry, longest: number): boolean {
  const { columns, columnSpacing, rows, rowSpacing } = geometry.bins;
  return Math.max(columns * columnSpacing, rows * rowSpacing) <= 2 * longest;
}

const inMs = (seconds: number): string => `${Number((1000 * seconds).toPrecision(2))} ms`;

function describeMatch({ before, after, error, traces, heldOut }: StackMatch): string {
  const digits = Math.abs(after - before) < 0.02 ? 3 : 2;
  const which = heldOut ? 'had no part in the solve' : 'were fitted';
  return `On ${grouped(traces)} traces that ${which}, the correlation with the stack ${after > before + SIGNIFICANCE.kept * error ? 'rose' : 'went'} from ${before.toFixed(digits)} to ${after.toFixed(digits)}.`;
}

/** Why the traces hold nothing to solve from; nothing if they do. */
export function blindness({ trust, agreement }: Evidence): string | undefined {
  if (agreement < LEAST_AGREEMENT)
    return `independent halves of the stations' traces agree at only ${agreement.toFixed(2)}`;
  const recorded = SIDES.flatMap((side) => Array.from(trust[side].flags).filter((_, k) => trust[side].fold[k] > 0));
  const lost = recorded.filter((bits) => bits & STATION_FLAGS.unsupported).length;
  return 2 * lost > recorded.length
    ? `at ${lost} of ${recorded.length} stations no peak stands out of the noise`
    : undefined;
}

export function checkScale(geometry: Geometry, isDoubted: boolean | undefined): Check {
  const longest = Number(longestOffset(geometry, geometry.live).toPrecision(3));
  const doubt = `The geometry is in doubt, with offsets of up to ${longest} m: check the coordinates and their scalar.`;
  return checkOf('geometry', [isDoubted && doubt], 'Nothing contradicts the positions of the stations.');
}

function suspectsIn({ trust }: Evidence): { words: string; areMany: boolean } {
  const flags = SIDES.flatMap((side) => [...trust[side].flags]);
  const count = flags.filter(isSuspect).length;
  return {
    words: `${count === 0 ? 'none' : count} of the ${flags.length} stations ${count > 1 ? 'are' : 'is'} suspect`,
    areMany: count > SUSPECT_SHARE * flags.length,
  };
}

/** Where the data support no residual statics: why not, and whether the stack bears out the statics as they are. */
function refusal(evidence: Evidence, match: StackMatch, hasGained: boolean): Check[] | undefined {
  const reason = blindness(evidence);
  if (!reason && (hasGained || !match.heldOut)) return undefined;
  const note = reason
    ? `The data do not support a residual solution: ${reason}. Try a window, mute or band that holds reflections.`
    : `No change improved the stack. ${describeMatch(match)}`;
  const { words, areMany } = suspectsIn(evidence);
  const doubt =
    reason || !(match.before >= FAINT_MATCH)
      ? 'No reflections confirm the statics.'
      : areMany && `Reflections stack poorly with these statics: ${words}.`;
  return [
    { subject: 'residual', level: 'none', note },
    checkOf('stack', [doubt], `Reflections stack with these statics, and ${words}.`),
  ];
}

/** Of the residual statics and the stack. `size` is the rms of the stations' whole statics, in seconds. */
export function judge(
  evidence: Evidence,
  match: StackMatch,
  { survey, settings }: SolveState,
  size: number,
  doubtfulGeometry = false,
): Verdict {
  const { trust, objection } = evidence;
  const longest = longestOffset(survey, survey.live);
  const geometry = checkScale(survey, doubtfulGeometry || longest * settings.dominantFrequency < SLOWEST_WAVE);
  const gains = (errors: number): boolean => match.after - match.before > errors * match.error;
  const refused = refusal(evidence, match, gains(SIGNIFICANCE.kept));
  if (refused) return verdictFrom([geometry, ...refused], { supported: false, match });

  const suspects = suspectsIn(evidence);
  const uncertainty = median(SIDES.flatMap((side) => [...trust[side].uncertainty]));
  const doubts = [
    uncertainty > VAGUE_SHARE * size && `The uncertainty is near the size of the statics, ${inMs(size)}.`,
    suspects.areMany && 'Check the suspect stations before using the statics.',
    objection * settings.dominantFrequency > NOTABLE_PERIODS &&
      `A reference that is neutral to dip would still move the traces by ${inMs(objection)}: try auto.`,
  ].filter(Boolean);
  const sentences = [
    `The median uncertainty is ${inMs(uncertainty)}, and ${suspects.words}.`,
    ...doubts,
    isShort(survey, longest) && SHORT_SURVEY_ADVICE,
  ];
  const rise = describeMatch(match);
  const checks: Check[] = [
    geometry,
    { subject: 'residual', level: doubts.length > 0 ? 'doubtful' : 'good', note: sentences.filter(Boolean).join(' ') },
    checkOf('stack', [!gains(SIGNIFICANCE.good) && `The stack shows no sure gain. ${rise}`], rise),
  ];
  return verdictFrom(checks, { supported: true, match });
}
