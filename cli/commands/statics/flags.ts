import { z } from 'zod';
import { InputError } from '../../../core/base/errors.ts';
import { flagOf, parameter, type ParameterNotes } from '../../../core/base/parameters.ts';
import { flowField } from '../../../core/processing/parameters.ts';
import { isProjectFile } from '../../../core/project/project-file.ts';
import { PLAIN_METHODS } from '../../../core/statics/methods/index.ts';
import { staticsParameters, type StaticsParameters } from '../../../core/statics/settings/parameters.ts';
import { importParameters } from '../../../core/survey/import/parameters.ts';
import { STATICS_FORMATS, type StaticsFormat } from '../../../core/survey/tables/export-statics.ts';
import type { Invocation } from '../../command.ts';
import { formatOfName } from '../../export-format.ts';
import { hasStart, startParameters } from '../../starting-statics.ts';
import { velocityParameters } from '../../velocity-flag.ts';

const group = 'Project';
const text = (): z.ZodOptional<z.ZodString> => z.string().optional();

const own = z.strictObject({
  out: parameter(text(), { label: 'Output', description: 'File to write the statics to.', file: true }),
  format: parameter(z.enum(STATICS_FORMATS).optional(), {
    label: 'Format',
    description:
      "Of --out: a table, a file per side for Seismic Unix's sushiftcsv, or SPS; by default a table, or SPS for .sps.",
  }),
  reference: parameter(text(), {
    label: 'Reference',
    description: 'Reference traces of the same geometry to solve against, in place of those that a method makes.',
    file: true,
  }),
  flow: flowField('that of the starting iteration, which "eomap solve" designs for raw records unless it is your own'),
  verbose: parameter(z.boolean().optional(), { label: 'Verbose', description: 'Also prints the table of stages.' }),
  project: parameter(text(), {
    label: 'Project',
    description: 'A new project to import the survey into, and to save the solve in.',
    file: true,
    group,
  }),
  from: parameter(text(), {
    label: 'From',
    description:
      'Number or name of the iteration to continue from, or "latest"; by default the field statics, if any, with the newest exclusions and flips.',
    group,
  }),
  resume: parameter(z.boolean().optional(), {
    label: 'Resume',
    description: "Finishes the project's newest interrupted solve from its last finished stage.",
    group,
  }),
  name: parameter(text(), { label: 'Name', description: 'Of the new iteration; by default its method.', group }),
  note: parameter(text(), { label: 'Note', description: 'Kept with the new iteration.', group }),
});

export const flags = {
  own,
  velocity: velocityParameters,
  solve: staticsParameters,
  start: startParameters,
  survey: importParameters,
};
export type Run = Invocation<typeof flags>;

export function checkFlags({ operands, flags: { own: given, start }, givenKeys }: Run): void {
  const onProject = operands.some(isProjectFile);
  const refuse = (keys: readonly string[], reason: string): void => {
    const key = keys.find((each) => givenKeys.includes(each));
    if (key) throw new InputError(`${flagOf(key)} ${reason}`);
  };
  hasStart(start, { '--from': given.from, '--resume': given.resume });
  if (onProject) refuse(['project'], 'makes a new project from survey files. This solve is saved in the one given.');
  else refuse(['from', 'resume'], 'needs a project in place of the survey files.');
  if (!onProject && !given.project) {
    refuse(['name', 'note'], 'labels an iteration, so it needs --project.');
    if (!given.out) throw new InputError('Say where the statics go: --out statics.csv, --project line.eomap, or both.');
  }
  if (given.resume) {
    const fixedAtStart = [...Object.keys(staticsParameters.shape), 'velocity', 'reference', 'flow', 'name', 'note'];
    refuse(fixedAtStart, 'cannot change a solve that is being resumed. Leave it out, or start a new solve.');
  }
}

/** Refuses a name that promises traces or a report. */
export function checkOutputKind({ flags: { own: given } }: Run): void {
  const suggested = formatOfName(given.out ?? '');
  if (suggested !== 'segy' && suggested !== 'report') return;
  const other = suggested === 'segy' ? '"eomap apply" writes corrected SEG-Y' : '"eomap report" writes a report';
  throw new InputError(`--out is for the table of statics, so give a name such as statics.csv. ${other}.`);
}

export function staticsFormat({ flags: { own: given } }: Run): StaticsFormat {
  return given.format ?? (formatOfName(given.out ?? '') === 'sps' ? 'sps' : 'csv');
}

/** Every file that the command line names as something to read. */
export function namedInputs({ operands, flags: { own: given, start, velocity } }: Run): string[] {
  const named = [...operands, given.reference, given.flow, start.statics, start.sourceStatics, velocity.velocity];
  return named.filter((path) => typeof path === 'string');
}

/** The parameters that were typed, with a warning for each that the method has no use for. */
export function givenParameters({
  job,
  flags: {
    own: { reference },
    solve,
    start,
  },
  givenKeys,
}: Run): StaticsParameters {
  const given = Object.entries(solve).filter(([key]) => givenKeys.includes(key));
  // A solve against a file of references takes what all the plain methods share.
  const running = reference ? PLAIN_METHODS : [solve.method];
  const reason = reference ? '--reference takes the place of a method' : `the method is ${solve.method}`;
  for (const [key] of given) {
    const { methods } = staticsParameters.shape[key as keyof StaticsParameters].meta() as unknown as ParameterNotes;
    if (methods && !running.every((method) => methods.includes(method))) {
      job.warn(`${flagOf(key)} is for ${methods.join(', ')}, and ${reason}.`);
    }
  }
  return { ...(start.sourceStatics && { holdSources: true }), ...Object.fromEntries(given) };
}
