// Finds out whether the desktop app can run here. Importing `electron` would start its download, with no way to stop.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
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

/** Kernel settings, each with the value at which it refuses user namespaces. Ubuntu 24.04 has the first. */
const NO_NAMESPACES = {
  'kernel/apparmor_restrict_unprivileged_userns': '1',
  'kernel/unprivileged_userns_clone': '0',
  'user/max_user_namespaces': '0',
};
const SETUID = 0o4000;

/** Why Linux would not let Chromium's sandbox start, and the cure. It needs user namespaces, or else its setuid helper. */
export function sandboxFault(binary: string, settings = '/proc/sys', user = process.getuid?.()): string | undefined {
  if (process.platform !== 'linux') return undefined;
  if (user === 0) return "Electron's sandbox does not run as root. Start it as an ordinary user.";
  const refuses = ([name, value]: [string, string]): boolean =>
    existsSync(join(settings, name)) && readFileSync(join(settings, name), 'utf8').trim() === value;
  if (!Object.entries(NO_NAMESPACES).some(refuses)) return undefined;
  const helper = join(dirname(binary), 'chrome-sandbox');
  const fault = "This system refuses Electron's sandbox its user namespaces.";
  if (helper.includes(' '))
    return `${fault} Its helper can stand in, but only from a path with no space: move the checkout.`;
  const status = statSync(helper, { throwIfNoEntry: false });
  if (status?.uid === 0 && status.mode & SETUID) return undefined;
  const quoted = `'${helper.replaceAll("'", "'\\''")}'`;
  return `${fault} To let its helper stand in, run this once:\n  sudo chown root ${quoted} && sudo chmod 4755 ${quoted}`;
}
