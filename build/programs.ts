// Runs the programs that building, starting and testing need, with no shell between, so alike on every system.
import { spawn, type SpawnOptions } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

/** Resolves with the exit code, which is 1 for a program that could not start or was killed. */
export function run(program: string, words: readonly string[], options: SpawnOptions = {}): Promise<number> {
  const child = spawn(program, words, { cwd: ROOT, stdio: 'inherit', ...options });
  const stop = (signal: NodeJS.Signals): void => void child.kill(signal);
  process.on('SIGINT', stop).on('SIGTERM', stop);
  return new Promise<number>((resolve) => {
    child.on('error', () => resolve(1)).on('exit', (code) => resolve(code ?? 1));
  }).finally(() => process.off('SIGINT', stop).off('SIGTERM', stop));
}

/** Runs a command of an installed package on this Node. */
export function runTool(
  packageName: string,
  command: string,
  words: readonly string[] = [],
  options?: SpawnOptions,
): Promise<number> {
  const folder = join(ROOT, 'node_modules', packageName);
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8')) as { bin: Record<string, string> };
  return run(process.execPath, [join(folder, bin[command]), ...words], options);
}

/** Ends this process if the step fails. The step has said why. */
export async function required(step: Promise<number>): Promise<void> {
  const code = await step;
  if (code !== 0) process.exit(code);
}
