import { sharedCopy } from '../../base/arrays.ts';
import type { Job } from '../../base/job.ts';
import { pickTraces } from '../decomposition/picks.ts';
import { planPilotPass } from '../methods/cmp-pilot.ts';
import type { SolveState } from './solve-state.ts';

/**
 * Adds CMP trim statics to a finished solve: each trace's own lag against its pilot, up to `maxTrim`. They can line up
 * noise as well as signal, so they stay apart from the stations' statics and from the figures that judge those.
 */
export async function addTrimStatics(job: Job, state: SolveState): Promise<void> {
  const { highCut, maxTrim } = state.settings;
  const settings = { maxShift: maxTrim, picker: 'peak' } as const;
  const { problem, velocity } = await state.measure(job, { name: 'trim', planner: planPilotPass, highCut, settings });
  const { shifts } = pickTraces(problem);
  state.corrections = { ...state.corrections, trim: sharedCopy(Float32Array, shifts) };
  state.velocity ??= velocity;
}
