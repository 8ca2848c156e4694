import type { Job } from '../../base/job.ts';
import type { VelocityField } from '../../moveout/velocity-field.ts';
import { endTime, type TimeAxis } from '../../signal/time-axis.ts';
import { bySide } from '../../survey/survey.ts';
import { decompose } from '../decomposition/decompose.ts';
import type { Statics } from '../decomposition/problem.ts';
import { longWavelengths } from '../decomposition/smoothing.ts';
import type { PassPlanner } from '../method.ts';
import type { Solver, Trial } from '../solver.ts';

/** Half the difference between the windows may reach this share of their mean. Unrelated windows give about 1. */
const MOST_DISAGREEMENT = 0.5;
/** A difference below this many cycles of the band does no harm. */
const HARMLESS_CYCLES = 0.025;
const JUMP_CYCLES = 0.5;
/** Four periods of the band's top. */
const LEAST_SAMPLES = 16;

/** Two parts of a time axis with half of the picked events in each, or none if there are too few. */
function halvesOf(time: TimeAxis, field: VelocityField = []): TimeAxis[] {
  const events = field[field.length >> 1]?.times.filter((event) => event > time.start && event < endTime(time)) ?? [];
  const middle = events.length >> 1;
  if (middle === 0) return [];
  const early = Math.round(((events[middle - 1] + events[middle]) / 2 - time.start) / time.interval);
  if (Math.min(early, time.samples - early) < LEAST_SAMPLES) return [];
  return [
    { ...time, samples: early },
    { ...time, start: time.start + early * time.interval, samples: time.samples - early },
  ];
}

/**
 * Whether early and late reflections ask for the same smooth change, of wavelengths over `wavelength` metres. A static
 * delays them alike. Velocities that vary sideways bend them in different ways, though each on its own looks like one.
 */
export async function holdsAtAllTimes(job: Job, solver: Solver, trial: Trial, wavelength: number): Promise<boolean> {
  const { order, velocity, assessment } = trial;
  const changes: Statics[] = [];
  for (const time of halvesOf(solver.band(order.highCut).time, velocity)) {
    const planner: PassPlanner = (input) =>
      order.planner({ ...input, source: { ...input.source, time }, velocity, velocityGiven: true });
    // Taking the mean out would spread one station's jump over all the others.
    const { plan, problem } = await solver.measure(job, { ...order, planner, settings: { zeroMean: false } });
    changes.push(await decompose(job, plan, problem));
  }
  const [early, late] = changes;
  if (!late) return true;
  // A station that jumps a cycle says nothing of its neighbours.
  const weights = bySide((side) =>
    assessment.trust[side].fold.map((fold, k) =>
      Math.max(Math.abs(early[side][k]), Math.abs(late[side][k])) * order.highCut < JUMP_CYCLES ? fold : 0,
    ),
  );
  const [common, conflict] = [1, -1].map((sign) =>
    solver.rmsPerTrace(
      bySide((side) => {
        const half = early[side].map((value, k) => (value + sign * late[side][k]) / 2);
        return longWavelengths(solver.survey.stations[side], half, weights[side], wavelength);
      }),
    ),
  );
  return conflict < MOST_DISAGREEMENT * common || conflict * order.highCut < HARMLESS_CYCLES;
}
