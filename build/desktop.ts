// Finds out whether the desktop app can run here. Importing `electron` would start its download, with no way to stop.
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './programs.ts';

export function hasDisplay(platform = process.platform, environment = process.env): boolean {
  if (platform === 'darwin' || platform === 'win32') return !environment.SSH_CONNECTION;
  return Boolean(environment.DISPLAY || environment.WAYLAND_DISPLAY);
}

/** Where Electron's own installer puts it, or where ELECTRON_OVERRIDE_DIST_PATH says that it is. */
export function electronBinary(
  folder = join(ROOT, 'node_modules/electron'),
  environment = process.env,
): string | undefined {
  const note = join(folder, 'path.txt');
  const name = existsSync(note) ? readFileSync(note, 'utf8') : 'electron';
  const binary = join(environment.ELECTRON_OVERRIDE_DIST_PATH ?? join(folder, 'dist'), name);
  return existsSync(binary) ? binary : undefined;
}
