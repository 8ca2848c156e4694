import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { extname, join, resolve, sep } from 'node:path';
import { InputError } from '../../core/base/errors.ts';
import { lengthPrefix } from '../../core/base/wire.ts';
import { CONTENT_TYPES } from '../../core/workbench/service/page-policy.ts';
import type { Exchange } from '../../core/workbench/service/protocol.ts';
import { checkPlace, checkToken, Refusal, SECURITY_HEADERS } from './guards.ts';

export interface RunningServer {
  readonly origin: string;
  readonly token: string;
  /** The address to open. The token is in its fragment, which browsers keep out of requests. */
  readonly url: string;
  close(): Promise<void>;
}

const LOOPBACK = '127.0.0.1';
/** The largest request is a picture of a view. */
const LARGEST_REQUEST = 64 * 2 ** 20;

/** Serves the window's files from `rendererFolder`, and the service at /api. Port 0 takes any free one. */
export async function startServer(exchange: Exchange, rendererFolder: string, port: number): Promise<RunningServer> {
  const token = randomBytes(24).toString('base64url');
  const answer = async (request: IncomingMessage, response: ServerResponse): Promise<void> => {
    checkPlace(request);
    if (request.url !== '/api') return sendFile(resolve(rendererFolder), request, response);
    checkToken(request, token);
    return sendReplies(exchange, request, response);
  };
  const server = createServer((request, response) => {
    response.setHeaders(SECURITY_HEADERS);
    answer(request, response).catch((error: unknown) => refuse(response, error));
  });
  await once(server.listen(port, LOOPBACK), 'listening').catch((error: NodeJS.ErrnoException) => {
    const reason = error.code === 'EADDRINUSE' ? 'it is in use' : error.message;
    throw new InputError(`Cannot listen on port ${port}: ${reason}. Choose another with --port, or leave it out.`);
  });
  const origin = `http://${LOOPBACK}:${(server.address() as AddressInfo).port}`;
  return {
    origin,
    token,
    url: `${origin}/#token=${token}`,
    async close() {
      server.close().closeAllConnections();
      await once(server, 'close');
    },
  };
}

async function sendReplies(exchange: Exchange, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (request.method !== 'POST') throw new Refusal(405, 'The service takes only POST.');
  if (!(Number(request.headers['content-length']) <= LARGEST_REQUEST)) {
    throw new Refusal(413, `A request must state its length, which is at most ${LARGEST_REQUEST} bytes.`);
  }
  const gone = new AbortController();
  response.on('close', () => gone.abort());
  const body = Buffer.concat((await request.toArray()) as Buffer[]);
  response.writeHead(200, { 'content-type': 'application/octet-stream' });
  const send = (reply: Uint8Array): void => {
    response.write(lengthPrefix(reply));
    response.write(reply);
  };
  await exchange(body, send, gone.signal);
  response.end();
}

async function sendFile(folder: string, request: IncomingMessage, response: ServerResponse): Promise<void> {
  if (request.method !== 'GET' && request.method !== 'HEAD') throw new Refusal(405, 'Files take only GET.');
  const [name] = (request.url ?? '/').split('?');
  const path = join(folder, name === '/' ? 'index.html' : name);
  const content = path.startsWith(folder + sep) ? await readFile(path).catch(() => undefined) : undefined;
  if (!content) throw new Refusal(404, 'There is no such page.');
  response.writeHead(200, { 'content-type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream' }).end(content);
}

function refuse(response: ServerResponse, error: unknown): void {
  if (response.headersSent || !(error instanceof Refusal)) return void response.destroy();
  response.writeHead(error.status, { 'content-type': 'text/plain; charset=utf-8' }).end(error.message);
}
