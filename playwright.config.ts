import { defineConfig } from '@playwright/test';
import { launchOptions } from './test/e2e/support/browser.ts';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '**/*.spec.ts',
  // Each test has a folder and a service of its own, and the service has threads: more at once would gain nothing.
  workers: 2,
  fullyParallel: true,
  timeout: 300_000,
  // No test waits for these unless it is failing, so they allow for a slow and busy machine.
  expect: { timeout: 90_000 },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: {
    launchOptions,
    viewport: { width: 1440, height: 900 },
    colorScheme: 'dark',
    actionTimeout: 90_000,
    screenshot: 'only-on-failure',
  },
});
