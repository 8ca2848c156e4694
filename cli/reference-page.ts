// docs/reference/commands.md, from the commands and their schemas.
import type { ParameterField } from '../core/base/parameters.ts';
import type { Command } from './command.ts';
import { allCommands } from './commands/index.ts';
import { fieldsOf, helpOf, usageOf } from './flags.ts';
import { inGroupOrder } from './help.ts';

type Row = readonly [term: string, meaning: string];

/** A table of flags: the command that it stands under, and its length. */
interface Place {
  readonly name: string;
  readonly flags: number;
}

const INTRODUCTION = `# Commands

<!-- Written by "npm run docs" from the commands and their schemas. Edit those. -->

\`eomap COMMAND --help\` prints the common flags, and \`--help-all\` all that apply to the chosen \`--method\`. Times are in
ms and lengths in metres. A switch such as \`--zero-mean\` is turned off by \`--no-zero-mean\`. A group of flags that
several commands share is described under the first.

Results go to standard output. With \`--json\` they are one JSON object that includes \`warnings\`, and after a failure
\`error\` and \`exit_code\`. Warnings and errors go to standard error, as does the progress bar on a terminal. Ctrl-C
cancels and clears up; a second one ends the process where it stands.

| Exit code | Meaning |
| --- | --- |
| 0 | Done. That includes a solve whose verdict is that the data support no solution, which warns. |
| 1 | A file or a value cannot be used. The message names the cure. |
| 2 | The command line cannot be parsed. |
| 70 | A fault in the program. |
| 130 | Cancelled. |`;

const inCell = (text: string): string => text.replaceAll('|', '\\|');
const linkTo = (name: string): string => `[${name}](#eomap-${name.replace(' ', '-')})`;

function table(heading: string, rows: readonly Row[]): string {
  return [`| ${heading} | Meaning |`, '| --- | --- |', ...rows.map((row) => `| ${row.map(inCell).join(' | ')} |`)].join(
    '\n',
  );
}

function flagRows(fields: readonly ParameterField[]): Row[] {
  return fields.map((field) => [`\`${usageOf(field)}\``, helpOf(field)]);
}

/** A group of flags is described under the first command that takes it, and later commands point there. */
function sectionOf(name: string, command: Command, described: Map<string, Place>): string[] {
  const groups = Map.groupBy(inGroupOrder(fieldsOf(command)), ({ group }) => group);
  const operands = Object.entries(command.operands ?? {}).map(([word, meaning]): Row => [`\`${word}\``, meaning]);
  const tables = [table('Argument', [...operands, ...flagRows(groups.get(undefined) ?? [])])];
  const borrowed: { name: string; words: string }[] = [];
  for (const [title, fields] of groups) {
    if (!title) continue;
    const byPlace = Map.groupBy(fields, (field) => described.get(flagRows([field]).join()));
    for (const [place, some] of byPlace) {
      if (place) {
        const words = some.length === place.flags ? `*${title}*` : some.map(({ flag }) => `\`${flag}\``).join(', ');
        borrowed.push({ name: place.name, words });
        continue;
      }
      const here = { name, flags: some.length };
      for (const row of flagRows(some)) described.set(row.join(), here);
      tables.push(table(title, flagRows(some)));
    }
  }
  const links = [...Map.groupBy(borrowed, (each) => each.name)].map(
    ([earlier, parts]) => `- As for ${linkTo(earlier)}: ${parts.map(({ words }) => words).join(', ')}.`,
  );
  const examples = ['```sh', ...command.examples, '```'].join('\n');
  return [`## eomap ${name}`, command.description, examples, ...tables, links.join('\n')].filter(Boolean);
}

export async function referencePage(): Promise<string> {
  const contents: Row[] = [];
  const sections: string[] = [];
  const described = new Map<string, Place>();
  for (const { name, summary, load } of await allCommands()) {
    const loaded = (await load()).default;
    const members = Object.entries('commands' in loaded ? loaded.commands : { '': loaded });
    const names = members.map(([word]) => `${name} ${word}`.trim());
    contents.push([names.map(linkTo).join(', '), summary]);
    members.forEach(([, command], k) => sections.push(...sectionOf(names[k], command, described)));
  }
  return `${[INTRODUCTION, table('Command', contents), ...sections].join('\n\n')}\n`;
}
