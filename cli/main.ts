import { CommanderError } from 'commander';
import { CancelledError, InputError, messageOf } from '../core/base/errors.ts';
import { runProgram } from './program.ts';
import { printable, Terminal } from './terminal.ts';

const EXIT = { badInput: 1, badUsage: 2, fault: 70, cancelled: 130 };
/** A terminal sends one Ctrl-C to both the launcher and this process, so it arrives twice in quick succession. */
const ECHO_MS = 500;

/** The first signal cancels the work, which then clears up. A later one ends the process where it stands. */
function cancelOnSignals(): AbortSignal {
  const cancel = new AbortController();
  let firstAt: number | undefined;
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      firstAt ??= performance.now();
      if (performance.now() - firstAt > ECHO_MS) process.exit(EXIT.cancelled);
      cancel.abort();
    });
  }
  return cancel.signal;
}

function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode && EXIT.badUsage;
  if (error instanceof CancelledError || error instanceof InputError) {
    console.error(`eomap: ${printable(error.message)}`);
    return error instanceof InputError ? EXIT.badInput : EXIT.cancelled;
  }
  console.error('eomap: an internal fault stopped the command.', error);
  return EXIT.fault;
}

// A reader such as `head` may close the pipe early.
process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  if (error.code !== 'EPIPE') throw error;
});

const words = process.argv.slice(2);
const terminal = new Terminal(words.includes('--json'));
runProgram(words, { signal: cancelOnSignals(), terminal }).catch((error: unknown) => {
  const exitCode = explain(error);
  if (exitCode) terminal.fail(messageOf(error).replace(/^error: /, ''), exitCode);
  process.exitCode = exitCode;
});
