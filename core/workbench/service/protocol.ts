// The service as its clients see it. Types only.
import type { z } from 'zod';
import type { calls } from '../calls/index.ts';
import type { CallOptions, TimedProgress, WorkbenchEvent } from './events.ts';

export type * from './events.ts';

type Calls = typeof calls;
export type CallName = keyof Calls;
export type CallInput<Name extends CallName> = z.input<Calls[Name]['input']>;
export type CallOutput<Name extends CallName> = Awaited<ReturnType<Calls[Name]['handle']>>;

/** The same in the service's own process, over Electron's IPC and over loopback. */
export interface WorkbenchClient {
  /** Fails with an InputError for a fault that the user can mend, and a CancelledError when stopped. */
  call<Name extends CallName>(name: Name, input: CallInput<Name>, options?: CallOptions): Promise<CallOutput<Name>>;
  /** Returns a function that ends the subscription. `onLost` is told if the service goes away. */
  subscribe(listener: (event: WorkbenchEvent) => void, onLost?: (error: unknown) => void): () => void;
}

export type Request = { readonly call: string; readonly input: unknown } | { readonly subscribe: true };

/** A call is answered by any progress and warnings, then one output or error; a subscription, by events. */
export type Reply =
  | { readonly type: 'progress'; readonly progress: TimedProgress }
  | { readonly type: 'warning'; readonly message: string }
  | { readonly type: 'event'; readonly event: WorkbenchEvent }
  | { readonly type: 'output'; readonly output: unknown }
  | { readonly type: 'error'; readonly kind: 'input' | 'cancelled' | 'fault'; readonly message: string };

/** All that a host carries: one encoded request out, and its encoded replies back. It settles after the last. */
export type Exchange = (
  request: Uint8Array<ArrayBuffer>,
  onReply: (reply: Uint8Array) => void,
  signal?: AbortSignal,
) => Promise<void>;
