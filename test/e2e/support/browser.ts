import type { LaunchOptions } from '@playwright/test';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable'];
const folders = (process.env.PATH ?? '').split(delimiter);

/** The system's Chromium if there is one on PATH, and otherwise Playwright's own. */
export const launchOptions: LaunchOptions = {
  executablePath: NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync),
};
