// Head waves cannot tell the weathering's velocity. Where nothing else does, a trial of residual statics may.
import type { NearSurface, Weathering } from '../near-surface/model.ts';
import { velocityFromReflections } from '../near-surface/refraction/reflection-ratio.ts';
import { partOf, type Corrections } from '../survey/corrections.ts';
import type { Geometry } from '../survey/survey.ts';
import type { Solution } from './solution.ts';
import type { SolveOptions } from './solve-statics.ts';

export function needsWeatheringTrial(corrections: Corrections, model?: NearSurface): model is NearSurface {
  // The trial measures one slow layer, which a grid does not have.
  return model?.weatheringFrom === 'assumed' && !model.grid && !!corrections.parts?.refraction;
}

/** The velocity that reflections ask for, if they are clear about it. `solve` finds residual statics from a start. */
export async function weatheringByTrial(
  geometry: Geometry,
  corrections: Corrections,
  model: NearSurface,
  solve: (from: Pick<SolveOptions, 'start' | 'firstBreaks'>) => Promise<Solution>,
): Promise<Weathering | undefined> {
  // With no uncertainty to hold it near the start, the trial shows what the reflections alone ask for.
  const trial = await solve({ start: corrections, firstBreaks: model.modelled });
  const velocity = velocityFromReflections(geometry, model, partOf(trial.corrections, 'residual'));
  return trial.verdict.supported && velocity > 0 ? { velocity, from: 'reflections' } : undefined;
}
