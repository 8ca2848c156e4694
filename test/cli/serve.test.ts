import { once } from 'node:events';
import { mkdirSync, writeFileSync } from 'node:fs';
import { request, type IncomingMessage } from 'node:http';
import { join } from 'node:path';
import { afterAll, expect, test, vi } from 'vitest';
import { startServer } from '../../cli/serve/server.ts';
import { encodeMessage } from '../../core/base/wire.ts';
import { createClient, loopbackExchange } from '../../core/workbench/service/client.ts';
import { serviceExchange } from '../../core/workbench/service/exchange.ts';
import type { WorkbenchClient } from '../../core/workbench/service/protocol.ts';
import { temporaryFolder } from '../support/job.ts';

const folder = temporaryFolder();
const pages = join(folder, 'pages');
mkdirSync(pages);
writeFileSync(join(pages, 'index.html'), '<p>window</p>');
writeFileSync(join(folder, 'pages-private.txt'), 'private');

const seen = { calls: 0, givenUp: 0, subscribers: 0 };
/** Echoes its input after a warning, or for `cancel` waits until the caller gives up. */
const echo: WorkbenchClient = {
  async call(name, input, { signal, onWarning } = {}) {
    seen.calls++;
    onWarning?.('careful');
    if (name === 'cancel') await once(signal!, 'abort').then(() => seen.givenUp++);
    return input as never;
  },
  subscribe(listener) {
    seen.subscribers++;
    listener({ type: 'project' });
    return () => seen.subscribers--;
  },
};
const server = await startServer(serviceExchange(echo), pages, 0);
afterAll(() => server.close());
const client = createClient(loopbackExchange(server.origin, server.token));
const { port } = new URL(server.origin);
const authorization = `Bearer ${server.token}`;

async function ask(path: string, headers: Record<string, string> = {}) {
  const isCall = path === '/api';
  const sent = request({ host: '127.0.0.1', port, path, headers, method: isCall ? 'POST' : 'GET', agent: false });
  sent.end(isCall ? encodeMessage({ call: 'project', input: {} }) : undefined);
  const [response] = (await once(sent, 'response')) as [IncomingMessage];
  return { status: response.statusCode, headers: response.headers, text: (await response.toArray()).join('') };
}

test('large typed arrays, warnings and events cross the loopback', async () => {
  const samples = Float32Array.from({ length: 500_000 }, (_, k) => Math.sin(k));
  const warnings: string[] = [];
  const back: unknown = await client.call('savePreferences', { samples }, { onWarning: (text) => warnings.push(text) });
  const { buffer, byteOffset, byteLength } = (back as { samples: Float32Array }).samples;
  expect(Buffer.from(buffer, byteOffset, byteLength).equals(Buffer.from(samples.buffer))).toBe(true);
  expect(warnings).toEqual(['careful']);

  const listener = vi.fn();
  const unsubscribe = client.subscribe(listener);
  await vi.waitFor(() => expect(listener).toHaveBeenCalledWith({ type: 'project' }), 30_000);
  unsubscribe();
  await vi.waitFor(() => expect(seen.subscribers).toBe(0), 30_000);
});

test('giving up on a call reaches the service', async () => {
  const giveUp = new AbortController();
  await expect(client.call('cancel', {}, { signal: giveUp.signal, onWarning: () => giveUp.abort() })).rejects.toThrow(
    'Cancelled.',
  );
  await vi.waitFor(() => expect(seen.givenUp).toBe(1), 30_000);
});

test('a call needs the token, a loopback Host, and no Origin but its own', async () => {
  const before = seen.calls;
  const refused: Record<string, string>[] = [
    {},
    { authorization: 'Bearer guess' },
    { authorization, host: `example.test:${port}` },
    { authorization, host: `localhost.example.test:${port}` },
    { authorization, origin: 'http://example.test' },
    { authorization, origin: 'http://127.0.0.1:1' },
    { authorization, origin: 'null' },
  ];
  const statuses = await Promise.all(refused.map(async (headers) => (await ask('/api', headers)).status));
  expect(statuses).toEqual([401, 401, 403, 403, 403, 403, 403]);
  expect(seen.calls).toBe(before);
  expect((await ask('/api', { authorization, origin: server.origin })).status).toBe(200);
  const tunnelled = { authorization, host: 'localhost:9000', origin: 'http://localhost:9000' };
  expect((await ask('/api', tunnelled)).status).toBe(200);
});

test("only the window's own files are served, under a strict policy", async () => {
  const { text, headers } = await ask('/');
  expect(text).toBe('<p>window</p>');
  expect(headers['content-security-policy']).toMatch(/default-src 'none'; script-src 'self';/);
  for (const path of ['/../pages-private.txt', '/%2e%2e/pages-private.txt', '/missing.js']) {
    expect((await ask(path)).status).toBe(404);
  }
});

test('a port that is taken is named, and each launch has its own token', async () => {
  await expect(startServer(serviceExchange(echo), pages, Number(port))).rejects.toThrow(/it is in use/);
  const second = await startServer(serviceExchange(echo), pages, 0);
  await expect(createClient(loopbackExchange(second.origin, server.token)).call('project', {})).rejects.toThrow(
    /token/,
  );
  await second.close();
});
