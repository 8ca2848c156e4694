import type { StepDefinition } from '../step.ts';
import { agc } from './agc.ts';
import { amplitudes } from './amplitudes.ts';
import { bandPass } from './band-pass.ts';
import { bursts } from './bursts.ts';
import { deconvolution } from './deconvolution.ts';
import { groundRoll } from './ground-roll.ts';
import { hum } from './hum.ts';
import { innerMute } from './inner-mute.ts';
import { offsets } from './offsets.ts';
import { spikes } from './spikes.ts';
import { spreading } from './spreading.ts';
import { topMute } from './top-mute.ts';
import { velocityFilter } from './velocity-filter.ts';

/** In the order that a designed flow has them. */
export const STEPS: readonly StepDefinition[] = [
  offsets,
  spikes,
  hum,
  bursts,
  spreading,
  topMute,
  amplitudes,
  velocityFilter,
  groundRoll,
  innerMute,
  deconvolution,
  bandPass,
  agc,
];

const byName = new Map(STEPS.map((step) => [step.name, step]));

/** For a flow that has been checked. */
export function stepNamed(name: string): StepDefinition {
  const step = byName.get(name);
  if (!step) throw new Error(`There is no step "${name}".`);
  return step;
}
