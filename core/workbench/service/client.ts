// The window's end of the service. It runs in the renderer: no Node here.
import { CancelledError, InputError } from '../../base/errors.ts';
import { decodeMessage, encodeMessage, messageCollector } from '../../base/wire.ts';
import type { Exchange, Reply, Request, WorkbenchClient } from './protocol.ts';

const LOST = 'The connection to EOMAP Workbench was lost. Finished work is saved in the project.';

export function createClient(exchange: Exchange): WorkbenchClient {
  const send = (request: Request, take: (reply: Reply) => void, signal?: AbortSignal): Promise<void> =>
    exchange(encodeMessage(request), (bytes) => take(decodeMessage(bytes) as Reply), signal);
  return {
    async call(name, input, { signal, onProgress, onWarning } = {}) {
      const endings: Reply[] = [];
      const take = (reply: Reply): void => {
        if (reply.type === 'progress') onProgress?.(reply.progress);
        else if (reply.type === 'warning') onWarning?.(reply.message);
        else endings.push(reply);
      };
      await send({ call: name, input }, take, signal).catch((error: unknown) => {
        if (!signal?.aborted) throw error;
      });
      if (signal?.aborted) throw new CancelledError();
      return outputOf(endings[0]) as never;
    },
    subscribe(listener, onLost) {
      const end = new AbortController();
      const lost = (error: unknown): void => (end.signal.aborted ? undefined : onLost?.(error));
      const take = (reply: Reply): void => (reply.type === 'event' ? listener(reply.event) : undefined);
      send({ subscribe: true }, take, end.signal).then(() => lost(new Error(LOST)), lost);
      return () => end.abort();
    },
  };
}

function outputOf(ending: Reply | undefined): unknown {
  if (ending?.type === 'output') return ending.output;
  if (ending?.type !== 'error') throw new Error(LOST);
  if (ending.kind === 'cancelled') throw new CancelledError();
  throw ending.kind === 'input' ? new InputError(ending.message) : new Error(ending.message);
}

/** Talks to `eomap serve`, whose address ends in `#token=...`. */
export function loopbackExchange(origin: string, token: string): Exchange {
  const lose = (cause: unknown): never => {
    throw new Error(LOST, { cause });
  };
  return async (body, onReply, signal) => {
    const headers = { authorization: `Bearer ${token}`, 'content-type': 'application/octet-stream' };
    const response = await fetch(`${origin}/api`, { method: 'POST', headers, body, signal }).catch(lose);
    if (!response.ok || !response.body) throw new InputError(await response.text());
    const nextChunk = chunkReader(response.body);
    const collect = messageCollector(onReply);
    for (let chunk; (chunk = await nextChunk().catch(lose));) collect(chunk);
  };
}

const CHUNK_BYTES = 2 ** 18;

/** Each chunk overwrites the last, which spares the cost of fresh memory. Some browsers cannot read a body so. */
function chunkReader(body: ReadableStream<Uint8Array>): () => Promise<Uint8Array | undefined> {
  try {
    const reader = body.getReader({ mode: 'byob' });
    let room = new ArrayBuffer(CHUNK_BYTES);
    return async () => {
      const { done, value } = await reader.read(new Uint8Array(room));
      if (done) return undefined;
      room = value.buffer;
      return value;
    };
  } catch {
    const reader = body.getReader();
    return async () => (await reader.read()).value;
  }
}
