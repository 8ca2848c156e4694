// What --help shows of a command, and under which heading the command is listed.
import type { Command as Program, Option } from 'commander';
import type { ParameterField } from '../core/base/parameters.ts';
import type { Command } from './command.ts';

const MOST_FLAGS = 12;
const MOST_LINES = 70;

/** Flags that are common wherever a command has them, the most wanted first. */
// prettier-ignore
const COMMON = [
  'out', 'project', 'maxStatic', 'weatheringVelocity', 'velocity', 'statics', 'flow', 'fieldStatics', 'sps', 'method', 'datum',
  'replacementVelocity', 'picks', 'stations', 'wave', 'gamma', 'iteration',
];
/** Groups that many commands share. Of these, only the flags above and below are common. */
const SHARED_GROUPS = ['Trace files', 'Geometry', 'Header bytes', 'Text tables', 'Resources', 'Slurm'];
const FILLERS = ['scalar', 'units', 'delay', 'threads'];

/** In the order of the listing. A command that is named nowhere is for imaging. */
const HEADINGS = {
  'Statics:': ['solve', 'first-breaks', 'flow', 'statics', 'elevation', 'apply'],
  'Surveys and projects:': ['info', 'project', 'report', 'serve', 'synth'],
  'Velocities and stacks:': ['velocity', 'stack', 'reference', 'csp-inverse'],
  'Imaging:': [],
  'Run by other commands:': ['slurm-batch'],
} satisfies Record<string, string[]>;

export function underHeadings<Entry extends { name: string }>(entries: readonly Entry[]): [string, Entry][] {
  const named: string[] = Object.values(HEADINGS).flat();
  return Object.entries<string[]>(HEADINGS).flatMap(([heading, names]) =>
    (names.length
      ? names.flatMap((name) => entries.filter((entry) => entry.name === name))
      : entries.filter(({ name }) => !named.includes(name))
    ).map((entry): [string, Entry] => [heading, entry]),
  );
}

/** Those that are required or that the examples use, then the common ones, then the command's own. */
function byUse({ examples }: Command, fields: readonly ParameterField[]): ParameterField[] {
  const words = new Set(examples.flatMap((example) => example.replaceAll('--no-', '--').split(' ')));
  const keyed = (keys: readonly string[]): ParameterField[] =>
    keys.flatMap((key) => fields.filter((field) => field.key === key));
  return [
    ...new Set([
      ...fields.filter(({ required, flag }) => required || words.has(flag)),
      ...keyed(COMMON),
      ...fields.filter(({ group = '' }) => !SHARED_GROUPS.includes(group)),
      ...keyed(FILLERS),
    ]),
  ];
}

const optionOf = (parser: Program, { key }: ParameterField): Option =>
  parser.options.find((option) => option.attributeName() === key)!;

/**
 * Hides all but a dozen flags, or fewer if the help would not fit its lines. `closing` is the text that follows them.
 */
export function shortenHelp(
  parser: Program,
  command: Command,
  fields: readonly ParameterField[],
  closing: string,
): void {
  const shown = byUse(command, fields).slice(0, MOST_FLAGS);
  for (const field of fields) optionOf(parser, field).hideHelp(!shown.includes(field)).helpGroup('Options:');
  while (shown.length > 1 && `${parser.helpInformation()}${closing}`.split('\n').length > MOST_LINES)
    optionOf(parser, shown.pop()!).hideHelp();
}

/** The groups of flags in the order of a job, and then those that few need. Others come between the two. */
const EARLY_GROUPS = [
  'Options',
  'Project',
  'First breaks',
  'Refraction',
  'Tomography',
  'Datum',
  'Solve',
  'Starting statics',
];
const LATE_GROUPS = [...SHARED_GROUPS, 'Conditioning', 'Correlation', 'Decomposition'];

export function inGroupOrder(fields: readonly ParameterField[]): ParameterField[] {
  const rank = ({ group = 'Options' }: ParameterField): number =>
    EARLY_GROUPS.includes(group) ? EARLY_GROUPS.indexOf(group) - EARLY_GROUPS.length : LATE_GROUPS.indexOf(group) + 1;
  return fields.toSorted((a, b) => rank(a) - rank(b));
}

/** Hides the flags of other methods than the one that the command line names, and gives a line that says so. */
export function hideOtherMethods(parser: Program, fields: readonly ParameterField[], words: readonly string[]): string {
  const choice = fields.find(({ key }) => key === 'method');
  const named = /--method[= ](\S+)/.exec(words.join(' '))?.[1] ?? '';
  const method = choice?.choices?.includes(named) ? named : String(choice?.default);
  const others = choice ? fields.filter(({ methods }) => methods && !methods.includes(method)) : [];
  for (const field of others) optionOf(parser, field).hideHelp();
  if (others.length === 0) return '';
  return `These are the flags for --method ${method}. Name another method to see which of ${others.length} more it takes.`;
}
