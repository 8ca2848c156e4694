// Rebuilds the pictures of the window in the README and the manual, from the demo.
import { chromium, expect, type Page } from '@playwright/test';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { launchOptions } from './support/browser.ts';
import { plotOf } from './support/seismic.ts';
import { startService } from './support/service.ts';

/** Waits until two pictures in a row are the same. */
async function save(page: Page, name: string): Promise<void> {
  const path = join(import.meta.dirname, '../../docs/images', name);
  await page.mouse.move(0, 0);
  await expect(page.locator('.spinner')).toHaveCount(0, { timeout: 120_000 });
  for (let last, next = await page.screenshot(); !last?.equals(next); next = await page.screenshot({ path }))
    last = next;
  console.log(`Wrote ${path}`);
}

const folder = mkdtempSync(join(tmpdir(), 'eomap-screenshots-'));
const service = await startService(folder, ['--demo']);
const browser = await chromium.launch(launchOptions);
try {
  const page = await browser.newPage({ viewport: { width: 1800, height: 1000 }, colorScheme: 'dark' });
  page.setDefaultTimeout(120_000);
  await page.goto(service.url);
  // The list of iterations fills in their stack powers one by one.
  await expect(page.getByRole('option').filter({ hasText: '×' })).toHaveCount(4, { timeout: 120_000 });
  await page.getByRole('tab', { name: 'Near surface' }).click();
  await page.getByRole('img', { name: 'Time against offset (ms)' }).waitFor();
  await page.getByRole('button', { name: 'LMO' }).click();
  await plotOf(page.getByRole('main'), 'Shot 49');
  await save(page, 'near-surface.png');
  await page.getByRole('radio', { name: 'Model', exact: true }).click();
  await page.getByRole('img', { name: 'Velocity (m/s)' }).waitFor();
  await save(page, 'near-surface-model.png');

  await page.getByRole('tab', { name: 'Processing' }).click();
  await plotOf(page.getByRole('main'), 'Stack');
  await save(page, 'processing.png');

  await page.getByRole('tab', { name: 'Statics' }).click();
  await page.getByRole('img', { name: /^Source parts/ }).click();
  await plotOf(page.getByRole('main'), 'Corrected');
  await save(page, 'statics.png');

  await page.getByRole('tab', { name: '3D' }).click();
  await page.getByLabel('Beside it').selectOption('stacks');
  await plotOf(page.getByRole('main'), 'After');
  await page.getByRole('img', { name: 'Prestack volume' }).waitFor();
  await save(page, 'window.png');
} finally {
  await browser.close();
  await service.stop();
  rmSync(folder, { recursive: true, force: true });
}
