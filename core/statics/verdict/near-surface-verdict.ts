// The verdicts on the geometry, the picks and the near-surface model.
import { sharedFilter } from '../../base/arrays.ts';
import { dot, extent, mean, median, rms, sum } from '../../base/numbers.ts';
import { counted, fixed } from '../../base/wording.ts';
import { groundElevations } from '../../near-surface/datum/datum.ts';
import { wavelengthBands } from '../../near-surface/datum/overlap.ts';
import { speed } from '../../near-surface/findings.ts';
import type { FirstBreaks } from '../../near-surface/first-breaks/first-breaks.ts';
import { SLOWEST_SOIL } from '../../near-surface/first-breaks/mute-edge.ts';
import { doubtAboutPicks } from '../../near-surface/first-breaks/raw.ts';
import type { NearSurface, Step } from '../../near-surface/model.ts';
import { checkOf } from './whole-verdict.ts';
import type { Check, Solution } from '../solution.ts';
import { checkScale } from './residual-verdict.ts';
import { partOf, type Corrections } from '../../survey/corrections.ts';
import type { OpenedSurvey } from '../../survey/opened-survey.ts';
import { SIDES, type BySide, type Geometry } from '../../survey/survey.ts';

/** Near-surface statics, with the parameters that gave them and the keys of those that the user set. */
interface Fit {
  readonly corrections: Corrections;
  readonly nearSurface?: NearSurface;
  readonly steps?: readonly Step[];
  readonly parameters?: Readonly<Record<string, unknown>>;
  readonly given?: readonly string[];
}

/** In periods of the first arrivals: an error that matters, and one that puts a trace out of step. */
const PERIODS = { notable: 0.1, outOfStep: 0.25 };
/** The share of the picks that must be in step with the model. */
const LEAST_IN_STEP = 0.75;
/** Weathering with more than this share of the replacement velocity is no weathering. */
const LEAST_CONTRAST = 0.85;
/** Ground that looks level may rise by this share of the survey's length. */
const UNSEEN_SLOPE = 0.01;
const MISPLACED_SHARE = 0.01;
/** The shortest bands of wavelength, which reflections see. */
const SEEN_BANDS = 3;
/** Residual statics contradict the elevations at this many standard errors, and times their own uncertainty. */
const CONTRADICTION = { errors: 4, uncertainties: 2 };

const inMs = (seconds: number): string => `${fixed(1000 * seconds, 1)} ms`;

function spreadOf({ receiver }: BySide<Float64Array>): number {
  const middle = mean(receiver);
  return rms(receiver.map((value) => value - middle));
}

function checkGeometry({ survey, details }: OpenedSurvey, period: number, { corrections, nearSurface }: Fit): Check {
  const { stations } = survey;
  const ground = groundElevations(survey, details);
  const [first, last] = extent(stations.receiver.along);
  const hidesHills =
    corrections.parts?.refraction &&
    SIDES.every((side) => ground[side].every((elevation) => elevation === 0)) &&
    (UNSEEN_SLOPE * (last - first)) / nearSurface!.replacementVelocity > PERIODS.outOfStep * period;
  const misplaced = nearSurface?.misplaced.length ?? 0;
  const elsewhere = misplaced > 0 && `First breaks put ${counted(misplaced, 'station')} elsewhere.`;
  return checkOf(
    'geometry',
    [
      hidesHills &&
        'The survey has no elevations, and first breaks cannot see hills: any that there are stay in the data.',
      misplaced > MISPLACED_SHARE * (stations.source.count + stations.receiver.count) && elsewhere,
    ],
    elsewhere || checkScale(survey, false).note,
  );
}

function shareInStep({ times, period }: FirstBreaks, { modelled }: NearSurface): number {
  let [compared, inStep] = [0, 0];
  for (let trace = 0; trace < times.length; trace++) {
    const miss = Math.abs(times[trace] - modelled[trace]);
    if (miss >= 0) compared++;
    if (miss < PERIODS.outOfStep * period) inStep++;
  }
  return inStep / compared;
}

function checkPicks({ survey }: OpenedSurvey, picks: FirstBreaks, { nearSurface, steps }: Fit): Check {
  // Picks may have been asked for over some offsets only.
  let [nearest, farthest] = [Infinity, 0];
  picks.times.forEach((time, trace) => {
    if (Number.isNaN(time)) return;
    nearest = Math.min(nearest, survey.offset[trace]);
    farthest = Math.max(farthest, survey.offset[trace]);
  });
  const isInRange = (trace: number): boolean => survey.offset[trace] >= nearest && survey.offset[trace] <= farthest;
  const doubt = doubtAboutPicks(
    nearSurface ? { ...survey, live: sharedFilter(survey.live, isInRange) } : survey,
    picks,
  );
  if (!nearSurface) {
    if (doubt) return { subject: 'picks', level: 'none', note: `The picks are not used: ${doubt}.` };
    const note = `The records have first breaks, which could not be fitted${steps![0].note.replace('Skipped', '')}`;
    return { subject: 'picks', level: 'doubtful', note };
  }
  const share = shareInStep(picks, nearSurface);
  const agreeing = `${Math.floor(100 * share)}% of the picks lie within a quarter period of the model.`;
  return checkOf(
    'picks',
    [doubt && `The picks may not be of first breaks: ${doubt}.`, share < LEAST_IN_STEP && `Only ${agreeing}`],
    agreeing,
  );
}

