import { z } from 'zod';
import { InputError } from '../core/base/errors.ts';
import type { Job } from '../core/base/job.ts';
import { parameter } from '../core/base/parameters.ts';
import type { NewIteration } from '../core/project/iterations.ts';
import type { Corrections } from '../core/survey/corrections.ts';
import type { OpenedSurvey } from '../core/survey/opened-survey.ts';
import { staticsTableParameters } from '../core/survey/tables/parameters.ts';
import { fieldIteration, sourceIteration } from '../core/workbench/solving/field-statics.ts';
import { warnOfFieldStatics } from './input.ts';

const group = 'Starting statics';

export const startParameters = z.object({
  fieldStatics: parameter(z.boolean().optional(), {
    label: 'Field statics',
    description: 'Starts from the statics in the trace headers, or in the SPS files or table of stations.',
    group,
  }),
  statics: parameter(z.string().optional(), {
    label: 'Statics',
    description: 'Starts from a table of statics.',
    group,
    file: true,
  }),
  sourceStatics: parameter(z.string().optional(), {
    label: 'Source statics',
    description: 'Starts from the source statics alone of a table, such as a P-P solution. A solve then holds them.',
    group,
    file: true,
  }),
  ...staticsTableParameters.shape,
});

export type StartFlags = z.output<typeof startParameters>;

/** Checks that at most one start is given, counting `others`, and says whether there is one. */
export function hasStart(
  { fieldStatics, statics, sourceStatics }: StartFlags,
  others: Record<string, unknown> = {},
): boolean {
  const flags = { '--field-statics': fieldStatics, '--statics': statics, '--source-statics': sourceStatics, ...others };
  const given = Object.entries(flags).filter(([, value]) => value);
  if (given.length > 1) throw new InputError(`Give only one of ${given.map(([flag]) => flag).join(' and ')}.`);
  return given.length > 0;
}

/** `earlier` is what a solve starts from if no flag gives a start. */
export function startOf(
  job: Job,
  opened: OpenedSurvey,
  flags: StartFlags,
  earlier?: Corrections,
): NewIteration | undefined {
  const warn = (message: string): void => job.warn(message);
  if (!hasStart(flags)) {
    warnOfFieldStatics(job, opened, earlier);
    return undefined;
  }
  if (flags.sourceStatics) return sourceIteration(opened, flags.sourceStatics, flags, warn);
  return fieldIteration(opened, flags.statics ?? 'headers', flags, warn);
}
