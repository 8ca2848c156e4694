import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Launch } from './bridge.ts';

/** What a command line asks for. When Electron is run from a checkout, its first operand is the app itself. */
export function launchOf(argv: readonly string[], workingFolder: string, fromCheckout: boolean): Launch | undefined {
  if (argv.includes('--demo')) return { demo: true };
  const paths = argv
    .filter((word) => !word.startsWith('-'))
    .slice(fromCheckout ? 2 : 1)
    // Linux file managers may pass a URL.
    .map((word) => (word.startsWith('file:///') ? fileURLToPath(word) : resolve(workingFolder, word)))
    .filter((path) => existsSync(path));
  return paths.length ? { paths } : undefined;
}