function checkModel(opened: OpenedSurvey, period: number, { corrections, nearSurface, parameters, given }: Fit): Check {
  const { parts = {}, level } = corrections;
  const matters = (statics: BySide<Float64Array>): boolean => spreadOf(statics) > PERIODS.notable * period;
  if (!nearSurface || !parts.refraction) {
    const doubt = nearSurface
      ? parts.datum &&
        matters(nearSurface.statics) &&
        `Weathering statics of ${inMs(spreadOf(nearSurface.statics))} rms are left out, as asked.`
      : parts.datum &&
        matters(parts.datum) &&
        !given!.includes('replacementVelocity') &&
        `Without first breaks the weathering is unknown, and the replacement velocity of ${speed(opened, level!.replacementVelocity)} is a guess from reflections.`;
    return { subject: 'model', level: doubt ? 'doubtful' : 'none', note: doubt || 'No refraction statics are used.' };
  }
  const { misfit, replacementVelocity } = nearSurface;
  const weathering = Number(parameters!.weatheringVelocity);
  const soil = `The weathering velocity of ${speed(opened, weathering)}`;
  return checkOf(
    'model',
    [
      misfit > PERIODS.notable * period &&
        `The model misses the picks by ${inMs(misfit)}, which is ${Math.round((100 * misfit) / period)}% of their period.`,
      weathering < SLOWEST_SOIL &&
        `${soil} is too slow for P waves: check the shots' positions and timing, and the near picks.`,
      weathering > LEAST_CONTRAST * replacementVelocity &&
        `${soil} is too near the replacement velocity of ${speed(opened, replacementVelocity)}.`,
    ],
    `The model fits the picks to ${inMs(misfit)}.`,
  );
}

export function checkGround(opened: OpenedSurvey, picks: FirstBreaks, fit: Fit): Check[] {
  return [
    checkGeometry(opened, picks.period, fit),
    checkScale(opened.survey, opened.isGeometryDoubted),
    checkPicks(opened, picks, fit),
    checkModel(opened, picks.period, fit),
  ];
}

const correlation = (a: Float64Array, b: Float64Array): number => dot(a, b) / Math.sqrt(dot(a, a) * dot(b, b)) || 0;

/**
 * Fits y = slope * x. `errors` is Fisher's z of their correlation, in standard errors. Neighbouring values are alike,
 * so they count as n (1 - a) / (1 + a), where a is the product of the two lag-one autocorrelations.
 */
function regression(x: Float64Array, y: Float64Array): { slope: number; errors: number } {
  const [ofX, ofY] = [x, y].map((values) => correlation(values.subarray(1), values.subarray(0, -1)));
  const alike = Math.max(0, ofX * ofY);
  const independent = (x.length * (1 - alike)) / (1 + alike);
  return {
    slope: dot(x, y) / dot(x, x),
    errors: Math.atanh(correlation(x, y)) * Math.sqrt(Math.max(0, independent - 3)),
  };
}

/**
 * Head waves follow the hills, so they fit wrong elevations as well as right ones. Reflections do not: at short
 * wavelengths, residual = slope * datum static, where the slope is 0 if the elevations and their velocity are right.
 */
export function checkElevations(geometry: Geometry, { corrections, trust }: Solution): Check[] {
  const datum = corrections.parts?.datum;
  const uncertainty = median(trust.receiver.uncertainty);
  if (!datum || spreadOf(datum) < uncertainty) return [];
  const [hills, left] = [datum, partOf(corrections, 'residual')].map((statics) =>
    wavelengthBands(geometry, statics).slice(0, SEEN_BANDS),
  );
  const fits = hills.flatMap((band, k) => SIDES.map((side) => regression(band[side], left[k][side])));
  const errors = sum(fits.map((fit) => fit.errors)) / Math.sqrt(fits.length);
  const { slope } = fits.reduce((best, fit) => (fit.errors * errors > best.errors * errors ? fit : best));
  const matters = Math.abs(slope) * spreadOf(datum) > CONTRADICTION.uncertainties * uncertainty;
  const note =
    `Reflections ask for ${Math.round(100 * Math.abs(slope))}% ${slope < 0 ? 'less' : 'more'} than the datum statics of small hills, ` +
    'and cannot mend large ones: check the unit of the elevations, and the replacement velocity.';
  return Math.abs(errors) > CONTRADICTION.errors && matters ? [{ subject: 'geometry', level: 'doubtful', note }] : [];
}
