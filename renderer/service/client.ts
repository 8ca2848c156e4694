import { InputError } from '../../core/base/errors.ts';
import { createClient, loopbackExchange } from '../../core/workbench/service/client.ts';
import type { CallInput, CallName, CallOptions, CallOutput, Exchange } from '../../core/workbench/service/protocol.ts';
import type { DesktopBridge } from '../../electron/bridge.ts';
import { dismisserOfShown, notify } from '../state/notices.ts';
import { inWordsOfForms } from './labels.ts';

/** Present in the desktop app; absent in a browser. */
export const desktop = (globalThis as { eomapDesktop?: DesktopBridge }).eomapDesktop;

function desktopExchange(bridge: DesktopBridge): Exchange {
  return async (request, onReply, signal) => {
    signal?.throwIfAborted();
    const id = crypto.randomUUID();
    const abort = (): void => bridge.abort(id);
    signal?.addEventListener('abort', abort);
    await bridge.exchange(id, request, onReply);
    signal?.removeEventListener('abort', abort);
  };
}

function browserExchange(): Exchange {
  // The address of a new launch on the same port differs only in its fragment, which would not load the page again.
  addEventListener('hashchange', () => location.reload());
  return loopbackExchange(location.origin, new URLSearchParams(location.hash.slice(1)).get('token') ?? '');
}

export const client = createClient(desktop ? desktopExchange(desktop) : browserExchange());

/** After these, what was said of the project before no longer holds. */
const CHANGES_OF_PROJECT: readonly CallName[] = [
  'createProject',
  'openProject',
  'openDemo',
  'reimport',
  'closeProject',
];

/** The cause of notices about a solve, and of those that say that a job is in the way. */
export const CAUSES = { solve: 'solve', busy: 'busy' };

function causeOf(name: CallName): string {
  return name === 'solveAll' || name === 'resumeSolve' ? CAUSES.solve : name;
}

/** Calls the service. Its warnings are shown to the user, unless `options` takes them. */
export async function call<Name extends CallName>(
  name: Name,
  input: CallInput<Name>,
  options: CallOptions = {},
): Promise<CallOutput<Name>> {
  const labelled = (message: string): Promise<string> => inWordsOfForms(message, client, desktop !== undefined);
  const onWarning = (message: string): void =>
    void labelled(message).then((text) => notify('warning', text, causeOf(name)));
  const dismissEarlier = dismisserOfShown();
  try {
    const output = await client.call(name, input, { onWarning, ...options });
    dismissEarlier(CHANGES_OF_PROJECT.includes(name) ? undefined : causeOf(name));
    return output;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const cause = error.message.includes('is still running') ? CAUSES.busy : causeOf(name);
    throw new InputError(await labelled(error.message), { cause });
  }
}
