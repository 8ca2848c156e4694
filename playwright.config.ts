import { defineConfig } from '@playwright/test';
import { launchOptions } from './test/e2e/support/browser.ts';

export default defineConfig({
  testDir: 'test/e2e',
  testMatch: '**/*.spec.ts',
  // Each test starts a service with threads of its own.
  workers: 1,
  timeout: 300_000,
  expect: { timeout: 40_000 },
  forbidOnly: !!process.env.CI,
  reporter: 'list',
  use: {
    launchOptions,
    viewport: { width: 1440, height: 900 },
    colorScheme: 'dark',
    actionTimeout: 40_000,
    screenshot: 'only-on-failure',
  },
});
