// Passes as the user sets them, and as the papers ran them: every change is taken whole, and no trace is held out.
import type { Job } from '../../base/job.ts';
import type { PassPlanner } from '../method.ts';
import type { StaticsSettings } from '../fields.ts';
import type { Stage } from '../solution.ts';
import type { Solver } from '../solver.ts';

/** Each band reaches this much higher than the last, so that the error left by one is a small part of the next's period. */
const BAND_RATIO = 1.45;
/** A change below this share of the dominant period is no longer worth a pass. */
const SETTLED_PERIODS = 0.002;

/** High cuts in Hz from the first to the full band, at most `most` of them. A single one is the first. */
export function climbingBands({ firstHighCut, highCut }: StaticsSettings, most: number): number[] {
  const first = Math.min(firstHighCut, highCut);
  const steps = Math.min(most - 1, Math.ceil(Math.log(highCut / first) / Math.log(BAND_RATIO) - 1e-9));
  return [
    first,
    ...Array.from({ length: steps }, (_, step) => highCut * (first / highCut) ** (1 - (step + 1) / steps)),
  ];
}

function hasSettled(stage: Stage | undefined, settings: StaticsSettings): boolean {
  const atFullBand = stage !== undefined && stage.highCut >= settings.highCut;
  return atFullBand && stage.change < SETTLED_PERIODS / settings.dominantFrequency;
}

/** Repeats one kind of reference, climbing in frequency, until the statics settle or the passes run out. */
export async function climbByHand(job: Job, solver: Solver, name: string, planner: PassPlanner): Promise<void> {
  const { settings, stages } = solver;
  const { passes } = settings;
  const bands = climbingBands(settings, passes);
  for (let pass = stages.length; pass < passes && !hasSettled(stages.at(-1), settings); pass++) {
    const highCut = bands[Math.min(pass, bands.length - 1)];
    solver.record(await solver.attempt(job.part(pass / passes, (pass + 1) / passes), { name, planner, highCut }), true);
  }
}
