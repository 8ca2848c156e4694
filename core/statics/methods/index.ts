import type { ReferenceMethod } from '../method.ts';
import type { PlainMethodName } from './names.ts';

export const referenceMethods: Partial<Record<PlainMethodName, ReferenceMethod>> = {};
