import { utilityProcess, type UtilityProcess } from 'electron';
import { join } from 'node:path';
import type { ServiceMessage } from './bridge.ts';

/** In a package, the copy outside the archive: worker threads and native modules need real files. */
const SERVICE_FILE = join(import.meta.dirname, 'service.js').replace(/app\.asar(?=[\\/])/, 'app.asar.unpacked');
/** How long a service may take to cancel its job and delete its scratch files. */
const CLOSING_MS = 5000;

interface Child {
  readonly utility: UtilityProcess;
  readonly started: Promise<void>;
  readonly exited: Promise<void>;
}

/** The main process's end of a window's service. It starts at the first request, and again after a crash. */
export class ServiceProcess {
  readonly #reply: (message: ServiceMessage) => void;
  readonly #onExit: () => void;
  readonly #unanswered = new Set<string>();
  #child: Child | undefined;

  constructor(reply: (message: ServiceMessage) => void, onExit: () => void) {
    this.#reply = reply;
    this.#onExit = onExit;
  }

  send(message: ServiceMessage): void {
    if (message.bytes) this.#unanswered.add(message.id);
    else if (!this.#unanswered.delete(message.id)) return;
    this.#child ??= this.#start();
    post(this.#child, message);
  }

  /** For when the page that asked is gone. A long job goes on, and the next page finds it running. */
  abortAll(): void {
    for (const id of this.#unanswered) this.send({ id });
  }

  async close(): Promise<void> {
    const child = this.#child;
    if (!child) return;
    const timer = setTimeout(() => child.utility.kill(), CLOSING_MS);
    post(child, 'close');
    await child.exited;
    clearTimeout(timer);
  }

  #start(): Child {
    const utility = utilityProcess.fork(SERVICE_FILE, [], { serviceName: 'EOMAP service' });
    utility.on('message', (message: ServiceMessage) => {
      if (!message.bytes) this.#unanswered.delete(message.id);
      this.#reply(message);
    });
    // Without a listener a fatal error there would be thrown here. 'exit' follows it.
    utility.on('error', () => undefined);
    utility.once('exit', () => {
      this.#child = undefined;
      this.#onExit();
      for (const id of this.#unanswered) this.#reply({ id });
      this.#unanswered.clear();
    });
    return {
      utility,
      started: new Promise((resolve) => utility.once('spawn', resolve)),
      exited: new Promise((resolve) => utility.once('exit', () => resolve())),
    };
  }
}

function post({ utility, started }: Child, message: ServiceMessage | 'close'): void {
  void started.then(() => utility.postMessage(message));
}
