import { once } from 'node:events';
import { z } from 'zod';
import { CancelledError, InputError, messageOf } from '../../base/errors.ts';
import { decodeMessage, encodeMessage } from '../../base/wire.ts';
import { lengthsIn } from '../../base/wording.ts';
import type { CallName, Exchange, Reply, Request, WorkbenchClient } from './protocol.ts';

const requestSchema = z.union([
  z.object({ subscribe: z.literal(true) }),
  z.object({ call: z.string(), input: z.unknown() }),
]);

function readRequest(bytes: Uint8Array): Request {
  try {
    return requestSchema.parse(decodeMessage(bytes));
  } catch (error) {
    throw new InputError('The request is not one that EOMAP Workbench understands.', { cause: error });
  }
}

/** The core words its messages in metres, and the window shows the open survey's own unit. */
async function inSurveyUnit(workbench: WorkbenchClient, message: string): Promise<string> {
  const inFeet = lengthsIn('ft', message);
  if (inFeet === message) return message;
  const project = await workbench.call('project', {}).catch(() => null);
  return project?.summary.unit === 'ft' ? inFeet : message;
}

/** The service's end of an exchange. It takes any bytes, and answers a fault with a reply: it never rejects. */
export function serviceExchange(workbench: WorkbenchClient): Exchange {
  return async (bytes, onReply, signal = new AbortController().signal) => {
    const send = (reply: Reply): void => (signal.aborted ? undefined : onReply(encodeMessage(reply)));
    let warned = Promise.resolve();
    const warn = (text: string): void => {
      warned = warned.then(async () => send({ type: 'warning', message: await inSurveyUnit(workbench, text) }));
    };
    try {
      const request = readRequest(bytes);
      if ('subscribe' in request) {
        const unsubscribe = workbench.subscribe((event) => send({ type: 'event', event }));
        if (!signal.aborted) await once(signal, 'abort');
        return unsubscribe();
      }
      const output = await workbench.call(request.call as CallName, request.input as never, {
        signal,
        onProgress: (progress) => send({ type: 'progress', progress }),
        onWarning: warn,
      });
      await warned;
      send({ type: 'output', output });
    } catch (error) {
      const kind = error instanceof InputError ? 'input' : error instanceof CancelledError ? 'cancelled' : 'fault';
      if (kind === 'fault') console.error(error);
      await warned;
      send({ type: 'error', kind, message: await inSurveyUnit(workbench, messageOf(error)) });
    }
  };
}
