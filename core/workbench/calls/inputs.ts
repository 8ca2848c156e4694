// Pieces of input that many calls share.
import { z } from 'zod';

export const nothing = z.strictObject({});
export const filePath = z.string().regex(/^[^\0]+$/, 'Give the path of a file.');
export const filePaths = z.array(filePath).min(1);
export const iterationId = z.int().min(0);
/** Values by key, which the handler checks against their own schema so that faults are worded as the command's are. */
export const parameterValues = z.record(z.string(), z.unknown()).default({});

export const velocityField = z
  .array(
    z
      .object({
        x: z.number(),
        y: z.number(),
        times: z.array(z.number()).min(1).readonly(),
        velocities: z.array(z.number().positive()).readonly(),
      })
      .refine(({ times, velocities }) => times.length === velocities.length, 'Give a velocity for every time.')
      .refine(({ times }) => times.every((time, k) => k === 0 || time > times[k - 1]), 'Times must rise.'),
  )
  .readonly();

/** Its steps are checked by `checkFlow`, which words their faults. */
export const givenFlow = z.object({
  origin: z.enum(['designed', 'user']),
  steps: z
    .array(
      z.object({
        step: z.string(),
        enabled: z.boolean(),
        values: z.record(z.string(), z.unknown()),
        reason: z.string().optional(),
      }),
    )
    .readonly(),
});
