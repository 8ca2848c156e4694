import { periodOf } from '../moveout/pick-velocities.ts';
import { isSettled, type Flow } from '../processing/flow.ts';
import { AGC_PERIODS } from '../signal/gain.ts';
import type { Survey } from '../survey/survey.ts';
import { surveySource } from '../survey/traces/trace-source.ts';

/** The AGC of a stack that is only looked at, in seconds. Where there is a flow, that decides the gain. */
export function viewingAgc(survey: Survey, flow?: Flow): number | undefined {
  return isSettled(flow) ? undefined : AGC_PERIODS.coherence * periodOf(surveySource(survey));
}
