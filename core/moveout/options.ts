// From parameters, in the units that people read, to what stacking and picking take.
import type { z } from 'zod';
import { indexRange } from '../base/arrays.ts';
import { InputError } from '../base/errors.ts';
import type { Bins } from '../survey/survey.ts';
import type { VelocityLimits } from '../survey/traces/trace-source.ts';
import type { pickingParameters, stackParameters } from './parameters.ts';
import type { PickingOptions } from './pick-velocities.ts';
import { lineOfBins, type StackOptions } from './stack.ts';
import { ANY_VELOCITY } from './trial-velocities.ts';

/** The bins of a line, by the survey's own number if it has that one, and otherwise counted from 1. */
function numberedLine(bins: Bins, kind: 'inline' | 'crossline', number: number): Int32Array {
  const own = bins.numbers?.[kind];
  return own?.includes(number)
    ? indexRange(0, own.length).filter((bin) => own[bin] === number)
    : lineOfBins(bins, kind, number - 1);
}

export function stackOptions(parameters: z.output<typeof stackParameters>, bins: Bins): Omit<StackOptions, 'velocity'> {
  const { by, stretchMute, agc, gamma } = parameters;
  const lines = (['inline', 'crossline'] as const).filter((kind) => parameters[kind] !== undefined);
  if (lines.length > 1) throw new InputError('Give --inline or --crossline, not both.');
  const keys = lines.map((kind) => numberedLine(bins, kind, parameters[kind]!)).at(0);
  if (keys && by !== 'cmp') throw new InputError(`--${lines[0]} chooses bins, so it goes with --by cmp only.`);
  return { by, keys, stretch: stretchMute && stretchMute / 100, agc: agc / 1000, gamma };
}

export function pickingOptions(
  parameters: z.output<typeof pickingParameters>,
  possible?: VelocityLimits,
): PickingOptions {
  const { spacing, stretchMute, gamma, maxVelocity = ANY_VELOCITY[1] } = parameters;
  const { minVelocity = possible && possible.slowest[0] < maxVelocity ? possible.slowest[0] : ANY_VELOCITY[0] } =
    parameters;
  const isGiven = parameters.minVelocity !== undefined || parameters.maxVelocity !== undefined;
  if (minVelocity >= maxVelocity) {
    throw new InputError(`--min-velocity (${minVelocity} m/s) must be below --max-velocity (${maxVelocity} m/s).`);
  }
  return {
    spacing,
    gamma,
    stretch: stretchMute && stretchMute / 100,
    range: isGiven ? [minVelocity, maxVelocity] : undefined,
  };
}
