import { dot, mean } from '../../base/numbers.ts';
import type { BySide, Geometry } from '../../survey/survey.ts';
import { wavelengthBands } from '../datum/overlap.ts';
import type { NearSurface } from '../model.ts';
import { velocityFromRatio } from './weathering.ts';

/** The largest standard error of the ratio that is worth more than an assumed velocity. */
const LARGEST_ERROR = 0.06;
/** In the band that is compared, this many neighbouring receivers err alike. */
const ALIKE = 4;

/**
 * The weathering velocity at which the model's statics would need no residual ones, or NaN if that is not clear. They
 * are compared over a few to some ten stations: head waves blur shorter wavelengths, and reflections miss longer ones.
 */
export function velocityFromReflections(
  geometry: Geometry,
  model: NearSurface,
  residual: BySide<Float64Array>,
): number {
  const [modelled, left] = [model.statics, residual].map((statics) => {
    const bands = wavelengthBands(geometry, statics);
    return (bands.length > 2 ? bands[1] : bands[0]).receiver;
  });
  const excess = dot(modelled, left) / dot(modelled, modelled);
  const unexplained = left.map((value, k) => value - excess * modelled[k]);
  const error = Math.sqrt((ALIKE * dot(unexplained, unexplained)) / dot(modelled, modelled) / left.length);
  const [w, v] = model.layers.map(({ velocity }) => mean(velocity.receiver));
  const ratio = Math.sqrt((v - w) / (v + w));
  return ratio * error < LARGEST_ERROR ? velocityFromRatio(ratio * (1 + excess), v) : NaN;
}
