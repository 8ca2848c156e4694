import type { LaunchOptions } from '@playwright/test';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { CHROMIUM_SWITCHES } from '../../../electron/switches.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const folders = (process.env.PATH ?? '').split(delimiter);

/** The system's Chromium if there is one on PATH, and otherwise Playwright's own. */
export const launchOptions: LaunchOptions = {
  executablePath: NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync),
  // WebGL must come from the desktop app's switches alone. So Playwright's is dropped, and --enable-gpu keeps headless
  // Chromium from choosing software by itself. The = saves the app's from being dropped with Playwright's.
  ignoreDefaultArgs: ['--enable-unsafe-swiftshader'],
  args: ['--enable-gpu', '--disable-gpu', ...CHROMIUM_SWITCHES.map((name) => `--${name}=`)],
};
