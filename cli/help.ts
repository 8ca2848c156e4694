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

/** Hides all but a dozen flags, or fewer if the help would not fit its lines. `closing` is the text that follows them. */
export function shortenHelp(
  parser: Program,
  command: Command,
  fields: readonly ParameterField[],
  closing: string,
): void {
  const optionOf = ({ key }: ParameterField): Option =>
    parser.options.find((option) => option.attributeName() === key)!;
  const shown = byUse(command, fields).slice(0, MOST_FLAGS);
  for (const field of fields) optionOf(field).hideHelp(!shown.includes(field)).helpGroup('Options:');
  while (shown.length > 1 && `${parser.helpInformation()}${closing}`.split('\n').length > MOST_LINES)
    optionOf(shown.pop()!).hideHelp();
}
