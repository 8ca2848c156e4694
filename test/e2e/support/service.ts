import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { createClient, loopbackExchange } from '../../../core/workbench/service/client.ts';
import type { WorkbenchClient } from '../../../core/workbench/service/protocol.ts';

const ROOT = join(import.meta.dirname, '../../..');

export interface Service extends WorkbenchClient {
  readonly url: string;
  stop(signal?: NodeJS.Signals): Promise<void>;
}

/**
 * Runs the built `eomap serve` in `folder`, on a free loopback port and with its home there. With $EOMAP_RENDERER set
 * to a folder that holds a page, it serves that page and runs from source.
 */
export async function startService(
  folder: string,
  flags: readonly string[] = [],
  env: NodeJS.ProcessEnv = {},
): Promise<Service> {
  const renderer = process.env.EOMAP_RENDERER;
  const command = renderer
    ? [join(ROOT, 'cli/main.ts'), 'serve', '--renderer', renderer]
    : [join(ROOT, 'cli/eomap.js'), 'serve'];
  const child = spawn(process.execPath, [...command, '--json', ...flags], {
    cwd: folder,
    env: { ...process.env, EOMAP_HOME: join(folder, '.home'), TMPDIR: folder, ...env },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  for await (const line of createInterface(child.stdout)) {
    const url = /http:\/\/[^"\s]+/.exec(line)?.[0];
    if (!url) continue;
    const { origin, hash } = new URL(url);
    const stop = async (signal: NodeJS.Signals = 'SIGINT') => {
      child.kill(signal);
      await exited;
    };
    return { ...createClient(loopbackExchange(origin, hash.replace('#token=', ''))), url, stop };
  }
  throw new Error('"eomap serve" ended before it gave its address.');
}
