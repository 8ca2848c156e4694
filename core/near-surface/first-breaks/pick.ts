import { sharedArray } from '../../base/arrays.ts';
import { InputError } from '../../base/errors.ts';
import { runTask, type Job } from '../../base/job.ts';
import { roughly } from '../../base/wording.ts';
import type { Survey } from '../../survey/survey.ts';
import type { PickingParameters } from '../parameters.ts';
import type { PickingFilter } from './band.ts';
import { withEdits, type FirstBreaks } from './first-breaks.ts';
import { periodTask } from './period.ts';
import { Picker } from './picker.ts';
import { Search } from './search.ts';
import { areSymmetric, mainLobes, peaks, sameLobes, sameTops, startGradually, type Stack } from './wavelets.ts';

/** The Ricker wavelet that shapes vibroseis peaks at this multiple of the frequency that its ringing shows. */
const RICKER_PEAK = 1.6;

export async function periodOf(job: Job, survey: Survey, hertz?: number, filter: PickingFilter = {}): Promise<number> {
  if (hertz === undefined) return runTask(job, 'Measuring first arrivals', periodTask, { survey, filter });
  const { interval, samples } = survey.time;
  const [lowest, highest] = [2 / (samples * interval), 0.25 / interval];
  if (hertz >= lowest && hertz <= highest) return 1 / hertz;
  throw new InputError(
    `${survey.files[0].path} cannot hold first arrivals of ${hertz} Hz. Give --first-break-frequency between ` +
      `${roughly(lowest)} and ${roughly(highest)}, or leave it out.`,
  );
}

/** Picks every live trace. The user's edits of `earlier` picks stay. */
export async function pickFirstBreaks(
  job: Job,
  survey: Survey,
  parameters: PickingParameters,
  earlier?: FirstBreaks,
): Promise<FirstBreaks> {
  if (!survey.live.some((trace) => survey.offset[trace] > 0)) {
    throw new InputError(
      `Every trace of ${survey.files[0].path} has its source and receiver at one place. First breaks are picked on ` +
        'shot records: give their geometry with --sps or --stations.',
    );
  }
  const { source, firstBreakFrequency, leastLobe, pickLowCut: lowCut, pickHighCut: highCut, snap } = parameters;
  if (lowCut! >= highCut!) throw new InputError('--pick-low-cut must be lower than --pick-high-cut.');
  const search = new Search(survey, parameters);
  const learn = async (part: Job, filter: PickingFilter, period: number): Promise<[Picker, Stack[]]> => {
    const picker = new Picker(survey, search, { ...filter, period });
    return [picker, await picker.learn(part.part(0, picker.learningShare), leastLobe && leastLobe / 100)];
  };
  let period = await periodOf(job.part(0, 0.02), survey, firstBreakFrequency, { lowCut, highCut });
  let [picker, stacks] = await learn(job.part(0.02, 0.8), { lowCut, highCut }, period);
  const isSymmetric = areSymmetric(stacks);
  const zeroPhase = source === 'auto' ? isSymmetric || startGradually(stacks) : source === 'vibroseis';
  if (zeroPhase && !isSymmetric) {
    const shaped = { lowCut, highCut, rickerPeak: (firstBreakFrequency ? 1 : RICKER_PEAK) / period };
    const again = job.part(0.02 + 0.78 * picker.learningShare, 0.96 * picker.learningShare + 0.02);
    period = await periodOf(again.part(0, 0), survey, firstBreakFrequency, shaped);
    [picker, stacks] = await learn(again, shaped, period);
    stacks = await picker.follow(again.part(1, 1), mainLobes(stacks));
  }
  const wavelets = !zeroPhase ? sameLobes(stacks) : isSymmetric ? peaks(stacks) : sameTops(stacks);
  const picks = await picker.pickAll(job.part(0.96 * picker.learningShare + 0.02, 1), wavelets, snap);
  const edited = sharedArray(Uint8Array, survey.traceCount);
  return withEdits({ ...picks, edited, period, zeroPhase, ...(snap !== 'onset' && { snap }) }, earlier);
}
