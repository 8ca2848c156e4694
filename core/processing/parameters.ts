import { z } from 'zod';
import { parameter } from '../base/parameters.ts';

/** `usual` says what is done without it. */
export function flowField(usual: string, group?: string): z.ZodOptional<z.ZodString> {
  return parameter(z.string().min(1).optional(), {
    label: 'Flow',
    description:
      'The processing that traces get as they are read: "auto" for one designed from the data, "saved" for the ' +
      `iteration's, "none", or a file from "eomap flow"; by default ${usual}.`,
    file: true,
    group,
  });
}

export const flowParameters = z.object({ flow: flowField("the iteration's, if it has one") });
