import { InputError } from '../base/errors.ts';
import { crsImagingMethod } from './crs/crs-method.ts';
import { depthMethod } from './depth/depth-method.ts';
import { datumMethod } from './elevation/datum-method.ts';
import { elevationMethod } from './elevation/elevation-method.ts';
import type { ImagingMethod } from './method.ts';
import { cspMethod } from './migration/gather-method.ts';
import { cspVelocityMethod, gammaScanMethod, migrateMethod } from './migration/methods.ts';
import { partialMethod } from './partial/partial-method.ts';

/** In the order of menus and help. */
export const imagingMethods: readonly ImagingMethod[] = [
  migrateMethod,
  cspMethod,
  cspVelocityMethod,
  gammaScanMethod,
  depthMethod,
  partialMethod,
  crsImagingMethod,
  elevationMethod,
  datumMethod,
];

export function imagingMethodNamed(name: string): ImagingMethod {
  const method = imagingMethods.find((candidate) => candidate.name === name);
  if (method) return method;
  const names = imagingMethods.map((candidate) => candidate.name).join(', ');
  throw new InputError(`There is no imaging method "${name}". Choose from ${names}.`);
}
