import { z } from 'zod';
import { InputError } from '../base/errors.ts';
import type { Call } from './service/call.ts';
import { calls } from './calls/index.ts';
import type { WorkbenchClient } from './service/protocol.ts';
import { Session, type SessionOptions } from './service/session.ts';

export interface Workbench extends WorkbenchClient {
  /** Cancels what is running, stops the threads and closes the project. */
  close(): Promise<void>;
}

function callNamed(name: string): Call {
  if (!Object.hasOwn(calls, name)) throw new InputError(`There is no call named "${name}".`);
  return (calls as Record<string, Call>)[name];
}

/** The one service behind the window. It holds at most one open project. */
export function createWorkbench(options: SessionOptions = {}): Workbench {
  const session = new Session(options);
  return {
    async call(name, input, callOptions = {}) {
      const call = callNamed(name);
      const parsed = call.input.safeParse(input);
      if (!parsed.success) throw new InputError(z.prettifyError(parsed.error));
      const output = await call.handle(parsed.data, {
        session,
        viewJob: (work) => session.jobs.view(work, callOptions),
        longJob(title, work) {
          session.closeRun();
          return session.jobs.long(title, work, callOptions);
        },
        warn: (message) => callOptions.onWarning?.(message),
      });
      return output as never;
    },
    subscribe: (listener) => session.subscribe(listener),
    async close() {
      await session.jobs.close();
      session.replaceProject(undefined);
    },
  };
}
