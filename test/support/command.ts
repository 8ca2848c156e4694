import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { vi } from 'vitest';
import { runProgram } from '../../cli/program.ts';
import { inlinePool } from '../../core/jobs/pool.ts';

export const MAIN = fileURLToPath(new URL('../../cli/main.ts', import.meta.url));

/** Runs a command on the test's own thread, and gives what it printed. A failure is thrown. */
export async function eomap(...words: string[]) {
  const printed = { stdout: '', stderr: '' };
  const log = vi.spyOn(console, 'log').mockImplementation((text) => (printed.stdout += `${text}\n`));
  const error = vi.spyOn(console, 'error').mockImplementation((text) => (printed.stderr += `${text}\n`));
  try {
    await runProgram(words, { signal: new AbortController().signal, pool: inlinePool });
    return printed;
  } finally {
    log.mockRestore();
    error.mockRestore();
  }
}

export async function eomapJson(...words: string[]) {
  return JSON.parse((await eomap(...words, '--json')).stdout);
}

/** Starts a real process. `ended` gives how it ended, and all that it printed. */
export function start(program: string, words: string[], env: Record<string, string> = {}) {
  const child = spawn(program, words, { env: { ...process.env, ...env } });
  const printed = { stdout: '', stderr: '' };
  child.stdout.on('data', (text) => (printed.stdout += text));
  child.stderr.on('data', (text) => (printed.stderr += text));
  const ended = once(child, 'close').then(([code, signal]) => ({ code, signal, ...printed }));
  return { child, printed, ended };
}
