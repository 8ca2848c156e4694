// Rebuilds the picture of the window in the README, from the demo.
import { chromium } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchOptions } from './support/browser.ts';
import { startService } from './support/service.ts';

const path = join(import.meta.dirname, '../../docs/images/window.png');
const folder = mkdtempSync(join(tmpdir(), 'eomap-screenshots-'));
const service = await startService(folder, ['--demo']);
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({ viewport: { width: 1800, height: 1000 }, colorScheme: 'dark' });
  await page.goto(service.url);
  await page.getByRole('tab', { name: 'Statics' }).click();
  await page.getByRole('img', { name: /^Source statics/ }).click();
  await page.getByRole('region', { name: 'Gathers view' }).locator('canvas').first().waitFor();
  await page.mouse.move(0, 0);
  await page.locator('.spinner').waitFor({ state: 'detached' });
  await page.waitForTimeout(1000);
  await page.screenshot({ path });
  console.log(`Wrote ${path}`);
} finally {
  await browser.close();
  await service.stop();
  rmSync(folder, { recursive: true, force: true });
}
