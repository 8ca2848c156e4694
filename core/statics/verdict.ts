import { median } from '../base/numbers.ts';
import { grouped } from '../base/wording.ts';
import { longestOffset } from '../mapping/plan.ts';
import { SIDES, type Geometry } from '../survey/survey.ts';
import type { Evidence } from './evidence.ts';
import { STATION_FLAGS, type StackMatch, type Verdict } from './solution.ts';
import type { Solver } from './solver.ts';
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
  return `on ${grouped(traces)} traces that ${which}, the correlation with the stack ${after > before + SIGNIFICANCE.kept * error ? 'rose' : 'went'} from ${before.toFixed(digits)} to ${after.toFixed(digits)}`;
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

/** `size` is the rms of the stations' whole statics, in seconds. */
export function judge(
  evidence: Evidence,
  match: StackMatch,
  { survey, settings }: Solver,
  size: number,
  doubtfulGeometry = false,
): Verdict {
  const { trust, objection } = evidence;
  const none = (summary: string): Verdict => ({ supported: false, level: 'none', summary, match });
  const reason = blindness(evidence);
  if (reason) {
    return none(
      `The data do not support a solution: ${reason}. The statics are left as they were. Try a window, mute or band that holds reflections.`,
    );
  }
  const gains = (errors: number): boolean => match.after - match.before > errors * match.error;
  if (match.heldOut && !gains(SIGNIFICANCE.kept)) {
    return none(`No change improved the stack: ${describeMatch(match)}. The statics are left as they were.`);
  }
  const flags = SIDES.flatMap((side) => [...trust[side].flags]);
  const suspect = flags.filter((bits) => bits & ~STATION_FLAGS['low-fold']).length;
  const uncertainty = median(SIDES.flatMap((side) => [...trust[side].uncertainty]));
  const longest = longestOffset(survey, survey.live);
  const doubts = [
    (doubtfulGeometry || longest * settings.dominantFrequency < SLOWEST_WAVE) &&
      `The geometry is in doubt, with offsets of up to ${Number(longest.toPrecision(3))} m: check the coordinates and their scalar.`,
    !gains(SIGNIFICANCE.good) && 'The stack shows no sure gain.',
    uncertainty > VAGUE_SHARE * size && `The uncertainty is near the size of the statics, ${inMs(size)}.`,
    suspect > SUSPECT_SHARE * flags.length && 'Check the suspect stations before using the statics.',
    objection * settings.dominantFrequency > NOTABLE_PERIODS &&
      `A reference that is neutral to dip would still move the traces by ${inMs(objection)}: try auto.`,
  ].filter(Boolean);
  const sentences = [
    `${doubts.length > 0 ? 'Doubtful' : 'Good'}: ${describeMatch(match)}.`,
    `The median uncertainty is ${inMs(uncertainty)}, and ${suspect === 0 ? 'none' : suspect} of the ${flags.length} stations ${suspect > 1 ? 'are' : 'is'} suspect.`,
    ...doubts,
    isShort(survey, longest) && SHORT_SURVEY_ADVICE,
  ];
  return {
    supported: true,
    level: doubts.length > 0 ? 'doubtful' : 'good',
    summary: sentences.filter(Boolean).join(' '),
    match,
  };
}
