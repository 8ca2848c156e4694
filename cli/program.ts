import { Command as Program } from 'commander';
import { PRODUCT_VERSION } from '../core/base/product.ts';
import { inlinePool, type Pool } from '../core/jobs/pool.ts';
import { resourceParameters } from '../core/jobs/resources.ts';
import { runJob } from '../core/jobs/run-job.ts';
import type { Command, CommandGroup } from './command.ts';
import { allCommands, commands } from './commands/index.ts';
import { fieldsOf, optionsOf, parseFlags } from './flags.ts';
import { Terminal } from './terminal.ts';

interface Host {
  readonly signal: AbortSignal;
  /** Runs the command's tasks, in place of worker threads of its own. */
  readonly pool?: Pool;
}

const OVERVIEW = `
Examples:
  eomap info line.sgy
  eomap statics line.sgy --out statics.csv
  eomap serve --demo

"eomap COMMAND --help" lists a command's flags, with examples.`;

/** Parses a command line and runs it. A mistake in the line is printed, and thrown as a CommanderError. */
export async function runProgram(words: readonly string[], host: Host): Promise<void> {
  const program = new Program('eomap')
    .description('Residual statics and imaging for land seismic surveys.')
    .version(PRODUCT_VERSION)
    .addHelpText('after', OVERVIEW)
    .showHelpAfterError('Add --help for usage.')
    .enablePositionalOptions()
    .exitOverride();
  const wanted = words[0] === 'help' ? words[1] : words[0];
  const entries = commands.some(({ name }) => name === wanted) ? commands : await allCommands();
  for (const { name, summary, load } of entries) {
    const parser = program.command(name).summary(summary);
    if (name === wanted) declare(parser, (await load()).default, host);
  }
  await program.parseAsync(words, { from: 'user' });
}

function declare(parser: Program, command: Command | CommandGroup, host: Host): void {
  parser.description(command.description);
  if ('commands' in command) {
    for (const [name, member] of Object.entries(command.commands)) {
      declare(parser.command(name).summary(member.description.split(/\.(?:\s|$)/)[0]), member, host);
    }
    return;
  }
  for (const [name, description] of Object.entries(command.operands ?? {})) parser.argument(name, description);
  const fields = fieldsOf(command);
  for (const option of fields.flatMap(optionsOf)) parser.addOption(option);
  parser.option('--json', 'Print the result as one JSON object.');
  if (fields.some(({ type }) => type === 'boolean'))
    parser.addHelpText('after', '\nA switch --NAME is turned off by --no-NAME.');
  parser.addHelpText('after', ['\nExamples:', ...command.examples].join('\n  '));
  parser.action(() => execute(command, parser.args, parser.opts(), host));
}

async function execute(
  command: Command,
  operands: readonly string[],
  values: Record<string, unknown>,
  { signal, pool }: Host,
): Promise<void> {
  const flags = parseFlags(command.flags, values);
  const { resources } = parseFlags({ resources: resourceParameters }, values);
  const terminal = new Terminal(values.json === true);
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
