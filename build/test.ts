// `npm test`: the unit tests, then the window's tests in a real browser.
import { chromium } from '@playwright/test';
import { existsSync } from 'node:fs';
import { launchOptions } from '../test/e2e/support/browser.ts';
import { runTool } from './programs.ts';

const DOWNLOAD_MS = 5 * 60_000;

const hasChromium = (): boolean => existsSync(launchOptions.executablePath ?? chromium.executablePath());

async function testWindow(): Promise<number> {
  if (!hasChromium()) {
    console.error("There is no Chromium on PATH, so Playwright's own is being downloaded...");
    await runTool('@playwright/test', 'playwright', ['install', 'chromium'], { timeout: DOWNLOAD_MS });
  }
  if (hasChromium()) return runTool('@playwright/test', 'playwright', ['test']);
  console.error(
    "The window's tests did not run, for want of Chromium. Put one on PATH (on Debian: apt-get install chromium), " +
      'or run "npx playwright install chromium".',
  );
  return 1;
}

const unitCode = await runTool('vitest', 'vitest', ['run']);
process.exitCode = (await testWindow()) || unitCode;
