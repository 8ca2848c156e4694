import type { Job } from '../../base/job.ts';
import type { PassPlanner } from '../method.ts';
import { nextBand, type Outcome, type Schedule } from './schedule.ts';

const NAME = 'fresh start';
/** The first bands of the fresh starts, as shares of the working band. */
const FIRST_BANDS = [0.55, 0.8];
const MOST_PASSES = 9;
/** Solutions that differ only in what the data cannot see fit alike, to about this factor. */
const CLEAR_GAIN = 1.01;

async function startAfresh(job: Job, schedule: Schedule, planner: PassPlanner, firstBand: number): Promise<Outcome> {
  const { solver } = schedule;
  const top = solver.settings.highCut;
  const part = (pass: number): Job => job.part(pass / (MOST_PASSES + 1), (pass + 1) / (MOST_PASSES + 1));
  const present = await solver.attempt(part(0), { name: NAME, planner, highCut: top });
  const other = solver.afresh();
  let [trial, highCut] = [present, firstBand];
  for (let pass = 1; pass <= MOST_PASSES; pass++) {
    trial = await other.attempt(part(pass), { name: NAME, planner, highCut });
    const stage = other.record(trial, true);
    if (highCut === top && schedule.isSettled(stage)) break;
    highCut = nextBand(stage, top);
  }
  const change = solver.changeTo(other.corrections.statics);
  return { trial: { ...trial, change }, kept: trial.assessment.fit > CLEAR_GAIN * present.assessment.fit };
}

/**
 * Solves again without the lowest bands, and keeps whatever fits the full band best. Real sources differ most in phase
 * at low frequencies, which can lead a whole group of them a cycle astray, where no single station's pick can leave.
 */
export async function tryFreshStarts(schedule: Schedule, planner: PassPlanner, workingBand: number): Promise<void> {
  for (const share of FIRST_BANDS) {
    await schedule.stage(NAME, 2, (job) => startAfresh(job, schedule, planner, share * workingBand));
  }
}
