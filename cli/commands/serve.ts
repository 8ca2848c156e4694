import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../core/base/errors.ts';
import { parameter } from '../../core/base/parameters.ts';
import { resourceParameters } from '../../core/jobs/resources.ts';
import { serviceExchange } from '../../core/workbench/service/exchange.ts';
import { createWorkbench } from '../../core/workbench/workbench.ts';
import { defineCommand } from '../command.ts';
import { startServer } from '../serve/server.ts';

const own = z.strictObject({
  port: parameter(z.int().min(0).max(65535).optional(), {
    label: 'Port',
    description: 'Port on 127.0.0.1; by default any free one.',
  }),
  demo: parameter(z.boolean().optional(), { label: 'Demo', description: 'Open a solved demo project.' }),
  open: parameter(z.boolean().optional(), { label: 'Open', description: 'Also open the address in your browser.' }),
  renderer: parameter(z.string().optional(), {
    label: 'Renderer',
    description: "Folder of the window's built files; by default those that came with the command.",
    file: true,
  }),
});

/** This file lies two folders below the package's root, and its bundle one. */
function rendererFolder(given: string | undefined): string {
  const shipped = ['..', '../..'].map((root) => join(import.meta.dirname, root, 'out', 'renderer'));
  const folder = (given ? [given] : shipped).find((place) => existsSync(join(place, 'index.html')));
  if (!folder) throw new InputError(`The window is not built${given ? ` in ${given}` : ''}. Run "npm run build".`);
  return folder;
}

function openBrowser(url: string, warn: (message: string) => void): void {
  const openers: Record<string, string[]> = { darwin: ['open'], win32: ['rundll32', 'url.dll,FileProtocolHandler'] };
  const [program, ...words] = openers[process.platform] ?? ['xdg-open'];
  spawn(program, [...words, url], { stdio: 'ignore', detached: true })
    .on('error', () => warn('No browser could be started. Open the address yourself.'))
    .unref();
}

export default defineCommand({
  description:
    'Serves the window to a browser until Ctrl-C. It listens on loopback only, and the address that it prints holds a ' +
    'token made for this launch. To use a remote workstation, forward the port: ssh -L 8400:127.0.0.1:8400 HOST.',
  operands: { '[project]': 'A project to open.' },
  flags: { own, resources: resourceParameters },
  workers: false,
  examples: ['eomap serve --demo --open', 'eomap serve line.eomap --port 8400'],
  async run({ operands: [path], flags, job, signal, print }) {
    if (path && flags.own.demo) throw new InputError('Give a project or --demo, not both.');
    const folder = rendererFolder(flags.own.renderer);
    const workbench = createWorkbench({ resources: flags.resources });
    const onWarning = (message: string): void => job.warn(message);
    signal.addEventListener('abort', () => void workbench.call('cancel', {}));
    const server = await startServer(serviceExchange(workbench), folder, flags.own.port ?? 0);
    try {
      if (path) await workbench.call('openProject', { path }, { onWarning });
      if (flags.own.demo) await workbench.call('openDemo', {}, { onWarning });
      print({ json: { url: server.url }, text: `EOMAP Workbench is at ${server.url}\nCtrl-C stops it.` });
      if (flags.own.open) openBrowser(server.url, onWarning);
      if (!signal.aborted) await once(signal, 'abort');
    } finally {
      await server.close();
      await workbench.close();
    }
    return undefined;
  },
});
