// Passes as the user sets them, and as the papers ran them: every change is taken whole, and no trace is held out.
import type { Job } from '../../base/job.ts';
import type { PassPlanner } from '../methods/method.ts';
import type { StaticsSettings } from '../settings/fields.ts';
import type { Stage } from '../solution.ts';
import type { SolveState } from './solve-state.ts';

/**
 * Each band reaches this much higher than the last, so that the error left by one is a small part of the next's period.
 */
const BAND_RATIO = 1.45;
/** A change below this share of the dominant period is no longer worth a pass. */
const SETTLED_PERIODS = 0.002;

/** High cuts in Hz from the first to the full band, at most `most` of them. A single one is the first. */
export function wideningBands({ firstHighCut, highCut }: StaticsSettings, most: number): number[] {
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

/** Repeats one kind of reference, in ever wider bands, until the statics settle or the passes run out. */
export async function runFixedPasses(job: Job, state: SolveState, name: string, planner: PassPlanner): Promise<void> {
  const { settings, stages } = state;
  const { passes } = settings;
  const bands = wideningBands(settings, passes);
  for (let pass = stages.length; pass < passes && !hasSettled(stages.at(-1), settings); pass++) {
    const highCut = bands[Math.min(pass, bands.length - 1)];
    state.record(await state.attempt(job.part(pass / passes, (pass + 1) / passes), { name, planner, highCut }), true);
  }
}
