import { test as base, expect, type Locator, type Page } from '@playwright/test';
import { mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decodePng, type Picture } from './pixels.ts';
import { startService, type Service } from './service.ts';

export { expect };

/**
 * A temporary folder, the real service running in it, and a page that fails the test on any error that it logs. A test
 * that expects errors takes them out of `errors`.
 */
export const test = base.extend<{ folder: string; service: Service; errors: string[] }>({
  // oxlint-disable-next-line no-empty-pattern
  errors: ({}, use) => use([]),
  // oxlint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  async folder({}, use) {
    const folder = realpathSync(mkdtempSync(join(tmpdir(), 'eomap-e2e-')));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
  async service({ folder }, use) {
    const service = await startService(folder);
    await use(service);
    await service.stop();
  },
  async page({ page, errors }, use) {
    page.on('pageerror', (error) => errors.push(error.message));
    page.on('console', (message) => {
      if (message.type() === 'error' && !message.text().includes('net::ERR_')) errors.push(message.text());
    });
    await use(page);
    expect(errors).toEqual([]);
  },
});

/** Makes a project of a survey, beside it, without going through the import screen. */
export async function createProject(service: Service, survey: string): Promise<string> {
  const path = survey.replace(/\.\w+$/, '.eomap');
  await service.call('createProject', { path, paths: [survey] });
  return path;
}

export async function showView(page: Page, title: string): Promise<Locator> {
  await page.getByRole('tab', { name: title, exact: true }).click();
  return page.getByRole('region', { name: `${title} view` });
}

/** Answers the file picker that is open. */
export async function pickPath(page: Page, path: string): Promise<void> {
  await page.getByLabel('File name').fill(path);
  await page.getByLabel('File name').press('Enter');
}

/** Saves the main view with the camera button, and reads the file back. */
export async function savedPicture(page: Page, path: string): Promise<Picture> {
  await page.getByRole('button', { name: 'Save this view as PNG' }).click();
  await pickPath(page, path);
  await expect(page.getByRole('log')).toContainText(`Saved ${path}`);
  // Notices lie over the view. They also go by themselves, so none is waited for.
  await page
    .getByRole('button', { name: 'Dismiss' })
    .evaluateAll((all: HTMLElement[]) => all.forEach((each) => each.click()));
  return decodePng(page, readFileSync(path));
}
