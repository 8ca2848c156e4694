import { InputError } from '../base/errors.ts';
import type { ImagingMethod } from './method.ts';

/** In the order of menus and help. */
export const imagingMethods: readonly ImagingMethod[] = [];

export function imagingMethodNamed(name: string): ImagingMethod {
  const method = imagingMethods.find((candidate) => candidate.name === name);
  if (method) return method;
  const names = imagingMethods.map((candidate) => candidate.name).join(', ');
  throw new InputError(`There is no imaging method "${name}". Choose from ${names}.`);
}
