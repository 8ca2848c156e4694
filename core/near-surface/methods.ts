import type { NearSurfaceMethod } from './fit/pick-fit.ts';
import type { MethodName } from './model.ts';
import { layersMethod } from './refraction/layers-method.ts';
import { tomographyMethod } from './tomography/tomography-method.ts';

/** The simplest comes first. Another must predict held-out picks clearly better to take its place. */
export const METHODS: Record<MethodName, NearSurfaceMethod> = { layers: layersMethod, tomography: tomographyMethod };
