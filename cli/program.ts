import { Command as Program, Option } from 'commander';
import { PRODUCT_VERSION } from '../core/base/product.ts';
import { inlinePool, type Pool } from '../core/jobs/pool.ts';
import { resourceParameters } from '../core/jobs/resources.ts';
import { runJob } from '../core/jobs/run-job.ts';
import type { Command, CommandGroup } from './command.ts';
import { allCommands, commands } from './commands/index.ts';
import { fieldsOf, optionsOf, parseFlags } from './flags.ts';
import { hideOtherMethods, inGroupOrder, shortenHelp, underHeadings } from './help.ts';
import { Terminal } from './terminal.ts';

interface Host {
  readonly signal: AbortSignal;
  /** Runs the command's tasks, in place of worker threads of its own. */
  readonly pool?: Pool;
  /** For a host that reports failures, and needs the warnings that came before. */
  readonly terminal?: Terminal;
}

const OVERVIEW = `
Examples:
  eomap solve line.sgy --out statics.csv
  eomap apply line.sgy --statics statics.csv --out corrected.sgy
  eomap serve --demo

"eomap COMMAND --help" lists a command's common flags, with examples,
and --help-all lists the rest.`;

/** Parses a command line and runs it. A mistake in the line is printed, and thrown as a CommanderError. */
export async function runProgram(words: readonly string[], host: Host): Promise<void> {
  const program = new Program('eomap')
    .description('Statics and imaging for land seismic surveys.')
    .version(PRODUCT_VERSION)
    .addHelpText('after', OVERVIEW)
    .showHelpAfterError('Add --help for usage.')
    .helpCommand('help [command]', 'Show the help of a command')
    .enablePositionalOptions()
    .exitOverride();
  const wanted = words[0] === 'help' ? words[1] : words[0];
  const entries = commands.some(({ name }) => name === wanted) ? commands : await allCommands();
  for (const [heading, { name, summary, load }] of underHeadings(entries)) {
    const parser = program.command(name).summary(summary).helpGroup(heading);
    if (name === wanted) declare(parser, (await load()).default, host, words);
  }
  program.on('option:help-all', () => program.help()).addOption(new Option('--help-all').hideHelp());
  await program.parseAsync(words, { from: 'user' });
}

function declare(parser: Program, command: Command | CommandGroup, host: Host, words: readonly string[]): void {
  parser.description(command.description);
  if ('commands' in command) {
    parser
      .on('option:help-all', () => parser.help())
      .addOption(new Option('--help-all').hideHelp())
      .enablePositionalOptions();
    for (const [name, member] of Object.entries(command.commands)) {
      declare(parser.command(name).summary(member.description.split(/\.(?:\s|$)/)[0]), member, host, words);
    }
    return;
  }
  for (const [name, description] of Object.entries(command.operands ?? {})) parser.argument(name, description);
  const fields = fieldsOf(command);
  for (const option of inGroupOrder(fields).flatMap(optionsOf)) parser.addOption(option);
  parser.option('--json', 'Print the result as one JSON object.');
  const examples = ['\nExamples:', ...command.examples].join('\n  ');
  parser.option('--help-all', 'List all the flags, in groups.').addHelpText('after', examples);
  let isWhole = false;
  parser.addHelpText('before', () => {
    if (!isWhole) shortenHelp(parser, command, fields, examples);
    return '';
  });
  parser.on('option:help-all', () => {
    if (fields.some(({ type }) => type === 'boolean'))
      parser.addHelpText('after', '\nA switch --NAME is turned off by --no-NAME.');
    parser.addHelpText('after', hideOtherMethods(parser, fields, words));
    isWhole = true;
    parser.help();
  });
  parser.action(() =>
    execute(command, parser.args, parser.opts(), {
      ...host,
      terminal: host.terminal ?? new Terminal(parser.opts().json === true),
    }),
  );
}

async function execute(
  command: Command,
  operands: readonly string[],
  values: Record<string, unknown>,
  { signal, pool, terminal }: Required<Pick<Host, 'terminal'>> & Host,
): Promise<void> {
  const flags = parseFlags(command.flags, values);
  const { resources } = parseFlags({ resources: resourceParameters }, values);
  try {
    const outcome = await runJob(
      {
        ...resources,
        pool: command.workers === false ? inlinePool : pool,
        signal,
        onProgress: (progress) => terminal.progress(progress),
        onWarning: (message) => terminal.warn(message),
      },
      (job) =>
        command.run({
          operands,
          flags,
          givenKeys: Object.keys(values),
          job,
          signal,
          print: (early) => terminal.print(early),
        }),
    );
    if (outcome) terminal.print(outcome);
  } finally {
    terminal.clearProgress();
  }
}
