// Where the window's page comes from, and what it may not do.
import { app, protocol, session } from 'electron';
import { readFile } from 'node:fs/promises';
import { extname, join, sep } from 'node:path';
import { CONTENT_POLICY, CONTENT_TYPES } from '../core/workbench/service/page-policy.ts';

const SCHEME = 'eomap';
const HOST = 'workbench';
export const PAGE_URL = `${SCHEME}://${HOST}/index.html`;

/** A scheme of its own, since a page under file:// may read any file. Must be called before the app is ready. */
export function registerScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, supportFetchAPI: true } },
  ]);
}

export function servePage(folder: string): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { host, pathname } = new URL(url);
    const path = join(folder, pathname);
    const inside = host === HOST && path.startsWith(folder + sep);
    const content = inside ? await readFile(path).catch(() => undefined) : undefined;
    if (!content) return new Response('There is no such page.', { status: 404 });
    const headers = {
      'content-type': CONTENT_TYPES[extname(path)] ?? 'application/octet-stream',
      'content-security-policy': CONTENT_POLICY,
      'x-content-type-options': 'nosniff',
    };
    return new Response(content, { headers });
  });
}

export function confinePages(): void {
  session.defaultSession.setPermissionRequestHandler((_contents, _permission, grant) => grant(false));
  session.defaultSession.setPermissionCheckHandler(() => false);
  app.on('web-contents-created', (_event, contents) => {
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
    contents.on('will-attach-webview', (event) => event.preventDefault());
    // Reloading is a navigation too, and the one that is allowed.
    contents.on('will-frame-navigate', (event) => {
      if (!event.isMainFrame || event.url !== PAGE_URL) event.preventDefault();
    });
  });
}
