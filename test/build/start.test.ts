import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { electronBinary, hasDisplay, sandboxFault } from '../../build/desktop.ts';
import { temporaryFolder } from '../support/job.ts';

const folder = temporaryFolder();

test('a display is X or Wayland on Linux, and any local login elsewhere', () => {
  expect([{}, { DISPLAY: ':0' }, { WAYLAND_DISPLAY: 'wayland-0' }].map((set) => hasDisplay('linux', set))).toEqual([
    false,
    true,
    true,
  ]);
  expect([{}, { SSH_CONNECTION: 'yes' }].map((set) => hasDisplay('darwin', set))).toEqual([true, false]);
});

test("Electron's binary counts only once it is on disk", () => {
  writeFileSync(join(folder, 'path.txt'), 'electron.exe');
  expect(electronBinary(folder, {})).toBeUndefined();
  mkdirSync(join(folder, 'dist'));
  writeFileSync(join(folder, 'dist/electron.exe'), '');
  expect(electronBinary(folder, {})).toBe(join(folder, 'dist/electron.exe'));
});

test.runIf(process.platform === 'linux')('a sandbox that cannot start has its cure named', () => {
  const restriction = join(folder, 'kernel/apparmor_restrict_unprivileged_userns');
  const faultOf = (binary: string, user = 1000) => sandboxFault(binary, folder, user);
  mkdirSync(join(folder, 'kernel'));
  writeFileSync(restriction, '0\n');
  expect(faultOf('/work/electron')).toBeUndefined();
  expect(faultOf('/work/electron', 0)).toMatch(/ordinary user/);
  writeFileSync(restriction, '1\n');
  expect(faultOf("/o'neil/electron")).toContain(String.raw`sudo chmod 4755 '/o'\''neil/chrome-sandbox'`);
  expect(faultOf('/my work/electron')).toMatch(/no space/);
});
